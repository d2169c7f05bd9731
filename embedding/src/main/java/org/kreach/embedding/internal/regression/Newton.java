package org.kreach.embedding.internal.regression;

import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import org.kreach.core.internal.linear.Vectors;

/** Newton's method with step halving, for a concave log-likelihood. */
public final class Newton {
  private static final int MOST_STEPS = 50;

  /** In nats: a gain this small changes no estimate by a noticeable part of its error. */
  private static final double SETTLED = 1e-3;

  /** The best point found, and the value there. */
  public record Result(double[] point, double value) {}

  private Newton() {}

  /** The direction is the inverse information times the gradient. */
  public static Result maximise(
      double[] start, ToDoubleFunction<double[]> value, UnaryOperator<double[]> direction) {
    Result best = new Result(start, value.applyAsDouble(start));
    for (int step = 0; step < MOST_STEPS; step++) {
      Result before = best;
      double[] move = direction.apply(before.point);
      for (double size = 1; size > 1e-6 && best.value <= before.value; size /= 2) {
        double[] trial = before.point.clone();
        Vectors.addScaled(trial, size, move);
        double found = value.applyAsDouble(trial);
        best = found > best.value ? new Result(trial, found) : best;
      }
      if (!(best.value > before.value + SETTLED)) {
        break;
      }
    }
    return best;
  }
}
