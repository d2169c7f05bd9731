package org.kreach.control.internal.question;

import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.IntBinaryOperator;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.kreach.core.ReachProblem;
import org.kreach.core.Region;
import org.kreach.core.Transitions;
import org.kreach.core.Tube;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.core.internal.problems.Problems;
import org.kreach.core.internal.sets.Shapes;
import org.kreach.core.internal.temporal.Monitor;

/**
 * A problem as an automaton that reads one state per step. Its mode is carried beside the reading:
 * {@link #WON} and {@link #LOST} are final, and open modes count down from {@link #OPEN}.
 */
public final class Automaton {
  public static final double WON = 1;
  public static final double LOST = 0;
  public static final double OPEN = -1;

  private final ReachProblem problem;
  private final Monitor monitor;
  private final List<Tube> sets;
  private final boolean readsEarly;

  /** For each open mode and letter, the next mode. The letter's highest bit says "safe". */
  private final double[][] early;

  private final double[][] last;
  private final int[][] successors;

  private Automaton(ReachProblem problem, Monitor monitor) {
    this.problem = problem;
    this.monitor = monitor;
    sets = List.copyOf(problem.sets().values());
    readsEarly = monitor.readsEarly();
    early = table((mode, letter) -> monitor.read(mode, letter, false));
    last = hasDeadline() ? table((mode, letter) -> monitor.read(mode, letter, true)) : early;
    successors =
        Arrays.stream(monitor.next())
            .map(row -> Arrays.stream(row).filter(mode -> mode >= 0).distinct().toArray())
            .toArray(int[][]::new);
  }

  public static Automaton of(ReachProblem problem) {
    return new Automaton(
        problem,
        switch (problem.kind()) {
          case TERMINAL_HITTING, SAFETY -> Monitor.AT_THE_END;
          case FIRST_HITTING -> Monitor.AT_ANY_STEP;
          case TEMPORAL -> Monitor.of(problem.formula().orElseThrow(), problem.sets().keySet());
        });
  }

  private double[][] table(IntBinaryOperator move) {
    int safe = 1 << sets.size();
    return Matrix.fill(
            modes(),
            2 * safe,
            (mode, letter) -> {
              int next = move.applyAsInt(mode, letter % safe);
              return next == Monitor.WON
                  ? WON
                  : next == Monitor.LOST || letter < safe ? LOST : mode(next);
            })
        .toArray();
  }

  /** The same problem with a deadline. */
  public Automaton until(int horizon) {
    return new Automaton(Problems.until(problem, OptionalInt.of(horizon)), monitor);
  }

  /** The same problem about other sets. */
  public Automaton mapSets(UnaryOperator<Region> change) {
    return new Automaton(Problems.mapSets(problem, change), monitor);
  }

  public static boolean isOpen(double mode) {
    return mode < 0;
  }

  /** The place of an open mode among the {@link #modes}. */
  public static int index(double mode) {
    return (int) (OPEN - mode);
  }

  /** The open mode in a place. */
  public static double mode(int index) {
    return OPEN - index;
  }

  public ReachProblem problem() {
    return problem;
  }

  /** The number of open modes. Only a temporal formula has more than one. */
  public int modes() {
    return monitor.modes();
  }

  public int horizon() {
    return problem.horizon();
  }

  public boolean hasDeadline() {
    return problem.hasDeadline();
  }

  /** Whether a run can be won before the horizon. With no deadline, it is otherwise never won. */
  public boolean winsEarly() {
    return monitor.winsEarly();
  }

  /** The sets that have a say at a step, one for each bit of a letter but the safe one. */
  public List<Region> lettersAt(int step) {
    return readsEarly || step == horizon()
        ? sets.stream().map(tube -> tube.at(step)).toList()
        : List.of();
  }

  /** Those and the safe set. Two steps before the horizon that have the same ones read alike. */
  public List<Region> setsAt(int step) {
    return step < horizon()
        ? Stream.concat(lettersAt(step).stream(), Stream.of(problem.safe().at(step))).toList()
        : lettersAt(step);
  }

  /** The mode after a letter, for a state that is safe. */
  public double ifSafe(int step, double mode, int letter) {
    return step < horizon()
        ? early[index(mode)][letter | 1 << sets.size()]
        : last[index(mode)][letter];
  }

  /** The places of the open modes that may follow one at a step. */
  public int[] successors(int step, double mode) {
    return step < horizon() ? successors[index(mode)] : new int[0];
  }

  private int[] letters(int step, Matrix states) {
    int[] letters = new int[states.rows];
    for (int k = 0; (readsEarly || step == horizon()) && k < sets.size(); k++) {
      Shapes.mark(sets.get(k).at(step), states, letters, 1 << k);
    }
    if (step < horizon()) {
      Shapes.mark(problem.safe().at(step), states, letters, 1 << sets.size());
    }
    return letters;
  }

  /** The mode after reading each state in an open mode. A state that is not finite has lost. */
  public double[] read(int step, double mode, Matrix states) {
    int[] letters = letters(step, states);
    double[] moves = (step < horizon() ? early : last)[index(mode)];
    double[] modes = new double[letters.length];
    for (int i = 0; i < modes.length; i++) {
      modes[i] = states.isFinite(i) ? moves[letters[i]] : LOST;
    }
    return modes;
  }

  /**
   * The mode after reading each state in a mode of its own. A state that is not finite has lost.
   */
  public double[] read(int step, double[] before, Matrix states) {
    int[] letters = letters(step, states);
    double[][] moves = step < horizon() ? early : last;
    double[] modes = before.clone();
    for (int i = 0; i < modes.length; i++) {
      if (isOpen(modes[i])) {
        modes[i] = states.isFinite(i) ? moves[index(modes[i])][letters[i]] : LOST;
      }
    }
    return modes;
  }

  /** The mode after reading each state as the first of a run. */
  public double[] start(int step, Matrix states) {
    return read(step, Vectors.filled(states.rows, OPEN), states);
  }

  /** The states that leave a run open if it begins there. */
  public int[] open(int step, Matrix states) {
    double[] modes = start(step, states);
    return Vectors.where(modes.length, i -> isOpen(modes[i]));
  }

  /** The answers that are not settled before any transition. A random start never is. */
  public int[] openStarts(int step, StartSet starts) {
    return starts.distribution().isPresent() ? new int[1] : open(step, starts.firsts());
  }

  /** The mode after at most so many logged transitions from a row, read as steps from 0. */
  public double follow(Transitions logs, int row, int steps) {
    double[] mode = start(0, Matrix.row(logs.states().point(row)));
    for (int step = 0; step < steps && isOpen(mode[0]); step++) {
      mode = read(step + 1, mode, Matrix.row(logs.next().point(row + step)));
    }
    return mode[0];
  }
}
