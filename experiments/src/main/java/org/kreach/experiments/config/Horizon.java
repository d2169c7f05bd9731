package org.kreach.experiments.config;

import java.util.OptionalInt;
import org.kreach.core.ReachProblem;
import org.kreach.core.internal.problems.Problems;
import org.kreach.io.internal.formats.Scalars;

/** A number of transitions, or {@code .inf} for no deadline. */
public record Horizon(int steps, boolean endless) {
  static Horizon of(String text) {
    return Scalars.number(text) == Double.POSITIVE_INFINITY
        ? new Horizon(1, true)
        : new Horizon((int) Scalars.integer(text, Integer.MAX_VALUE), false);
  }

  /** As a file has it. */
  Object plain() {
    return endless ? ".inf" : (Object) steps;
  }

  /** Takes a problem that was made with {@link #steps}. */
  public ReachProblem apply(ReachProblem problem) {
    return endless ? Problems.until(problem, OptionalInt.empty()) : problem;
  }
}
