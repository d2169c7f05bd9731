package org.kreach.core;

import java.util.ArrayList;
import java.util.List;
import org.kreach.core.internal.sets.Shapes;
import org.kreach.core.internal.text.Require;

/**
 * What should happen within {@code horizon} transitions. With K the safe set and T the target:
 *
 * <ul>
 *   <li>terminal hitting: in K at steps 0 to N - 1, and in T at step N;
 *   <li>first hitting: in T at some step up to N, and in K at every step before;
 *   <li>safety: in K at steps 0 to N.
 * </ul>
 */
public final class ReachProblem {
  /** The longest horizon accepted. */
  public static final int MAX_HORIZON = 10_000;

  /** The three questions that can be asked. */
  public enum Kind {
    TERMINAL_HITTING,
    FIRST_HITTING,
    SAFETY
  }

  private final Kind kind;
  private final int horizon;
  private final Tube safe;
  private final Tube target;
  private final int dimension;

  private ReachProblem(Kind kind, int horizon, Tube safe, Tube target) {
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
      if (step == horizon || kind == Kind.FIRST_HITTING) {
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

  public Kind kind() {
    return kind;
  }

  public int horizon() {
    return horizon;
  }

  public Tube safe() {
    return safe;
  }

  /** For a safety problem, the safe set. */
  public Tube target() {
    return target;
  }

  /** The dimension of the sets, or {@link Region#ANY_DIMENSION} if none states one. */
  public int dimension() {
    return dimension;
  }
}
