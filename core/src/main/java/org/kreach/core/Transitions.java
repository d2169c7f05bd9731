package org.kreach.core;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.kreach.core.internal.carry.Timekeeper;
import org.kreach.core.internal.census.Census;
import org.kreach.core.internal.census.CensusAccess;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.core.internal.periods.Periods;
import org.kreach.core.internal.text.Require;

/**
 * Sampled steps (x, u, y) of a system: from state x under input u it went to y. Instances are
 * immutable, and rows are counted from 0.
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

  static {
    CensusAccess.register(new CensusAccess<>(Transitions::census, Transitions::withCensus));
  }

  private final Matrix states;
  private final Matrix inputs;
  private final Matrix next;
  private final BitSet breaks;
  private final Periods periods;

  /** Null unless the last coordinates follow from the time. */
  private final @Nullable Timekeeper time;

  private final int[] episodeStarts;

  /** Null if each unbroken piece is a whole episode, and none is missing. */
  private final @Nullable Census census;

  private Transitions(
      Matrix states,
      Matrix inputs,
      Matrix next,
      BitSet breaks,
      Periods periods,
      @Nullable Timekeeper time,
      @Nullable Census census) {
    this.census = census;
    this.time = time;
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

  /**
   * Creates transitions of which none failed. Point i of each argument makes row i.
   *
   * @param states x, of dimension at least 1
   * @param inputs u, of any dimension
   * @param next y, of the same dimension as x
   * @return the transitions
   * @throws IllegalArgumentException if there is no row, the sizes disagree, or a value is not
   *     finite
   */
  public static Transitions of(Points states, Points inputs, Points next) {
    Transitions result = withFailures(states, inputs, next);
    result.next.requireFinite("next states");
    return result;
  }

  /**
   * Creates the transitions of a system that has no input.
   *
   * @param states x, of dimension at least 1
   * @param next y, one for each state
   * @return transitions whose inputs have dimension 0
   * @throws IllegalArgumentException if there is no row, the sizes disagree, or a value is not
   *     finite
   */
  public static Transitions of(Points states, Points next) {
    return of(states, new Matrix(states.count(), 0), next);
  }

  /**
   * Creates transitions of which some failed and left no usable successor, as when a rig trips or a
   * simulator diverges. A path that fails has lost, whatever the problem.
   *
   * @param states x, of dimension at least 1
   * @param inputs u, one for each state
   * @param next y, one for each state; a point that is not finite marks a failure
   * @return the transitions
   * @throws IllegalArgumentException if there is no row, the sizes disagree, or a state or an input
   *     is not finite
   */
  public static Transitions withFailures(Points states, Points inputs, Points next) {
    Transitions result =
        new Transitions(
            Matrix.of(states),
            Matrix.of(inputs),
            Matrix.of(next),
            new BitSet(),
            Periods.none(states.dimension()),
            null,
            null);
    result.states.requireFinite("states");
    result.inputs.requireFinite("inputs");
    return result;
  }

  /**
   * Begins a new episode at some rows, even if their states continue the rows before.
   *
   * @param rows from 0 to {@link #count}, so that {@link #episodeStarts} may be passed as it is
   * @return a copy with these starts as well as those that it had
   * @throws IndexOutOfBoundsException if a row is out of that range
   */
  public Transitions withEpisodeStarts(int... rows) {
    BitSet more = (BitSet) breaks.clone();
    Arrays.stream(rows).forEach(row -> more.set(Objects.checkIndex(row, count() + 1)));
    return new Transitions(states, inputs, next, more, periods, time, census);
  }

  /**
   * Declares coordinates that wrap, such as angles. Each is rewritten in the range of one period
   * from its {@link #seam}, and sets and starts then wrap with it.
   *
   * @param lengths the period of each coordinate in its own unit, or 0 if it does not wrap
   * @return a copy with wrapped states and successors
   * @throws IllegalArgumentException unless there is one finite period, 0 or more, for each
   *     coordinate
   */
  public Transitions withPeriods(double... lengths) {
    Require.size("the list of periods", lengths.length, stateDimension());
    Arrays.stream(lengths).forEach(length -> Require.nonNegative("a period", length));
    Periods fitted = Periods.fitting(states, lengths.clone());
    return new Transitions(
        fitted.wrap(states), inputs, fitted.wrap(next), breaks, fitted, time, census);
  }

  /**
   * Marks rows as failed, whatever their successors say.
   *
   * @param rows from 0 to {@link #count} - 1
   * @return a copy in which those successors are NaN
   * @throws IndexOutOfBoundsException if there is no such row
   */
  public Transitions withFailuresAt(int... rows) {
    Matrix marked = next.copy();
    for (int row : rows) {
      marked.put(
          Objects.checkIndex(row, count()), Matrix.row(Vectors.filled(next.cols, Double.NaN)));
    }
    Transitions result = new Transitions(states, inputs, marked, breaks, periods, time, census);
    // What follows a failure within an episode is no further episode.
    return result.episodeStarts.length > episodeStarts.length
        ? result.withCensus(census())
        : result;
  }

  /**
   * Declares that the system changes with time. Estimators see the step as one more coordinate, the
   * last. Sets, starts and policies do without it.
   *
   * @param steps the step at which each transition began, a whole number from 0
   * @return a copy whose states have that further coordinate
   * @throws IllegalArgumentException unless there is one such number for each row, or if there is
   *     already a clock or a cycle
   */
  public Transitions withClock(double... steps) {

    Require.size("the list of steps", steps.length, count());
    for (int row = 0; row < steps.length; row++) {
      Require.that(
          steps[row] >= 0 && steps[row] == Math.rint(steps[row]),
          "the clock counts whole steps from 0, and is %s at transition %d",
          steps[row],
          row + 1);
    }
    return timed(Timekeeper.CLOCK, steps);
  }

  /**
   * Declares that the system depends on the phase of some cycles, such as the time of day.
   * Estimators see each phase's sine and cosine as two more coordinates at the end. Sets, starts
   * and policies do without them.
   *
   * @param times at which each transition began
   * @param interval the time that one transition takes, above 0
   * @param cycles one period or more, in the same unit, each at least two intervals long
   * @return a copy whose states have those further coordinates
   * @throws IllegalArgumentException if a value is out of range or not finite, the times are not
   *     one for each row, or there is already a clock or a cycle
   */
  public Transitions withCycles(double[] times, double interval, double... cycles) {
    Require.size("the list of times", times.length, count());
    Require.finite("times", times);
    Require.positive("the interval", interval);
    Require.atLeast("the number of cycles", cycles.length, 1);
    for (double cycle : cycles) {
      Require.that(
          cycle >= 2 * interval && Double.isFinite(cycle),
          "a cycle must last two steps or more, which is %s, and not %s; it counts in the unit of"
              + " the time, and for dates in seconds",
          2 * interval,
          cycle);
    }
    return timed(new Timekeeper(Double.NaN, interval, cycles.clone()), times);
  }

  private Transitions timed(Timekeeper keeper, double[] times) {
    Require.that(
        time == null,
        "give either a clock or all the cycles, once: a clock lets a system depend on the time in"
            + " any way");
    BitSet ends = new BitSet();
    Arrays.stream(episodeStarts).forEach(ends::set);
    // Within an episode the next row has the very time, unless a clock skips.
    double[] later =
        Vectors.of(
            times.length,
            row ->
                keeper.cycles().length > 0 && !ends.get(row + 1)
                    ? times[row + 1]
                    : times[row] + keeper.interval());
    return new Transitions(
        keeper.states(states, Matrix.column(times)),
        inputs,
        keeper.states(next, Matrix.column(later)),
        ends,
        periods.resized(states.cols + keeper.coordinates()),
        keeper,
        census);
  }

  /** {@return a copy of the periods given to {@link #withCycles}, which is empty without it} */
  public double[] cycles() {
    return time == null ? new double[0] : time.cycles().clone();
  }

  /**
   * {@return the time that one transition takes: that given to {@link #withCycles}, and otherwise
   * 1}
   */
  public double interval() {
    return time == null ? 1 : time.interval();
  }

  private int timeCoordinates() {
    return time == null ? 0 : time.coordinates();
  }

  /** {@return whether the last coordinate is the step, by {@link #withClock}} */
  public boolean hasClock() {
    return time != null && time.cycles().length == 0;
  }

  /** {@return the number of rows, failed ones included} */
  public int count() {
    return states.rows;
  }

  /** {@return the length of a state, with any coordinates that a clock or cycles added} */
  public int stateDimension() {
    return states.cols;
  }

  /** {@return the length of an input, which is 0 if there is none} */
  public int inputDimension() {
    return inputs.cols;
  }

  /** {@return the state x at which each row began} */
  public Points states() {
    return states;
  }

  /** {@return the input u that each row applied} */
  public Points inputs() {
    return inputs;
  }

  /** {@return the successor y of each row, which is finite unless the row {@link #failed}} */
  public Points next() {
    return next;
  }

  /**
   * Tells whether a step failed.
   *
   * @param row from 0 to {@link #count} - 1
   * @return whether its successor is not finite
   */
  public boolean failed(int row) {
    return !next.isFinite(row);
  }

  /**
   * Tells whether a coordinate wraps, by {@link #withPeriods}.
   *
   * @param coordinate of the state, counted from 0
   * @return its period, or 0 if it does not wrap
   */
  public double period(int coordinate) {
    return periods.periods()[coordinate];
  }

  /**
   * Tells where a periodic coordinate is cut open. That is at 0, or at minus half a period if any
   * value was negative, unless the samples crowd there and leave a gap elsewhere.
   *
   * @param coordinate of the state, counted from 0
   * @return the lower end of the range in which it is written, or 0 if it does not wrap
   */
  public double seam(int coordinate) {
    return periods.seams()[coordinate];
  }

  /** {@return the first row of each episode, followed by the row count, in a new array} */
  public int[] episodeStarts() {
    return episodeStarts.clone();
  }

  /**
   * Takes some of the rows. If they came from a log that had lost episodes or readings, the result
   * cannot be used for a certificate.
   *
   * @param rows from 0 to {@link #count} - 1; a row may be named more than once
   * @return those rows, in the given order
   * @throws IllegalArgumentException if no row is named
   * @throws IndexOutOfBoundsException if there is no such row
   */
  public Transitions select(int[] rows) {
    BitSet kept = new BitSet();
    Arrays.stream(Vectors.where(rows.length, i -> breaks.get(rows[i]))).forEach(kept::set);
    return new Transitions(
        states.select(rows),
        inputs.select(rows),
        next.select(rows),
        kept,
        periods,
        time,
        census == null ? null : SELECTED);
  }

  /**
   * Replaces the inputs.
   *
   * @param others one point for each row, of any dimension
   * @return a copy with the same states and successors
   * @throws IllegalArgumentException if the count is wrong, or a value is not finite
   */
  public Transitions withInputs(Points others) {
    Matrix given = Matrix.of(others);
    given.requireFinite("inputs");
    return new Transitions(states, given, next, breaks, periods, time, census);
  }

  /**
   * {@return these transitions with inputs of dimension 0} They describe the closed loop under
   * whatever policy drove the recording.
   */
  public Transitions withoutInputs() {
    return withInputs(new Matrix(count(), 0));
  }

  private Census census() {
    return census != null
        ? census
        : Census.ofPieces(states, episodeStarts, states.cols - timeCoordinates());
  }

  private Transitions withCensus(Census taken) {
    return new Transitions(states, inputs, next, breaks, periods, time, taken);
  }

  private boolean continues(int row) {
    int d = states.cols;
    return row > 0
        && row < states.rows
        && !breaks.get(row)
        && Arrays.equals(states.data, row * d, (row + 1) * d, next.data, (row - 1) * d, row * d);
  }
}
