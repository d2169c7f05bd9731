package org.kreach.control.internal.question;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Stream;
import org.kreach.core.ReachProblem;
import org.kreach.core.Region;
import org.kreach.core.Transitions;
import org.kreach.core.internal.carry.Carry;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.core.internal.parallel.Parallel;
import org.kreach.core.internal.sets.Shapes;
import org.kreach.core.internal.temporal.Monitor;

/**
 * A problem as an automaton that reads one state per step. Its mode is carried beside the reading:
 * {@link #WON} and {@link #LOST} are final. Open modes count down from {@link #OPEN}, and only a
 * temporal problem has more than one.
 */
public record Automaton(ReachProblem problem) implements Carry {
  public static final double WON = 1;
  public static final double LOST = 0;

  public static final double OPEN = -1;

  /** A region that is much cheaper to test for many states at once. */
  public interface BatchRegion extends Region {
    boolean[] containsEach(Matrix states);

    @Override
    default boolean contains(double[] state) {
      return containsEach(Matrix.row(state))[0];
    }
  }

  public static boolean isOpen(double mode) {
    return mode < 0;
  }

  /** The place of an open mode among the {@link #modes}. */
  public static int index(double mode) {
    return (int) (OPEN - mode);
  }

  /** The number of open modes. */
  public int modes() {
    return problem.target() instanceof Monitor monitor ? monitor.modes() : 1;
  }

  public int horizon() {
    return problem.horizon();
  }

  @Override
  public Matrix start(int step, Matrix readings) {
    return finite(outcomes(step, readings), readings);
  }

  private static Matrix finite(double[] modes, Matrix readings) {
    for (int i = 0; i < modes.length; i++) {
      // A run that diverges has lost, whatever the sets make of it.
      modes[i] = modes[i] != LOST && readings.isFinite(i) ? modes[i] : LOST;
    }
    return Matrix.column(modes);
  }

  @Override
  public Matrix update(int step, Matrix carried, Matrix readings, Matrix inputs, Matrix next) {
    if (problem.target() instanceof Monitor monitor) {
      Matrix read = finite(read(monitor, step + 1, i -> carried.data[i], next), next);
      Arrays.setAll(read.data, i -> isOpen(carried.data[i]) ? read.data[i] : carried.data[i]);
      return read;
    }
    Matrix modes = start(step + 1, next);
    for (int i = 0; i < modes.rows; i++) {
      modes.data[i] = carried.data[i] == OPEN ? modes.data[i] : carried.data[i];
    }
    return modes;
  }

  /**
   * The sets that decide a step: two steps with the same ones, both before the horizon, read alike.
   */
  public List<Region> setsAt(int step) {
    if (problem.target() instanceof Monitor monitor) {
      return Stream.concat(
              monitor.sets().stream(), step < horizon() ? Stream.of(problem.safe()) : Stream.of())
          .map(tube -> tube.at(step))
          .toList();
    }
    if (step == horizon()) {
      return List.of(problem.target().at(step));
    }
    return problem.kind() == ReachProblem.Kind.FIRST_HITTING
        ? List.of(problem.safe().at(step), problem.target().at(step))
        : List.of(problem.safe().at(step));
  }

  private double[] read(Monitor monitor, int step, IntToDoubleFunction before, Matrix states) {
    double[] letters = new double[states.rows];
    for (int k = 0; k < monitor.sets().size(); k++) {
      double[] bits = new double[states.rows];
      mark(monitor.sets().get(k).at(step), states, bits, 1 << k);
      Vectors.addScaled(letters, 1, bits);
    }
    double[] safe = new double[states.rows];
    if (step < horizon()) {
      mark(problem.safe().at(step), states, safe, 1);
    }
    boolean last = step == horizon() && problem.hasDeadline();
    return Vectors.of(
        states.rows,
        i -> {
          double mode = before.applyAsDouble(i);
          int next =
              isOpen(mode) ? monitor.read(index(mode), (int) letters[i], last) : Monitor.LOST;
          return next == Monitor.WON
              ? WON
              : next == Monitor.LOST || safe[i] == 0 ? LOST : OPEN - next;
        });
  }

  /** The mode after reading each state in an open mode. */
  public double[] outcomes(int step, double mode, Matrix states) {
    return problem.target() instanceof Monitor monitor
        ? read(monitor, step, i -> mode, states)
        : outcomes(step, states);
  }

  /** The mode after reading each state as the first of a run. Safety for ever is never won. */
  public double[] outcomes(int step, Matrix states) {
    if (problem.target() instanceof Monitor) {
      return outcomes(step, OPEN, states);
    }
    double[] outcomes = new double[states.rows];
    if (step < horizon()) {
      mark(problem.safe().at(step), states, outcomes, OPEN);
    }
    if ((step == horizon() && problem.hasDeadline())
        || problem.kind() == ReachProblem.Kind.FIRST_HITTING) {
      mark(problem.target().at(step), states, outcomes, WON);
    }
    return outcomes;
  }

  public int[] open(int step, Matrix states) {
    double[] outcomes = outcomes(step, states);
    return Vectors.where(outcomes.length, i -> isOpen(outcomes[i]));
  }

  /** The answers that are not settled before any transition. A random start never is. */
  public int[] openStarts(int step, StartSet starts) {
    return starts.distribution().isPresent() ? new int[1] : open(step, starts.points());
  }

  private static void mark(Region region, Matrix states, double[] outcomes, double mark) {
    if (region instanceof Shapes.Box box && states.cols == 2) {
      markRectangle(box.lower(), box.upper(), states.data, outcomes, mark);
      return;
    }
    boolean[] inside = region instanceof BatchRegion batch ? batch.containsEach(states) : null;
    Parallel.tiles(
        states.rows,
        Math.max(1, (1 << 19) / states.cols),
        (from, to) -> {
          double[] state = new double[states.cols];
          for (int i = from; i < to; i++) {
            if (inside != null ? inside[i] : region.contains(states.point(i, state))) {
              outcomes[i] = mark;
            }
          }
        });
  }

  /** The commonest set, in the recursion's innermost loop. */
  @SuppressWarnings("ShortCircuitBoolean")
  private static void markRectangle(
      double[] lower, double[] upper, double[] states, double[] outcomes, double mark) {
    for (int i = 0; i < outcomes.length; i++) {
      double x = states[2 * i];
      double y = states[2 * i + 1];
      if (x >= lower[0] & x <= upper[0] & y >= lower[1] & y <= upper[1]) {
        outcomes[i] = mark;
      }
    }
  }

  /** The mode after at most so many logged transitions from a row, read as steps from 0. */
  public double follow(Transitions logs, int row, int steps) {
    Matrix mode = start(0, Matrix.row(logs.states().point(row)));
    for (int step = 0; step < steps && isOpen(mode.data[0]); step++) {
      mode =
          update(
              step,
              mode,
              Matrix.row(logs.states().point(row + step)),
              Matrix.row(logs.inputs().point(row + step)),
              Matrix.row(logs.next().point(row + step)));
    }
    return mode.data[0];
  }
}
