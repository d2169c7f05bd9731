package org.kreach.control;

import java.util.Arrays;
import java.util.random.RandomGenerator;
import org.kreach.control.internal.question.Checks;
import org.kreach.core.Distribution;
import org.kreach.core.Points;
import org.kreach.core.Policy;
import org.kreach.core.ReachProblem;
import org.kreach.core.Transitions;
import org.kreach.core.internal.carry.Carry;
import org.kreach.core.internal.carry.CarryingPolicy;
import org.kreach.core.internal.carry.ViewedCarry;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.core.internal.logs.Episodes;
import org.kreach.core.internal.periods.Periods;
import org.kreach.core.internal.problems.Problems;
import org.kreach.core.internal.sets.Shapes;
import org.kreach.core.internal.text.Require;

/**
 * For systems that change with time. The step becomes one more coordinate of the state, the last,
 * and these methods add it to each part of a question. It is 0 at a start, so ask {@link
 * Solution#probabilities(int)} for no later step. A simulator carries the clock itself, as a last
 * state that counts up.
 */
public final class Clock {
  private Clock() {}

  /** The samples, with the step at which each transition began. */
  public static Transitions samples(Transitions samples, double[] steps) {
    Require.size("the list of steps", steps.length, samples.count());
    for (int row = 0; row < steps.length; row++) {
      Require.that(
          steps[row] >= 0 && steps[row] == Math.rint(steps[row]),
          "the clock counts whole steps from 0, and is %s at transition %d",
          steps[row],
          row + 1);
    }
    Transitions clocked =
        Transitions.withFailures(
                Matrix.of(samples.states()).beside(Matrix.column(steps.clone())),
                samples.inputs(),
                Matrix.of(samples.next())
                    .beside(Matrix.column(Vectors.of(steps.length, row -> steps[row] + 1))))
            .withEpisodeStarts(samples.episodeStarts());
    Periods periods = Episodes.periods(samples);
    return periods.isEmpty()
        ? clocked
        : clocked.withPeriods(Arrays.copyOf(periods.periods(), clocked.stateDimension()));
  }

  /** The problem, whose sets have so many coordinates without the clock. */
  public static ReachProblem problem(ReachProblem problem, int stateDimension) {
    Checks.problem(problem, stateDimension);
    Require.that(
        problem.hasDeadline(),
        "a system that changes with time needs a deadline, since no samples cover every step");
    return Problems.mapSets(problem, set -> Shapes.extend(set, stateDimension, stateDimension + 1));
  }

  public static Starts starts(Starts starts) {
    Require.that(
        starts.histories().isEmpty(), "with a clock, a start is at step 0 and has no history");
    return starts
        .distribution()
        .map(random -> Starts.drawnFrom(new AtZero(random)))
        .orElseGet(() -> Starts.at(atZero(starts.points())));
  }

  /** A policy that knows nothing of the clock, for states that have it. */
  public static Policy policy(Policy policy) {
    return new Ignoring(CarryingPolicy.of(MaximalPolicy.unwrap(policy)));
  }

  /**
   * A policy that was found with the clock, for states without it: it takes the step in its place.
   */
  public static MaximalPolicy hidden(MaximalPolicy policy) {
    return policy.hidingClock();
  }

  private static Matrix atZero(Points points) {
    return Matrix.of(points).beside(new Matrix(points.count(), 1));
  }

  private record AtZero(Distribution start) implements Distribution {
    @Override
    public int dimension() {
      return start.dimension() + 1;
    }

    @Override
    public Points draw(int count, RandomGenerator random) {
      return atZero(start.draw(count, random));
    }

    @Override
    public Points quadrature(int count) {
      return atZero(start.quadrature(count));
    }
  }

  private record Ignoring(CarryingPolicy policy) implements CarryingPolicy {
    private static Matrix without(Matrix readings) {
      return readings.columns(Vectors.range(readings.cols - 1));
    }

    @Override
    public Carry carry() {
      return ViewedCarry.of(policy.carry(), (step, readings) -> without(readings));
    }

    @Override
    public Matrix inputs(int step, Matrix readings, Matrix carried) {
      return policy.inputs(step, without(readings), carried);
    }
  }
}
