package org.kreach.core.internal.problems;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.UnaryOperator;
import org.kreach.core.ReachProblem;
import org.kreach.core.Region;
import org.kreach.core.Tube;
import org.kreach.core.internal.temporal.Monitor;

/** Operations on whole problems. */
public final class Problems {
  private Problems() {}

  /** The same question about other sets. Each distinct set is changed once. */
  public static ReachProblem mapSets(ReachProblem problem, UnaryOperator<Region> change) {
    Map<Region, Region> changed = new ConcurrentHashMap<>();
    UnaryOperator<Tube> map = tube -> step -> changed.computeIfAbsent(tube.at(step), change);
    ReachProblem mapped =
        of(
            problem.kind(),
            problem.horizon(),
            map.apply(problem.safe()),
            problem.target() instanceof Monitor monitor
                ? monitor.withSets(monitor.sets().stream().map(map).toList())
                : map.apply(problem.target()));
    return problem.hasDeadline() ? mapped : mapped.withoutDeadline();
  }

  /** The same question with a deadline. */
  public static ReachProblem until(ReachProblem problem, int horizon) {
    return of(problem.kind(), horizon, problem.safe(), problem.target());
  }

  private static ReachProblem of(ReachProblem.Kind kind, int horizon, Tube safe, Tube target) {
    return switch (kind) {
      case SAFETY -> ReachProblem.safety(horizon, safe);
      case FIRST_HITTING, TEMPORAL -> ReachProblem.firstHitting(horizon, safe, target);
      case TERMINAL_HITTING -> ReachProblem.terminalHitting(horizon, safe, target);
    };
  }
}
