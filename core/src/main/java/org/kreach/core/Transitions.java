package org.kreach.core;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.kreach.core.internal.census.Census;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.core.internal.periods.Periods;
import org.kreach.core.internal.text.Require;

/**
 * Sampled steps (x, u, y) of a system: from state x under input u it went to y.
 *
 * <p>A row whose state is the successor of the row before it continues an episode, unless {@link
 * #withEpisodeStarts} says otherwise. Estimators treat the rows of an episode as dependent.
 *
 * <p>Those read from a log also remember the episodes and readings that left no transition, which a
 * certificate counts. Every method but {@link #select} passes that on.
 */
public final class Transitions {
  private static final Census SELECTED =
      new Census.Impossible(
          "these transitions were selected from a log whose episodes they do not show in full, so"
              + " failures may be missing; certify from all that was read, or select in the file");

  private final Matrix states;
  private final Matrix inputs;
  private final Matrix next;
  private final BitSet breaks;
  private final Periods periods;
  private final boolean clocked;
  private final int[] episodeStarts;

  /** Null if each unbroken piece is a whole episode, and none is missing. */
  private final @Nullable Census census;

  private Transitions(
      Matrix states,
      Matrix inputs,
      Matrix next,
      BitSet breaks,
      Periods periods,
      boolean clocked,
      @Nullable Census census) {
    this.census = census;
    this.clocked = clocked;
    Require.that(states.rows > 0 && states.cols > 0, "there are no transitions");
    Require.that(
        inputs.rows == states.rows && next.rows == states.rows,
        "there are %d states, %d inputs and %d next states; the counts must agree",
        states.rows,
        inputs.rows,
        next.rows);
    Require.size("a next state", next.cols, states.cols);
    this.states = states;
    this.inputs = inputs;
    this.next = next;
    this.breaks = breaks;
    this.periods = periods;
    this.episodeStarts = IntStream.rangeClosed(0, states.rows).filter(i -> !continues(i)).toArray();
  }

  public static Transitions of(Points states, Points inputs, Points next) {
    Transitions result = withFailures(states, inputs, next);
    result.next.requireFinite("next states");
    return result;
  }

  /** Transitions of a system that has no input. */
  public static Transitions of(Points states, Points next) {
    return of(states, new Matrix(states.count(), 0), next);
  }

  /**
   * Transitions of which some failed and left no usable successor, as when a rig trips or a
   * simulator diverges. Those are the rows of {@code next} that are not finite. A path that fails
   * has lost, whatever the problem.
   */
  public static Transitions withFailures(Points states, Points inputs, Points next) {
    Transitions result =
        new Transitions(
            Matrix.of(states),
            Matrix.of(inputs),
            Matrix.of(next),
            new BitSet(),
            Periods.none(states.dimension()),
            false,
            null);
    result.states.requireFinite("states");
    result.inputs.requireFinite("inputs");
    return result;
  }

  /** The same, with a new episode at each of these rows even if its state continues the last. */
  public Transitions withEpisodeStarts(int... rows) {
    BitSet more = (BitSet) breaks.clone();
    Arrays.stream(rows).forEach(row -> more.set(Objects.checkIndex(row, count() + 1)));
    return new Transitions(states, inputs, next, more, periods, clocked, census);
  }

  /**
   * The same, with coordinates that wrap; a period of 0 leaves one as it is. Such a coordinate is
   * rewritten in the range from its {@link #seam}, and sets and starts then wrap with it.
   */
  public Transitions withPeriods(double... lengths) {
    Require.size("the list of periods", lengths.length, stateDimension());
    Arrays.stream(lengths).forEach(length -> Require.nonNegative("a period", length));
    Periods fitted = Periods.fitting(states, lengths.clone());
    return new Transitions(
        fitted.wrap(states), inputs, fitted.wrap(next), breaks, fitted, clocked, census);
  }

