package org.kreach.core;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import java.util.stream.Stream;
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
 *
 * <p>A factory that takes no horizon asks with no deadline. The sets must then not change with the
 * step, and {@link #horizon} is {@link #MAX_HORIZON}, at which simulated runs are given up.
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

  private static final Region NOWHERE = state -> false;

  private final Kind kind;
  private final OptionalInt deadline;
  private final Tube safe;
  private final Optional<String> formula;
  private final Map<String, Tube> sets = new LinkedHashMap<>();
  private final int dimension;

  private ReachProblem(Kind kind, OptionalInt deadline, Tube safe, Tube target) {
    this(kind, deadline, safe, Optional.empty(), Map.of("target", target));
  }

  private ReachProblem(
      Kind kind,
      OptionalInt deadline,
      Tube safe,
      Optional<String> formula,
      Map<String, ? extends Tube> named) {
    this.kind = kind;
    this.deadline = deadline;
    this.safe = safe;
    this.formula = formula;
    int horizon = horizon();
    Require.that(
        horizon >= 0 && horizon <= MAX_HORIZON,
        "horizon must be between 0 and %d, not %d",
        MAX_HORIZON,
        horizon);
    Optional<Monitor> monitor = formula.map(text -> Monitor.of(text, named.keySet()));
    monitor
        .map(Monitor::names)
        .orElse(List.copyOf(named.keySet()))
        .forEach(name -> sets.put(name, Objects.requireNonNull(named.get(name))));
    if (deadline.isEmpty()) {
      requireEndless(monitor);
    }
    int first = kind == Kind.FIRST_HITTING || kind == Kind.TEMPORAL ? 0 : horizon;
    dimension =
        Shapes.commonDimension(
            Stream.concat(
                    IntStream.range(0, horizon).mapToObj(safe::at),
                    sets.values().stream()
                        .flatMap(tube -> IntStream.rangeClosed(first, horizon).mapToObj(tube::at)))
                .toList());
  }

  private void requireEndless(Optional<Monitor> monitor) {
    Require.that(
        kind != Kind.TERMINAL_HITTING,
        "terminal hitting needs a last step; with no deadline, ask for first hitting");
    Require.that(
        monitor.map(Monitor::isSettledInTime).orElse(true),
        "with no deadline a finite path must settle the formula, as it does for F and U, but not"
            + " for G; put what must always hold in the safe set");
    Require.that(
        Stream.concat(Stream.of(safe), sets.values().stream())
            .allMatch(
                tube ->
                    IntStream.of(1, 2, MAX_HORIZON - 1)
                        .allMatch(step -> tube.at(step).equals(tube.at(0)))),
        "with no deadline the sets must not change with the step");
  }

  public static ReachProblem terminalHitting(int horizon, Tube safe, Tube target) {
    return new ReachProblem(Kind.TERMINAL_HITTING, OptionalInt.of(horizon), safe, target);
  }

  public static ReachProblem firstHitting(int horizon, Tube safe, Tube target) {
    return new ReachProblem(Kind.FIRST_HITTING, OptionalInt.of(horizon), safe, target);
  }

  /** With no deadline. */
  public static ReachProblem firstHitting(Tube safe, Tube target) {
    return new ReachProblem(Kind.FIRST_HITTING, OptionalInt.empty(), safe, target);
  }

  public static ReachProblem safety(int horizon, Tube safe) {
    return new ReachProblem(Kind.SAFETY, OptionalInt.of(horizon), safe, safe);
  }

  /** For ever. */
  public static ReachProblem safety(Tube safe) {
    return new ReachProblem(Kind.SAFETY, OptionalInt.empty(), safe, safe);
  }

  /**
   * A formula over named sets, with {@code ! & | ->}, {@code X}, {@code F}, {@code G} and {@code
   * U}. The last three take bounds in steps, as in {@code F[2,5] a}. {@code X} and a bounded {@code
   * G} are false where they reach past the horizon.
   */
  public static ReachProblem temporal(
      int horizon, Tube safe, String formula, Map<String, ? extends Tube> sets) {
    return new ReachProblem(
        Kind.TEMPORAL, OptionalInt.of(horizon), safe, Optional.of(formula), sets);
  }

  /** With no deadline, for a formula that a finite path settles. */
  public static ReachProblem temporal(Tube safe, String formula, Map<String, ? extends Tube> sets) {
    return new ReachProblem(Kind.TEMPORAL, OptionalInt.empty(), safe, Optional.of(formula), sets);
  }

  /**
   * The same question with no limit on the steps.
   *
   * @deprecated use a factory that takes no horizon
   */
  @Deprecated
  public ReachProblem withoutDeadline() {
    return new ReachProblem(kind, OptionalInt.empty(), safe, formula, sets);
  }

  public boolean hasDeadline() {
    return deadline.isPresent();
  }

  public Kind kind() {
    return kind;
  }

  public int horizon() {
    return deadline.orElse(MAX_HORIZON);
  }

  public Tube safe() {
    return safe;
  }

  /** For a safety problem, the safe set; for a temporal one, empty. */
  public Tube target() {
    return formula.isPresent() ? NOWHERE : sets.values().iterator().next();
  }

  /** That of a temporal problem. */
  public Optional<String> formula() {
    return formula;
  }

  /**
   * The sets that the formula names, in its order; without one, the {@link #target} as "target".
   */
  public Map<String, Tube> sets() {
    return Collections.unmodifiableMap(sets);
  }

  /** The dimension of the sets, or {@link Region#ANY_DIMENSION} if none states one. */
  public int dimension() {
    return dimension;
  }
}
