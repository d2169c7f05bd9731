package org.kreach.control.internal;

import org.kreach.control.Starts;
import org.kreach.core.ReachProblem;
import org.kreach.core.Region;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.core.internal.parallel.Parallel;
import org.kreach.core.internal.sets.Shapes;
import org.kreach.embedding.internal.seam.BatchFunction;

/** A problem's rule for each step: a state has won, has lost, or is still open. */
public record Rules(ReachProblem problem) implements StepRule {
  /** The outcome of a state that has neither won (1) nor lost (0). */
  static final double OPEN = -1;

  /** A region that is much cheaper to test for many states at once. */
  interface BatchRegion extends Region {
    boolean[] containsEach(Matrix states);

    @Override
    default boolean contains(double[] state) {
      return containsEach(Matrix.row(state))[0];
    }
  }

  @Override
  public int horizon() {
    return problem.horizon();
  }

  /** 1, 0 or {@link #OPEN} for each state. */
  double[] outcomes(int step, Matrix states) {
    double[] outcomes = new double[states.rows];
    if (step < horizon()) {
      mark(problem.safe().at(step), states, outcomes, OPEN);
    }
    if (step == horizon() || problem.kind() == ReachProblem.Kind.FIRST_HITTING) {
      mark(problem.target().at(step), states, outcomes, 1);
    }
    return outcomes;
  }

  int[] open(int step, Matrix states) {
    double[] outcomes = outcomes(step, states);
    return Vectors.where(outcomes.length, i -> outcomes[i] == OPEN);
  }

  /** The answers that are not settled before any transition. A random start never is. */
  public int[] openStarts(int step, Starts starts) {
    return starts.distribution().isPresent() ? new int[1] : open(step, Matrix.of(starts.points()));
  }

  @Override
  public BatchFunction value(int step, BatchFunction continuation) {
    return states -> {
      double[] values = outcomes(step, states);
      if (step == horizon()) {
        return values;
      }
      if (continuation instanceof Lattice.Field field) {
        // Interpolating everywhere costs less than gathering the open states.
        double[] onward = field.apply(states);
        for (int i = 0; i < values.length; i++) {
          values[i] = values[i] == OPEN ? Vectors.clamp(onward[i], 0, 1) : values[i];
        }
        return values;
      }
      int[] open = Vectors.where(values.length, i -> values[i] == OPEN);
      double[] onward = open.length == 0 ? new double[0] : continuation.apply(states.keep(open));
      for (int i = 0; i < open.length; i++) {
        values[open[i]] = Vectors.clamp(onward[i], 0, 1);
      }
      return values;
    };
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
}
