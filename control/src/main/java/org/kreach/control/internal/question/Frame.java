package org.kreach.control.internal.question;

import java.util.List;
import java.util.Optional;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;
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
import org.kreach.core.internal.logs.Episodes;
import org.kreach.core.internal.parallel.Lazy;
import org.kreach.core.internal.periods.Periods;
import org.kreach.core.internal.problems.Problems;
import org.kreach.core.internal.sets.Shapes;
import org.kreach.core.internal.text.Require;

/**
 * Takes what users say of readings to the states that were fitted. Those have each angle in its
 * range, and last the coordinates that follow from the time, if there is a clock or a cycle.
 */
public final class Frame {

  private final Periods periods;
  private final @Nullable Timekeeper time;

  /** Present with cycles. */
  private final @Nullable Lazy<Phases> phases;

  private Frame(Periods periods, @Nullable Timekeeper time, @Nullable Lazy<Phases> phases) {
    this.periods = periods;
    this.time = time;
    this.phases = phases;
  }

  public static Frame of(Transitions samples) {
    Periods periods = Episodes.periods(samples).resized(Episodes.readings(samples));
    return new Frame(
        periods,
        Episodes.time(samples).orElse(null),
        samples.cycles().length == 0 ? null : new Lazy<>(() -> new Phases(samples, periods)));
  }

  /** For so many readings, which are the states. */
  public static Frame plain(int readings) {
    return new Frame(Periods.none(readings), null, null);
  }

  /** For so many readings and a clock. */
  public static Frame clocked(int readings) {
    return new Frame(Periods.none(readings), Timekeeper.CLOCK, null);
  }

  /** The same, with readings that wrap. */
  public Frame wrapping(Periods others) {
    return new Frame(others, time, phases);
  }

  /** Of the readings. */
  public Periods periods() {
    return periods;
  }

  public int readings() {
    return periods.periods().length;
  }

  /** How many coordinates follow from the time. */
  public int added() {
    return time == null ? 0 : time.coordinates();
  }

  /** The coordinate of a clock, or -1. */
  public int clock() {
    return time == null || hasCycles() ? -1 : readings();
  }

  /** Phases lie on circles, which no lattice follows. */
  public boolean hasCycles() {
    return phases != null;
  }

  public ReachProblem problem(ReachProblem problem) {
    Checks.problem(problem, readings());
    Require.that(
        problem.hasDeadline() || clock() < 0,
        "a system that changes with time needs a deadline, since no samples cover every step");
    ReachProblem wrapped = periods.wrap(problem);
    return time == null
        ? wrapped
        : Problems.mapSets(wrapped, set -> Shapes.extend(set, readings(), readings() + added()));
  }

  /** A state for each bare reading: at this step of a clock, or at some phase that suits it. */
  private Matrix states(Matrix readings, int step) {
    Matrix wrapped = periods.wrap(readings);
    return phases != null
        ? phases.get().beside(wrapped, 1)
        : time == null ? wrapped : time.states(wrapped, time.start(step, wrapped));
  }

  /** Bare readings at step 0. */
  public StartSet starts(Matrix readings) {
    return starts(StartSet.at(readings), 0, 0);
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
    } else if (phases != null && starts.distribution().isEmpty()) {
      return new StartSet(
          phases.get().beside(periods.wrap(starts.points()), Phases.VARIANTS),
          Optional.empty(),
          List.of(),
          Phases.VARIANTS,
          false);
    }
    Matrix states = states(starts.points(), step);
    return phases != null
        ? StartSet.anyOf(states)
        : new StartSet(
            states,
            starts.distribution().map(random -> new Framed(random, this, step)),
            List.of(),
            starts.variants(),
            starts.resting() && step == 0);
  }

  private History history(History given, int step, int inputs) {
    History own =
        History.of(
            periods.wrap(Matrix.of(given.readings())), Episodes.withInputs(given, inputs).inputs());
    if (time == null) {
      return given.time().isPresent() ? own.at(given.time().getAsDouble()) : own;
    }
    Require.that(
        phases == null || given.time().isPresent(), "with cycles, a history needs its time");
    return time.seen(0, own.at(given.time().orElse(0) + step * time.interval()));
  }

  /** A policy on readings, as one on states. */
  public Policy policy(Policy policy) {
    return time == null ? policy : new OnReadings(CarryingPolicy.of(policy), added());
  }

  /**
   * What a policy for these starts needs to run on readings. It keeps their time, if they have one.
   */
  public Optional<Observer> timekeeper(StartSet given) {
    return Optional.ofNullable(time)
        .map(
            keeper -> {
              double[] times =
                  given.histories().stream()
                      .mapToDouble(history -> history.time().orElse(0))
                      .distinct()
                      .toArray();
              return times.length == 0
                  ? keeper
                  : keeper.from(times.length == 1 ? times[0] : Double.NaN);
            });
  }

  private record Framed(Distribution start, Frame frame, int step) implements Distribution {
    @Override
    public int dimension() {
      return frame.readings() + frame.added();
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
  private record OnReadings(CarryingPolicy policy, int added) implements CarryingPolicy, Carry {
    private Matrix readings(Matrix states) {
      return states.leading(states.cols - added);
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
