package org.kreach.experiments.job;

import java.util.Arrays;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;
import org.kreach.control.EpisodeSampler;
import org.kreach.control.Exploration;
import org.kreach.control.Goal;
import org.kreach.core.Distribution;
import org.kreach.core.Points;
import org.kreach.core.Policies;
import org.kreach.core.Policy;
import org.kreach.core.ReachProblem;
import org.kreach.core.StochasticSystem;
import org.kreach.core.Transitions;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.core.internal.logs.Empirical;
import org.kreach.core.internal.logs.Episodes;
import org.kreach.core.internal.parallel.Parallel;
import org.kreach.core.internal.text.Require;
import org.kreach.dynamics.Sampler;
import org.kreach.experiments.Doc;
import org.kreach.experiments.Spec;
import org.kreach.experiments.config.Mismatch;
import org.kreach.experiments.types.PolicyTypes;
import org.kreach.experiments.types.Setting;

/** A plan for drawing transitions from the system. */
@Mismatch(
    "state, input, next and the other keys for reading need a file; to draw, use states and inputs")
record DrawnSamples(
    @Doc("transitions to draw; with explore: task, at most") int count,
    @Doc("where to draw states, if they can be set") @Nullable Spec<Distribution> states,
    @Doc("where to draw inputs; left out, the policy's") @Nullable Spec<Distribution> inputs,
    @Doc("drives the sampling, in place of inputs") @Nullable Spec<Goal> policy,
    @Doc("transitions per trajectory; left out, 1, or for episodes and explore: task the horizon")
        @Nullable Integer length,
    @Doc("task spends count in rounds of fitting, planning and running; left out, random")
        @Nullable Explore explore)
    implements Samples {
  enum Explore {
    RANDOM,
    TASK
  }

  /** With explore: task, any states are drawn for this share of the count. */
  private static final double DRAWN_SHARE = 0.2;

  DrawnSamples {
    Require.that(inputs == null || policy == null, "give inputs or policy, not both");
    Require.that(
        explore != Explore.TASK || policy == null,
        "explore: task follows the experiment's own policy, so give none here");
    Require.that(
        count >= 1 && (length == null || length >= 1), "count and length must be at least 1");
  }

  @Override
  public boolean needsPolicy() {
    return inputs == null;
  }

  @Override
  public SamplePlan plan(Sampling sampling, @Nullable Goal driver, int horizon) {
    Setting setting = sampling.setting();
    Require.memory(
        count + " samples",
        16.0 * count * (2.0 * setting.stateDimension() + sampling.inputNames().size()),
        "lower count");
    Require.that(
        states == null || sampling.episodes() == null,
        "a system with protocol: episodes chooses its own starts, so leave out states");
    if (explore == Explore.TASK) {
      return explored(sampling, horizon);
    }
    Supplier<Transitions> draw =
        sampling.episodes() != null
            ? episodes(sampling, sampling.episodes(), driver, horizon)
            : separate(sampling, driver, horizon, count);
    return new SamplePlan(
        count,
        policy != null && driver instanceof Goal.Given given ? given.policy() : null,
        () -> sampling.dataset(setting.dispatcher().stage("sampling", count, draw), horizon),
        null);
  }

  /** From states that are set. */
  private Supplier<Transitions> separate(
      Sampling sampling, @Nullable Goal driver, int horizon, int wanted) {
    Require.that(
        states != null,
        "needs the key 'states', where to draw them; or set explore: task, to sample along the"
            + " paths from the starts");
    int steps = Math.min(wanted, Objects.requireNonNullElse(length, 1));
    Sampler sampler = sampler(sampling, driver, horizon, steps);
    return () -> {
      Transitions drawn =
          sampler.trajectories(Parallel.tileCount(wanted, steps), steps, sampling.setting().seed());
      return framed(
          drawn.count() <= wanted ? drawn : drawn.select(Vectors.range(wanted)), sampling);
    };
  }

  private Supplier<Transitions> episodes(
      Sampling sampling, DispatchedEpisodes system, @Nullable Goal driver, int horizon) {
    Distribution random = randomInputs(sampling, driver);
    EpisodeSampler sampler =
        random != null
            ? EpisodeSampler.of(system, random)
            : EpisodeSampler.of(
                policy == null ? system : system.underTheSamplesPolicy(),
                fixedPolicy(sampling, driver));
    // With no deadline, the horizon would put all the steps in one episode.
    int steps =
        Objects.requireNonNullElse(
            length,
            horizon < ReachProblem.MAX_HORIZON ? Math.max(1, horizon) : (int) Math.sqrt(count));
    return () -> {
      Transitions drawn = sampler.transitions(count, steps, sampling.setting().seed());
      return sampling.framed(
          drawn, () -> Arrays.stream(Episodes.ages(drawn)).asDoubleStream().toArray());
    };
  }

  private SamplePlan explored(Sampling sampling, int horizon) {
    Setting setting = sampling.setting();
    DispatchedEpisodes episodic = sampling.episodes();
    Exploration plain =
        episodic != null
            ? Exploration.of(episodic)
            : Exploration.of(
                sampling.onReadings(
                    setting.dispatcher().share(Objects.requireNonNull(sampling.system()))),
                sampling.periods());
    plain = sampling.hasClock() ? plain.withClock() : plain;
    plain = length == null ? plain : plain.withLength(length);
    Exploration exploration =
        inputs == null || sampling.inputNames().isEmpty()
            ? plain
            : plain.withInputs(inputs.create(sampling.forInputs()));
    Require.that(
        states == null || !sampling.hasClock(),
        "with a clock, explore: task begins every episode at the starts, so leave out states");
    int first = states == null ? 0 : (int) Math.ceil(DRAWN_SHARE * count);
    return new SamplePlan(
        count,
        null,
        () -> {
          throw new IllegalArgumentException(
              "explore: task needs the question, so use the command run; or set explore: random");
        },
        (job, solver) ->
            setting
                .dispatcher()
                .stage(
                    "exploring",
                    count,
                    () ->
                        (first == 0
                                ? exploration
                                : exploration.withSamples(
                                    separate(sampling, job.goal(), horizon, first).get()))
                            .withEstimator(job.estimator())
                            .withSolver(solver)
                            .withSeed(job.seed())
                            .learn(
                                job.problem(),
                                job.goal(),
                                job.evaluation().starts(),
                                count - first)));
  }

  /** Null if the inputs are not drawn. */
  private @Nullable Distribution randomInputs(Sampling sampling, @Nullable Goal driver) {
    if (sampling.inputNames().isEmpty()) {
      return null;
    } else if (inputs != null) {
      return inputs.create(sampling.forInputs());
    }
    return driver instanceof Goal.Planned planned
        ? planned
            .inputs()
            .candidates()
            .map(candidates -> new Empirical(Matrix.of(candidates)))
            .orElse(null)
        : null;
  }

  private static Policy fixedPolicy(Sampling sampling, @Nullable Goal driver) {
    if (sampling.inputNames().isEmpty()) {
      return Policies.none();
    } else if (driver instanceof Goal.Given given && !given.equals(PolicyTypes.RECORDED)) {
      return given.policy();
    }
    throw new IllegalArgumentException(
        "needs the key 'inputs', or a fixed policy to take them from");
  }

  private Sampler sampler(Sampling sampling, @Nullable Goal driver, int horizon, int steps) {
    StochasticSystem system =
        sampling.setting().dispatcher().share(Objects.requireNonNull(sampling.system()));
    Distribution own = Objects.requireNonNull(states).create(sampling.setting());
    Distribution starts =
        sampling.hasClock() ? new AtAnyStep(own, Math.max(1, horizon - steps + 1)) : own;
    Distribution random = randomInputs(sampling, driver);
    if (random != null) {
      return Sampler.of(system, starts, random);
    }
    Policy fixed = sampling.frame().policy(fixedPolicy(sampling, driver));
    return Sampler.of(
        system,
        starts,
        steps > 1 || sampling.inputNames().isEmpty()
            ? fixed
            : new EveryStep(fixed, Math.max(1, horizon)));
  }

  /** A system with a clock gives it as its last state. */
  private static Transitions framed(Transitions drawn, Sampling sampling) {
    int readings = sampling.setting().stateDimension();
    Matrix states = Matrix.of(drawn.states());
    return sampling.framed(
        Transitions.withFailures(
                states.leading(readings), drawn.inputs(), Matrix.of(drawn.next()).leading(readings))
            .withEpisodeStarts(drawn.episodeStarts()),
        () -> states.column(readings));
  }

  /** States with a clock that is uniform over so many steps. */
  private record AtAnyStep(Distribution states, int steps) implements Distribution {
    @Override
    public int dimension() {
      return states.dimension() + 1;
    }

    @Override
    public Points draw(int count, RandomGenerator random) {
      return Matrix.of(states.draw(count, random))
          .beside(Matrix.column(random.ints(count, 0, steps).asDoubleStream().toArray()));
    }
  }

  /** Deals separate transitions out over the steps, so that they show all of a changing policy. */
  private record EveryStep(Policy policy, int horizon) implements Policy {
    @Override
    public double[] input(int step, double[] state) {
      return policy.input(step, state);
    }

    @Override
    public Points inputs(int step, Points states) {
      Matrix first = Matrix.row(policy.input(0, states.point(0)));
      return Matrix.generate(
          "the policy's input",
          states.count(),
          first.cols,
          i -> policy.input(i % horizon, states.point(i)));
    }
  }
}
