package org.kreach.control.internal.question;

import java.util.List;
import java.util.Optional;
import java.util.random.RandomGenerator;
import org.kreach.core.Distribution;
import org.kreach.core.History;
import org.kreach.core.Points;
import org.kreach.core.Policy;
import org.kreach.core.ReachProblem;
import org.kreach.core.Transitions;
import org.kreach.core.internal.carry.Carry;
import org.kreach.core.internal.carry.CarryingPolicy;
import org.kreach.core.internal.carry.Observer;
import org.kreach.core.internal.carry.Timekeeper;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.core.internal.logs.Episodes;
import org.kreach.core.internal.periods.Periods;
import org.kreach.core.internal.problems.Problems;
import org.kreach.core.internal.sets.Shapes;
import org.kreach.core.internal.text.Require;

/**
 * Takes what users say of readings to the states that were fitted. Those have each angle in its
 * range, and the time as a last coordinate if there is a clock.
 *
 * @param periods of the readings
 */
public record Frame(Periods periods, boolean timed) {

  public static Frame of(Transitions samples) {
    return new Frame(
        Episodes.periods(samples).resized(samples.stateDimension() - (samples.hasClock() ? 1 : 0)),
        samples.hasClock());
  }

  /** For so many readings and a clock. */
  public static Frame timed(int readings) {
    return new Frame(Periods.none(readings), true);
  }

  public int readings() {
    return periods.periods().length;
  }

  /** The coordinate of the time, or -1. */
  public int clock() {
    return timed ? readings() : -1;
  }

  public ReachProblem problem(ReachProblem problem) {
    Checks.problem(problem, readings());
    ReachProblem wrapped = periods.wrap(problem);
    if (!timed) {
      return wrapped;
    }
    Require.that(
        problem.hasDeadline(),
        "a system that changes with time needs a deadline, since no samples cover every step");
    return Problems.mapSets(wrapped, set -> Shapes.extend(set, readings(), readings() + 1));
  }

  /** The states of runs that began at time 0, and have these readings at a step. */
  public Matrix states(Matrix readings, int step) {
    Matrix wrapped = periods.wrap(readings);
    return timed ? wrapped.beside(Timekeeper.FROM_ZERO.start(step, wrapped)) : wrapped;
  }

  /**
   * The starts as states, so many steps after their own time.
   *
   * @param inputs how many the embedding has; a history's are dropped if it has none
   */
  public StartSet starts(StartSet starts, int step, int inputs) {
    Require.size("a start", starts.points().cols, readings());
    if (!starts.histories().isEmpty()) {
      return StartSet.after(
          starts.histories().stream().map(history -> history(history, step, inputs)).toList());
    }
    return new StartSet(
        states(starts.points(), step),
        starts.distribution().map(random -> new Framed(random, this, step)),
        List.of());
  }

  private History history(History given, int step, int inputs) {
    History own =
        History.of(
            periods.wrap(Matrix.of(given.readings())), Episodes.withInputs(given, inputs).inputs());
    History dated = own.at(given.time().orElse(0) + step);
    return timed ? Timekeeper.FROM_ZERO.seen(0, dated) : given.time().isPresent() ? dated : own;
  }

  /** A policy on readings, as one on states. */
  public Policy policy(Policy policy) {
    return timed ? new OnReadings(CarryingPolicy.of(policy)) : policy;
  }

  /** What a policy for these states needs to run on readings. */
  public Optional<Observer> timekeeper(StartSet states) {
    if (!timed) {
      return Optional.empty();
    }
    double[] times = Vectors.distinct(states.points().column(clock()));
    return Optional.of(new Timekeeper(times.length == 1 ? times[0] : Double.NaN));
  }

  private record Framed(Distribution start, Frame frame, int step) implements Distribution {
    @Override
    public int dimension() {
      return frame.readings() + (frame.timed ? 1 : 0);
    }

    @Override
    public Points draw(int count, RandomGenerator random) {
      return frame.states(Matrix.of(start.draw(count, random)), step);
    }

    @Override
    public Points quadrature(int count) {
      return frame.states(Matrix.of(start.quadrature(count)), step);
    }
  }

  /** Hides the time from a policy. */
  private record OnReadings(CarryingPolicy policy) implements CarryingPolicy, Carry {
    private static Matrix readings(Matrix states) {
      return states.leading(states.cols - 1);
    }

    @Override
    public Carry carry() {
      return this;
    }

    @Override
    public boolean remembers() {
      return policy.remembers();
    }

    @Override
    public Matrix inputs(int step, Matrix states, Matrix carried) {
      return policy.inputs(step, readings(states), carried);
    }

    @Override
    public Matrix start(int step, Matrix states) {
      return policy.carry().start(step, readings(states));
    }

    @Override
    public Matrix after(int step, History history) {
      return policy
          .carry()
          .after(step, History.of(readings(Matrix.of(history.readings())), history.inputs()));
    }

    @Override
    public Matrix update(int step, Matrix carried, Matrix states, Matrix inputs, Matrix next) {
      return policy.carry().update(step, carried, readings(states), inputs, readings(next));
    }
  }
}
