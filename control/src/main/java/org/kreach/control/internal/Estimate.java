package org.kreach.control.internal;

import java.util.OptionalDouble;
import org.kreach.control.Reachability;
import org.kreach.control.Starts;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;

/** Probabilities as a solver left them. */
public record Estimate(
    double[] probabilities, Reachability.Method method, OptionalDouble error, Later later) {
  /** Computes values at any step, from all the starts or some of them. */
  public interface Later {
    double[] values(int step, Starts starts, boolean rough);
  }

  static Estimate of(Recursion recursion, Starts starts) {
    Later later =
        (step, some, rough) -> {
          double[] each = recursion.values(step, Matrix.of(some.points()));
          return some.distribution().isPresent() ? new double[] {Vectors.mean(each)} : each;
        };
    return new Estimate(
        later.values(0, starts, false),
        Reachability.Method.RECURSION,
        OptionalDouble.empty(),
        later);
  }
}
