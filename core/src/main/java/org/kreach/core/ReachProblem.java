package org.kreach.core;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.kreach.core.internal.sets.Shapes;
import org.kreach.core.internal.temporal.Monitor;
import org.kreach.core.internal.text.Require;

/**
 * What should happen within {@code horizon} transitions. With K the safe set and T the target:
 *
 * <ul>
 *   <li>terminal hitting: in K at steps 0 to N - 1, and in T at step N;
 *   <li>first hitting: in T at some step up to N, and in K at every step before;
 *   <li>safety: in K at steps 0 to N;
 *   <li>temporal: a formula holds of the path from step 0 to N, and the state is in K until that is
 *       settled.
 * </ul>
 */
public final class ReachProblem {
  /** The longest horizon accepted. */
  public static final int MAX_HORIZON = 10_000;

  /** The questions that can be asked. */
  public enum Kind {
    TERMINAL_HITTING,
    FIRST_HITTING,
    SAFETY,
    TEMPORAL
  }

  private final Kind kind;
  private final int horizon;
  private final Tube safe;
  private final Tube target;
  private final int dimension;
  private final boolean deadline;

  private ReachProblem(Kind kind, int horizon, Tube safe, Tube target) {
    this(target instanceof Monitor ? Kind.TEMPORAL : kind, horizon, safe, target, true);
  }

  private ReachProblem(Kind kind, int horizon, Tube safe, Tube target, boolean deadline) {
    this.deadline = deadline;
    Require.that(
        horizon >= 0 && horizon <= MAX_HORIZON,
        "horizon must be between 0 and %d, not %d",
        MAX_HORIZON,
        horizon);
    this.kind = kind;
    this.horizon = horizon;
    this.safe = safe;
    this.target = target;
    List<Region> sets = new ArrayList<>();
    for (int step = 0; step <= horizon; step++) {
      if (step < horizon) {
        sets.add(safe.at(step));
      }
      if (target instanceof Monitor monitor) {
        for (Tube named : monitor.sets()) {
          sets.add(named.at(step));
        }
      } else if (step == horizon || kind == Kind.FIRST_HITTING) {
        sets.add(target.at(step));
      }
    }
    this.dimension = Shapes.commonDimension(sets);
  }

  public static ReachProblem terminalHitting(int horizon, Tube safe, Tube target) {
    return new ReachProblem(Kind.TERMINAL_HITTING, horizon, safe, target);
  }

  public static ReachProblem firstHitting(int horizon, Tube safe, Tube target) {
    return new ReachProblem(Kind.FIRST_HITTING, horizon, safe, target);
  }

  public static ReachProblem safety(int horizon, Tube safe) {
    return new ReachProblem(Kind.SAFETY, horizon, safe, safe);
  }

  /**
   * A formula over named sets, with {@code ! & | ->}, {@code X}, {@code F}, {@code G} and {@code
   * U}. The last three take bounds in steps, as in {@code F[2,5] a}. {@code X} and a bounded {@code
   * G} are false where they reach past the horizon.
   */
  public static ReachProblem temporal(
      int horizon, Tube safe, String formula, Map<String, ? extends Tube> sets) {
    return new ReachProblem(Kind.TEMPORAL, horizon, safe, Monitor.of(formula, sets));
  }

  /**
   * The same question with no limit on the steps. Its {@link #horizon} is then {@link
   * #MAX_HORIZON}, at which simulated runs are given up.
   */
  public ReachProblem withoutDeadline() {
    Require.that(
        kind != Kind.TERMINAL_HITTING,
        "terminal hitting needs a last step; with no deadline, ask for first hitting");
    List<Tube> tubes = new ArrayList<>(List.of(safe, target));
    if (target instanceof Monitor monitor) {
      Require.that(
          monitor.isSettledInTime(),
          "with no deadline a finite path must settle the formula, as it does for F and U, but not"
              + " for G; put what must always hold in the safe set");
      tubes.addAll(monitor.sets());
    }
    Require.that(
        tubes.stream()
            .allMatch(
                tube ->
                    IntStream.of(1, 2, MAX_HORIZON - 1)
                        .allMatch(step -> tube.at(step).equals(tube.at(0)))),
        "with no deadline the sets must not change with the step");
    return new ReachProblem(kind, MAX_HORIZON, safe, target, false);
  }

  /** False for a problem {@link #withoutDeadline}. */
  public boolean hasDeadline() {
    return deadline;
  }

  public Kind kind() {
    return kind;
  }

  public int horizon() {
    return horizon;
  }

  public Tube safe() {
    return safe;
  }

  /** For a safety problem, the safe set; for a temporal one, empty. */
  public Tube target() {
    return target;
  }

  /** The dimension of the sets, or {@link Region#ANY_DIMENSION} if none states one. */
  public int dimension() {
    return dimension;
  }
}
