package org.kreach.control.internal.solve;

import java.util.OptionalDouble;
import org.kreach.control.internal.question.Solver;
import org.kreach.control.internal.question.StartSet;

/** Probabilities as a solver left them. */
public record ValueFunction(
    double[] probabilities, Solver method, OptionalDouble error, Later later) {
  /** Computes values at any step, from all the starts or some of them. */
  public interface Later {
    double[] values(int step, StartSet starts, boolean rough);
  }

  public static ValueFunction of(ValueTable table, StartSet starts) {
    Later later = (step, some, rough) -> some.answers(table.values(step, some.points()));
    return new ValueFunction(
        later.values(0, starts, false), Solver.RECURSION, OptionalDouble.empty(), later);
  }

  /** The largest of the rollouts; 0 for a recursion. */
  public double standardError() {
    return method == Solver.ROLLOUTS ? error.orElse(0) : 0;
  }
}
