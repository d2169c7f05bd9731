package org.kreach.core.internal.problems;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.OptionalInt;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.UnaryOperator;
import org.kreach.core.ReachProblem;
import org.kreach.core.Region;
import org.kreach.core.Tube;
import org.kreach.core.internal.text.Require;

/** Operations on whole problems. */
public final class Problems {
  private Problems() {}

  /** The same question about other sets. Each distinct set is changed once. */
  public static ReachProblem mapSets(ReachProblem problem, UnaryOperator<Region> change) {
    Map<Region, Region> changed = new ConcurrentHashMap<>();
    return copy(
        problem,
        problem.hasDeadline() ? OptionalInt.of(problem.horizon()) : OptionalInt.empty(),
        tube -> step -> changed.computeIfAbsent(tube.at(step), change));
  }

  /** The same question with another deadline, or with none. */
  public static ReachProblem until(ReachProblem problem, OptionalInt deadline) {
    return copy(problem, deadline, UnaryOperator.identity());
  }

  private static ReachProblem copy(
      ReachProblem problem, OptionalInt deadline, UnaryOperator<Tube> map) {
    Tube safe = map.apply(problem.safe());
    Tube target = map.apply(problem.target());
    Map<String, Tube> sets = new LinkedHashMap<>(problem.sets());
    sets.replaceAll((name, tube) -> map.apply(tube));
    boolean endless = deadline.isEmpty();
    int horizon = deadline.orElse(0);
    return switch (problem.kind()) {
      case SAFETY -> endless ? ReachProblem.safety(safe) : ReachProblem.safety(horizon, safe);
      case FIRST_HITTING ->
          endless
              ? ReachProblem.firstHitting(safe, target)
              : ReachProblem.firstHitting(horizon, safe, target);
      case TEMPORAL ->
          endless
              ? ReachProblem.temporal(safe, problem.formula().orElseThrow(), sets)
              : ReachProblem.temporal(horizon, safe, problem.formula().orElseThrow(), sets);
      case TERMINAL_HITTING -> {
        Require.that(
            !endless,
            "terminal hitting needs a last step; with no deadline, ask for first hitting");
        yield ReachProblem.terminalHitting(horizon, safe, target);
      }
    };
  }
}
