package org.kreach.experiments.job;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;
import org.kreach.core.Distribution;
import org.kreach.core.Points;
import org.kreach.core.Policies;
import org.kreach.core.Policy;
import org.kreach.core.StochasticSystem;
import org.kreach.core.Transitions;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.core.internal.parallel.Parallel;
import org.kreach.core.internal.text.Require;
import org.kreach.data.internal.cells.ReadOptions;
import org.kreach.data.internal.logs.Dataset;
import org.kreach.data.internal.logs.LogKeys;
import org.kreach.data.internal.logs.LogReader;
import org.kreach.data.internal.logs.Origins;
import org.kreach.data.internal.rows.FileSet;
import org.kreach.dynamics.Sampler;
import org.kreach.experiments.types.PolicyTypes;
import org.kreach.experiments.types.Setting;
import org.kreach.simulators.internal.batches.Dispatcher;
import org.kreach.simulators.internal.systems.ClockedSystem;
import org.kreach.simulators.internal.systems.NamedSystem;

/**
 * Where an experiment's transitions come from.
 *
 * @param recorded the transitions, if they were read from files
 * @param setting for the other sections, which know nothing of a clock
 * @param stateNames with the clock last, if there is one
 */
record Sampling(
    @Nullable StochasticSystem system,
    @Nullable Dataset recorded,
    Setting setting,
    List<String> stateNames) {
  /** Empty if neither the system nor the data could be had, so that no size is known. */
  static Optional<Sampling> of(Sections sections, Source source) {
    Experiment experiment = sections.experiment();
    Setting blank = blank(experiment, source);
    sections.require("samples", "say where the transitions come from");
    StochasticSystem system = sections.create("system", experiment.system(), blank);
    Samples samples = experiment.samples();
    List<FileSet> files = samples == null ? null : samples.file();
    if (samples != null && files != null) {
      Dataset data =
          sections.attempt("samples", () -> samples.withClock(samples.reader().readSets(files)));
      if (data == null) {
        return Optional.empty();
      }
      sections.check(
          "system",
          () ->
              Require.that(
                  system == null || system instanceof ClockedSystem == (samples.clock() != null),
                  "the system and the samples must both have a clock, or neither"));
      sections.check(
          "system",
          () ->
              Require.that(
                  system == null
                      || (system.stateDimension() == data.stateNames().size()
                          && system.inputDimension() == data.inputNames().size()),
                  "the system's numbers of states and inputs differ from the data's, which are %d"
                      + " and %d",
                  data.stateNames().size(),
                  data.inputNames().size()));
      return Optional.of(
          new Sampling(
              system,
              data,
              blank.withNames(
                  own(data.stateNames(), samples.clock() != null),
                  data.inputNames(),
                  samples.reader()),
              data.stateNames()));
    }
    if (samples != null) {
      sections.require("system", "samples are drawn from it");
    }
    return Optional.ofNullable(system)
        .map(
            s -> {
              List<String> states =
                  s instanceof NamedSystem named
                      ? named.stateNames()
                      : Dataset.numbered("x", s.stateDimension());
              List<String> inputs =
                  s instanceof NamedSystem named
                      ? named.inputNames()
                      : Dataset.numbered("u", s.inputDimension());
              return new Sampling(
                  s,
                  null,
                  blank.withNames(
                      own(states, s instanceof ClockedSystem),
                      inputs,
                      new LogReader(LogKeys.of(states, inputs), ReadOptions.DEFAULTS)),
                  states);
            });
  }

  /** The setting before any size is known. */
  static Setting blank(Experiment experiment, Source source) {
    return new Setting(
        0,
        List.of(),
        Objects.requireNonNullElse(experiment.seed(), 0L),
        source.folder(),
        source.commandsAllowed(),
        source::registry,
        null,
        List.of(),
        new Dispatcher(source.cluster()));
  }

  private static List<String> own(List<String> states, boolean clocked) {
    return states.subList(0, states.size() - (clocked ? 1 : 0));
  }

  List<String> inputNames() {
    return setting.inputNames();
  }

  boolean hasClock() {
    return stateNames.size() > setting.stateDimension();
  }

  Setting forInputs() {
    List<String> inputNames = inputNames();
    return setting.withDimension(inputNames.size());
  }

  /**
   * The transitions, not yet drawn.
   *
   * @param driver chooses the inputs if the plan has none; null if there is no such policy
   */
  Supplier<Dataset> plan(Samples samples, @Nullable Policy driver, int horizon) {
    if (recorded != null) {
      return () -> recorded;
    }
    Dispatcher dispatcher = setting.dispatcher();
    StochasticSystem simulator = dispatcher.share(Objects.requireNonNull(system));
    int count = Objects.requireNonNull(samples.count());
    int length = Math.min(count, Objects.requireNonNullElse(samples.length(), 1));
    List<String> inputNames = inputNames();
    Distribution own = Objects.requireNonNull(samples.states()).create(setting);
    Distribution states = hasClock() ? new AtAnyStep(own, Math.max(1, horizon - length + 1)) : own;
    Sampler sampler;
    if (inputNames.isEmpty()) {
      sampler = Sampler.of(simulator, states, Policies.none());
    } else if (samples.inputs() != null) {
      sampler = Sampler.of(simulator, states, samples.inputs().create(forInputs()));
    } else if (driver instanceof PolicyTypes.Maximize maximize && maximize.candidates() != null) {
      sampler = Sampler.of(simulator, states, new AnyOf(Matrix.of(maximize.candidates())));
    } else {
      Require.that(
          driver != null && !(driver instanceof PolicyTypes.Instruction),
          "needs the key 'inputs', or a fixed policy to take them from");
      sampler =
          Sampler.of(
              simulator,
              states,
              length > 1
                  ? Objects.requireNonNull(driver)
                  : new EveryStep(Objects.requireNonNull(driver), Math.max(1, horizon)));
    }
    Require.memory(
        count + " samples",
        16.0 * count * (2.0 * setting.stateDimension() + inputNames.size()),
        "lower count");
    return () -> {
      Transitions drawn =
          dispatcher.stage(
              "sampling",
              count,
              () ->
                  sampler.trajectories(Parallel.tileCount(count, length), length, setting.seed()));
      return new Dataset(
          drawn.count() <= count ? drawn : drawn.select(Vectors.range(count)),
          stateNames,
          inputNames,
          dispatcher
              .simulator()
              .map(outside -> outside.diagnose(drawn, Math.max(horizon, length)))
              .orElse(List.of()),
          Origins.NONE);
    };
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

  /** Uniform over a list of points. */
  private record AnyOf(Matrix points) implements Distribution {
    @Override
    public int dimension() {
      return points.cols;
    }

    @Override
    public Points draw(int count, RandomGenerator random) {
      return points.select(random.ints(count, 0, points.rows).toArray());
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
