package org.kreach.experiments.job;

import java.util.List;
import java.util.Objects;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;
import org.kreach.control.Goal;
import org.kreach.core.Distribution;
import org.kreach.core.Points;
import org.kreach.core.Policies;
import org.kreach.core.Policy;
import org.kreach.core.StochasticSystem;
import org.kreach.core.Transitions;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.core.internal.logs.Empirical;
import org.kreach.core.internal.parallel.Parallel;
import org.kreach.core.internal.text.Require;
import org.kreach.data.internal.logs.Dataset;
import org.kreach.data.internal.logs.Origins;
import org.kreach.dynamics.Sampler;
import org.kreach.experiments.Doc;
import org.kreach.experiments.Spec;
import org.kreach.experiments.config.Mismatch;
import org.kreach.experiments.types.PolicyTypes;
import org.kreach.experiments.types.Setting;
import org.kreach.simulators.internal.batches.Dispatcher;

/** A plan for drawing transitions from the system. */
@Mismatch(
    "state, input, next and the other keys for reading need a file; to draw, use states and inputs")
record DrawnSamples(
    @Doc("transitions to draw") int count,
    @Doc("where to draw states") Spec<Distribution> states,
    @Doc("where to draw inputs; left out, the policy's") @Nullable Spec<Distribution> inputs,
    @Doc("drives the sampling, in place of inputs") @Nullable Spec<Goal> policy,
    @Doc("transitions per trajectory; left out, 1") @Nullable Integer length)
    implements Samples {
  DrawnSamples {
    Require.that(inputs == null || policy == null, "give inputs or policy, not both");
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
    Dispatcher dispatcher = setting.dispatcher();
    int steps = Math.min(count, Objects.requireNonNullElse(length, 1));
    Sampler sampler = sampler(sampling, driver, horizon, steps);
    Require.memory(
        count + " samples",
        16.0 * count * (2.0 * setting.stateDimension() + sampling.inputNames().size()),
        "lower count");
    return new SamplePlan(
        count,
        policy != null && driver instanceof Goal.Given given ? given.policy() : null,
        () -> {
          Transitions drawn =
              dispatcher.stage(
                  "sampling",
                  count,
                  () ->
                      sampler.trajectories(
                          Parallel.tileCount(count, steps), steps, setting.seed()));
          return new Dataset(
              timed(drawn.count() <= count ? drawn : drawn.select(Vectors.range(count)), sampling),
              sampling.stateNames(),
              sampling.inputNames(),
              dispatcher
                  .simulator()
                  .map(outside -> outside.diagnose(drawn, Math.max(horizon, steps)))
                  .orElse(List.of()),
              Origins.NONE);
        });
  }

  private Sampler sampler(Sampling sampling, @Nullable Goal driver, int horizon, int steps) {
    StochasticSystem system =
        sampling.setting().dispatcher().share(Objects.requireNonNull(sampling.system()));
    Distribution own = states.create(sampling.setting());
    Distribution starts =
        sampling.hasClock() ? new AtAnyStep(own, Math.max(1, horizon - steps + 1)) : own;
    if (sampling.inputNames().isEmpty()) {
      return Sampler.of(system, starts, Policies.none());
    } else if (inputs != null) {
      return Sampler.of(system, starts, inputs.create(sampling.forInputs()));
    } else if (driver instanceof Goal.Planned planned
        && planned.inputs().candidates().isPresent()) {
      return Sampler.of(
          system, starts, new Empirical(Matrix.of(planned.inputs().candidates().get())));
    } else if (driver instanceof Goal.Given given && !given.equals(PolicyTypes.RECORDED)) {
      Policy fixed = sampling.frame().policy(given.policy());
      return Sampler.of(
          system, starts, steps > 1 ? fixed : new EveryStep(fixed, Math.max(1, horizon)));
    }
    throw new IllegalArgumentException(
        "needs the key 'inputs', or a fixed policy to take them from");
  }

  /** A system with a clock gives it as its last state. */
  private static Transitions timed(Transitions drawn, Sampling sampling) {
    int readings = sampling.setting().stateDimension();
    Matrix states = Matrix.of(drawn.states());
    return !sampling.hasClock()
        ? drawn
        : Transitions.withFailures(
                states.leading(readings), drawn.inputs(), Matrix.of(drawn.next()).leading(readings))
            .withEpisodeStarts(drawn.episodeStarts())
            .withClock(states.column(readings));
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
