package org.kreach.control.internal.policy;

import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;

/**
 * A trajectory with feedback around it: u = ū_k + K_k (x - x̄_k). Each matrix has a row for each
 * step.
 *
 * @param gains each K_k, row by row
 */
public record Track(Matrix states, Matrix inputs, Matrix gains) {
  /** Applies one input whatever happens. */
  public static Track constant(double[] input, int stateDimension) {
    return new Track(
        new Matrix(1, stateDimension),
        Matrix.row(input),
        new Matrix(1, input.length * stateDimension));
  }

  Track firstSteps(int steps) {
    int kept = Math.min(steps, inputs.rows);
    return new Track(states.slice(0, kept), inputs.slice(0, kept), gains.slice(0, kept));
  }

  /** After its last step, a track keeps to that one. */
  public int stepFor(int step) {
    return Math.min(step, inputs.rows - 1);
  }

  /** The input for a state that deviates so from the trajectory at one of its steps. */
  public void input(int step, double[] deviation, double[] out) {
    for (int j = 0; j < out.length; j++) {
      out[j] =
          inputs.get(step, j)
              + Vectors.dot(
                  gains.data,
                  step * gains.cols + j * deviation.length,
                  deviation,
                  0,
                  deviation.length);
    }
  }

  /** x - x̄, with each periodic coordinate taken the short way round. */
  public void deviation(int step, Matrix from, int row, double[] periods, double[] out) {
    for (int j = 0; j < out.length; j++) {
      double gap = from.get(row, j) - states.get(step, j);
      out[j] = periods[j] == 0 ? gap : Math.IEEEremainder(gap, periods[j]);
    }
  }
}
