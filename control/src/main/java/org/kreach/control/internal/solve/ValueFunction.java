package org.kreach.control.internal.solve;

import java.util.OptionalDouble;
import org.kreach.control.internal.question.Solver;
import org.kreach.control.internal.question.StartSet;

/**
 * Probabilities as a solver left them.
 *
 * @param runs behind each probability; empty for a recursion
 */
public record ValueFunction(double[] probabilities, int[] runs, OptionalDouble error, Later later) {
  /** Computes values at any step, from all the starts or some of them. */
  public interface Later {
    double[] values(int step, StartSet starts, boolean rough);
  }

  public static ValueFunction of(ValueTable table, StartSet starts) {
    Later later = (step, some, rough) -> some.answers(table.values(step, some.points()));
    return new ValueFunction(
        later.values(0, starts, false), new int[0], OptionalDouble.empty(), later);
  }

  public Solver method() {
    return runs.length == 0 ? Solver.RECURSION : Solver.ROLLOUTS;
  }

  /** The largest of the rollouts; 0 for a recursion. */
  public double standardError() {
    return runs.length == 0 ? 0 : error.orElse(0);
  }

  /** The rollouts' variance at one start, on the scale asin √p; 0 for a recursion. */
  public double angleVariance(int start) {
    return runs.length == 0 ? 0 : 0.25 / runs[start];
  }
}
