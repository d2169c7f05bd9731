package org.kreach.core;

import java.util.Arrays;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.core.internal.text.Require;

/** The built-in fixed policies. */
public final class Policies {
  private Policies() {}

  /** For a system without inputs, or for {@link Transitions#withoutInputs}. */
  public static Policy none() {
    return constant();
  }

  public static Policy constant(double... input) {
    Require.finite("input", input);
    return new OpenLoop(Matrix.row(input.clone()), true);
  }

  /** Applies point k at step k. */
  public static Policy sequence(Points inputs) {
    return new OpenLoop(Matrix.of(inputs), false);
  }

  /** u = gain x. */
  public static Policy linear(double[][] gain) {
    return linear(gain, new double[gain.length]);
  }

  /** u = gain x + offset. */
  public static Policy linear(double[][] gain, double[] offset) {
    Matrix matrix = Matrix.ofRows("gain", gain);
    matrix.requireFinite("gain");
    Require.finite("offset", offset);
    Require.size("offset", offset.length, matrix.rows);
    double[] shift = offset.clone();
    return (step, state) -> {
      if (state.length != matrix.cols) {
        Require.size("each row of gain", matrix.cols, state.length);
      }
      double[] input = matrix.times(state);
      Vectors.addScaled(input, 1, shift);
      return input;
    };
  }

  /** Clips each input of a policy to its bounds. */
  public static Policy saturated(Policy policy, double[] lower, double[] upper) {
    Require.bounds(lower, upper);
    double[] low = lower.clone();
    double[] high = upper.clone();
    return (step, state) -> {
      double[] input = policy.input(step, state).clone();
      Require.size("each saturation bound", low.length, input.length);
      Arrays.setAll(input, i -> Vectors.clamp(input[i], low[i], high[i]));
      return input;
    };
  }

  private record OpenLoop(Matrix table, boolean constant) implements Policy {
    @Override
    public double[] input(int step, double[] state) {
      Require.that(
          constant || step < table.rows,
          "the sequence has %d inputs, but step %d needs one",
          table.rows,
          step);
      return table.point(constant ? 0 : step);
    }

    @Override
    public Points inputs(int step, Points states) {
      return Matrix.repeat(input(step, new double[0]), states.count());
    }
  }
}
