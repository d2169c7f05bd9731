package org.kreach.control;

import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.kreach.control.internal.episodes.FromStarts;
import org.kreach.control.internal.episodes.Recording;
import org.kreach.core.Distribution;
import org.kreach.core.EpisodicSystem;
import org.kreach.core.ReachProblem;
import org.kreach.core.StochasticSystem;
import org.kreach.core.Transitions;
import org.kreach.core.internal.carry.TimedSystem;
import org.kreach.core.internal.logs.Episodes;
import org.kreach.core.internal.text.Require;
import org.kreach.embedding.Estimator;
import org.kreach.embedding.ResidualEstimator;

/**
 * Learns by doing: spends a budget of steps in rounds of fitting, planning and running, so that the
 * samples lie where the question needs them. It stops early once the answer is settled. Immutable.
 */
public final class Exploration {
  private final Function<Starts, EpisodicSystem> system;
  private final Settings settings;

  /** All that has a default. */
  record Settings(
      Estimator estimator,
      UnaryOperator<Reachability> solver,
      OptionalInt length,
      long seed,
      boolean clocked,
      @Nullable Distribution inputs,
      List<Recording> earlier) {}

  private Exploration(Function<Starts, EpisodicSystem> system, Settings settings) {
    this.system = system;
    this.settings = settings;
  }

  private static Settings defaults() {
    return new Settings(
        new ResidualEstimator(),
        UnaryOperator.identity(),
        OptionalInt.empty(),
        0,
        false,
        null,
        List.of());
  }

  /** Episodes begin wherever the system is reset to. */
  public static Exploration of(EpisodicSystem system) {
    return new Exploration(starts -> system, defaults());
  }

  /**
   * Episodes begin at the starts that are asked about.
   *
   * @param periods for each coordinate, or 0 if it does not wrap; none if no coordinate does
   */
  public static Exploration of(StochasticSystem system, double... periods) {
    Require.size(
        "the list of periods", periods.length, periods.length == 0 ? 0 : system.stateDimension());
    Exploration plain =
        new Exploration(
            starts ->
                new FromStarts(
                    system, starts.set(), Arrays.copyOf(periods, system.stateDimension())),
            defaults());
    return system instanceof TimedSystem ? plain.withClock() : plain;
  }

  private Exploration with(Settings other) {
    return new Exploration(system, other);
  }

  /** It must give embeddings that can be sampled, as the default does. */
  public Exploration withEstimator(Estimator estimator) {
    Settings s = settings;
    return with(
        new Settings(estimator, s.solver, s.length, s.seed, s.clocked, s.inputs, s.earlier));
  }

  /** Changes how each round solves, as with {@link Reachability#withTolerance}. */
  public Exploration withSolver(UnaryOperator<Reachability> change) {
    Settings s = settings;
    return with(
        new Settings(s.estimator, change, s.length, s.seed, s.clocked, s.inputs, s.earlier));
  }

  /** The most steps in an episode. By default it is the horizon. */
  public Exploration withLength(int steps) {
    Settings s = settings;
    return with(
        new Settings(
            s.estimator,
            s.solver,
            OptionalInt.of(Require.atLeast("length", steps, 1)),
            s.seed,
            s.clocked,
            s.inputs,
            s.earlier));
  }

  public Exploration withSeed(long seed) {
    Settings s = settings;
    return with(
        new Settings(s.estimator, s.solver, s.length, seed, s.clocked, s.inputs, s.earlier));
  }

  /** For a system that changes with the step of its episode. */
  public Exploration withClock() {
    Settings s = settings;
    return with(new Settings(s.estimator, s.solver, s.length, s.seed, true, s.inputs, s.earlier));
  }

  /**
   * Where the random inputs of the first round are drawn. By default it is among those that the
   * goal allows.
   */
  public Exploration withInputs(Distribution inputs) {
    Settings s = settings;
    return with(
        new Settings(s.estimator, s.solver, s.length, s.seed, s.clocked, inputs, s.earlier));
  }

  /**
   * Begins from samples that are at hand, in the place of a round of random inputs. They cost none
   * of the budget.
   */
  public Exploration withSamples(Transitions samples) {
    Require.that(
        Episodes.time(samples).isEmpty(),
        "the samples must have no clock or cycles, since an episode's time is its step");
    Settings s = settings;
    return with(
        new Settings(
            s.estimator, s.solver, s.length, s.seed, s.clocked, s.inputs, Recording.of(samples)));
  }

  /**
   * Meets a goal from at most so many steps. For a given policy they all follow that policy.
   *
   * @param starts for a system that is reset, usually {@link Starts#ofResets}
   */
  public LearningCurve learn(ReachProblem problem, Goal goal, Starts starts, int steps) {
    Require.atLeast("the budget of steps", steps, 1);
    return new Rounds(system.apply(starts), settings, problem, goal, starts, steps).run();
  }
}
