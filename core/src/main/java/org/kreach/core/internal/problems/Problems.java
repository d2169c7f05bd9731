package org.kreach.core.internal.problems;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.UnaryOperator;
import org.kreach.core.ReachProblem;
import org.kreach.core.Region;
import org.kreach.core.Tube;

/** Operations on whole problems. */
public final class Problems {
  private Problems() {}

  /** The same question about other sets. Each distinct set is changed once. */
  public static ReachProblem mapSets(ReachProblem problem, UnaryOperator<Region> change) {
    Map<Region, Region> changed = new ConcurrentHashMap<>();
    Tube safe = step -> changed.computeIfAbsent(problem.safe().at(step), change);
    Tube target = step -> changed.computeIfAbsent(problem.target().at(step), change);
    return switch (problem.kind()) {
      case SAFETY -> ReachProblem.safety(problem.horizon(), safe);
      case FIRST_HITTING -> ReachProblem.firstHitting(problem.horizon(), safe, target);
      case TERMINAL_HITTING -> ReachProblem.terminalHitting(problem.horizon(), safe, target);
    };
  }
}