  /** The same, in which these rows failed whatever their successors say. */
  public Transitions withFailuresAt(int... rows) {
    Matrix marked = next.copy();
    for (int row : rows) {
      marked.put(
          Objects.checkIndex(row, count()), Matrix.row(Vectors.filled(next.cols, Double.NaN)));
    }
    Transitions result = new Transitions(states, inputs, marked, breaks, periods, clocked, census);
    // What follows a failure within an episode is no further episode.
    return result.episodeStarts.length > episodeStarts.length
        ? result.withCensus(census())
        : result;
  }

  /**
   * The same, of a system that changes with time, given the step at which each transition began.
   * Estimators see the step as one more coordinate, the last. Sets, starts and policies do without
   * it.
   */
  public Transitions withClock(double... steps) {
    Require.that(!clocked, "the transitions have a clock already");
    Require.size("the list of steps", steps.length, count());
    for (int row = 0; row < steps.length; row++) {
      Require.that(
          steps[row] >= 0 && steps[row] == Math.rint(steps[row]),
          "the clock counts whole steps from 0, and is %s at transition %d",
          steps[row],
          row + 1);
    }
    BitSet ends = new BitSet();
    Arrays.stream(episodeStarts).forEach(ends::set);
    return new Transitions(
        states.beside(Matrix.column(steps)),
        inputs,
        next.beside(Matrix.column(Vectors.of(steps.length, row -> steps[row] + 1))),
        ends,
        periods.resized(states.cols + 1),
        true,
        census);
  }

  /** Whether the last coordinate is the step, by {@link #withClock}. */
  public boolean hasClock() {
    return clocked;
  }

  public int count() {
    return states.rows;
  }

  public int stateDimension() {
    return states.cols;
  }

  public int inputDimension() {
    return inputs.cols;
  }

  public Points states() {
    return states;
  }

  public Points inputs() {
    return inputs;
  }

  /** Finite, except in the rows that {@link #failed}. */
  public Points next() {
    return next;
  }

  /** Whether a row has no usable successor. */
  public boolean failed(int row) {
    return !next.isFinite(row);
  }

  /** The period of a coordinate of the state, or 0 if it does not wrap. */
  public double period(int coordinate) {
    return periods.periods()[coordinate];
  }

  /** The lower end of the range in which a periodic coordinate is written. */
  public double seam(int coordinate) {
    return periods.seams()[coordinate];
  }

  /** The first row of each episode, followed by the row count. */
  public int[] episodeStarts() {
    return episodeStarts.clone();
  }

  /** The given rows, in the given order; a row may be named more than once. */
  public Transitions select(int[] rows) {
    BitSet kept = new BitSet();
    Arrays.stream(Vectors.where(rows.length, i -> breaks.get(rows[i]))).forEach(kept::set);
    return new Transitions(
        states.select(rows),
        inputs.select(rows),
        next.select(rows),
        kept,
        periods,
        clocked,
        census == null ? null : SELECTED);
  }

  /** The same steps with other inputs, a point for each. */
  public Transitions withInputs(Points others) {
    Matrix given = Matrix.of(others);
    given.requireFinite("inputs");
    return new Transitions(states, given, next, breaks, periods, clocked, census);
  }

  /** The closed loop under whatever policy drove the recording. */
  public Transitions withoutInputs() {
    return withInputs(new Matrix(count(), 0));
  }

  /** Reached through {@code Censuses}. */
  Census census() {
    return census != null
        ? census
        : Census.ofPieces(states, episodeStarts, states.cols - (clocked ? 1 : 0));
  }

  Transitions withCensus(Census taken) {
    return new Transitions(states, inputs, next, breaks, periods, clocked, taken);
  }

  private boolean continues(int row) {
    int d = states.cols;
    return row > 0
        && row < states.rows
        && !breaks.get(row)
        && Arrays.equals(states.data, row * d, (row + 1) * d, next.data, (row - 1) * d, row * d);
  }
}
