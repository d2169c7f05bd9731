package org.kreach.experiments.job;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.kreach.control.Clock;
import org.kreach.control.internal.question.Frame;
import org.kreach.core.StochasticSystem;
import org.kreach.core.Transitions;
import org.kreach.core.internal.logs.Episodes;
import org.kreach.core.internal.periods.Periods;
import org.kreach.core.internal.text.Require;
import org.kreach.data.internal.cells.ReadOptions;
import org.kreach.data.internal.logs.Dataset;
import org.kreach.data.internal.logs.LogKeys;
import org.kreach.data.internal.logs.LogReader;
import org.kreach.data.internal.logs.Origins;
import org.kreach.experiments.bindings.Plant;
import org.kreach.experiments.types.Setting;
import org.kreach.simulators.internal.batches.Dispatcher;
import org.kreach.simulators.internal.batches.EpisodicSimulator;
import org.kreach.simulators.internal.systems.ClockedSystem;
import org.kreach.simulators.internal.systems.NamedSystem;

/**
 * Where an experiment's transitions come from.
 *
 * @param system null unless its state can be set
 * @param episodes null unless the system is only reset and stepped
 * @param periods of the readings, as the system declares them
 * @param recorded the transitions, if they were read from files
 * @param setting for the other sections, which know nothing of a clock
 * @param stateNames with those of a clock or of cycles last
 */
public record Sampling(
    @Nullable StochasticSystem system,
    @Nullable DispatchedEpisodes episodes,
    double[] periods,
    @Nullable Dataset recorded,
    Setting setting,
    List<String> stateNames) {
  /** Empty if neither the system nor the data could be had, so that no size is known. */
  static Optional<Sampling> of(Sections sections, Source source) {
    Experiment experiment = sections.experiment();
    Setting blank = blank(experiment, source);
    sections.require("samples", "say where the transitions come from");
    Sampling plant = ofSystem(sections, blank);
    if (experiment.samples() instanceof LoggedSamples logs) {
      return Optional.ofNullable(sections.attempt("samples", () -> logs.read(logs.file())))
          .map(
              data -> {
                Setting setting =
                    blank.withNames(
                        data.stateNames().subList(0, Episodes.readings(data.transitions())),
                        data.inputNames(),
                        logs.reader());
                Sampling sampling =
                    plant == null
                        ? new Sampling(null, null, new double[0], data, setting, data.stateNames())
                        : new Sampling(
                                plant.system,
                                plant.episodes,
                                plant.periods,
                                data,
                                setting,
                                data.stateNames())
                            .withLoggedPeriods();
                Optional.ofNullable(plant)
                    .ifPresent(given -> sampling.checkAgainst(given, sections));
                return sampling;
              });
    }
    if (experiment.samples() != null) {
      sections.require("system", "samples are drawn from it");
    }
    return Optional.ofNullable(plant);
  }

  /** Of the system alone; null if there is none, or it has a fault. */
  static @Nullable Sampling ofSystem(Sections sections, Setting blank) {
    Plant plant = sections.create("system", sections.experiment().system(), blank);
    return plant == null ? null : sections.attempt("system", () -> from(plant, blank));
  }

  /** The log's angles wrap in the system's episodes too. */
  private Sampling withLoggedPeriods() {
    return episodes == null || episodes.stateDimension() != frame().readings()
        ? this
        : new Sampling(
            system,
            new DispatchedEpisodes(
                episodes.simulator(),
                episodes.dispatcher(),
                frame().periods().periods(),
                episodes.section()),
            periods,
            recorded,
            setting,
            stateNames);
  }

  private static Sampling from(Plant plant, Setting blank) {
    EpisodicSimulator episodic = plant.episodic();
    StochasticSystem system = plant.settable();
    List<String> states;
    List<String> inputs;
    if (episodic != null) {
      blank.dispatcher().connect(episodic);
      states =
          Stream.concat(episodic.stateNames().stream(), Stream.ofNullable(plant.clock())).toList();
      inputs = episodic.inputNames();
    } else if (system instanceof NamedSystem named) {
      states = named.stateNames();
      inputs = named.inputNames();
    } else {
      states = Dataset.numbered("x", plant.requireSettable().stateDimension());
      inputs = Dataset.numbered("u", plant.requireSettable().inputDimension());
    }
    String clock = system instanceof ClockedSystem ? states.get(states.size() - 1) : plant.clock();
    List<String> readings = states.subList(0, states.size() - (clock == null ? 0 : 1));
    double[] periods = plant.periodsOf(readings);
    LogReader reader = new LogReader(LogKeys.of(readings, inputs, clock), ReadOptions.DEFAULTS);
    return new Sampling(
        system,
        episodic == null
            ? null
            : new DispatchedEpisodes(episodic, blank.dispatcher(), periods, "policy"),
        periods,
        null,
        blank.withNames(readings, inputs, reader),
        states);
  }

  private void checkAgainst(Sampling given, Sections sections) {
    if (frame().added() > 1) {
      sections.check(
          "system",
          () ->
              Require.that(
                  false,
                  "a system has no phase to set, so it goes with a clock and not with cycles"));
      return;
    }
    sections.check(
        "system",
        () ->
            Require.that(
                given.hasClock() == hasClock(),
                "the system and the samples must both have a clock, or neither"));
    sections.check(
        "system",
        () ->
            Require.that(
                given.stateNames.size() == stateNames.size()
                    && given.inputNames().size() == inputNames().size(),
                "the system's numbers of states and inputs differ from the data's, which are %d and"
                    + " %d",
                stateNames.size(),
                inputNames().size()));
  }

  /** The setting before any size is known. */
  static Setting blank(Experiment experiment, Source source) {
    return Setting.blank(
        Objects.requireNonNullElse(experiment.seed(), 0L),
        source.folder(),
        source.commandsAllowed(),
        source::registry,
        new Dispatcher(source.cluster()));
  }

  List<String> inputNames() {
    return setting.inputNames();
  }

  boolean hasClock() {
    return stateNames.size() == setting.stateDimension() + 1;
  }

  /** Takes readings to the samples' states. */
  Frame frame() {
    return recorded != null
        ? Frame.of(recorded.transitions())
        : (hasClock() ? Frame.clocked(periods.length) : Frame.plain(periods.length))
            .wrapping(Periods.centred(periods));
  }

  /**
   * Drawn transitions, with the system's periods, and with a clock at these steps if it has one.
   */
  Transitions framed(Transitions readings, Supplier<double[]> steps) {
    Transitions wrapped =
        Periods.centred(periods).isEmpty() ? readings : readings.withPeriods(periods);
    return hasClock() ? wrapped.withClock(steps.get()) : wrapped;
  }

  /**
   * Drawn transitions, with what an outside simulator shows when it is probed for so many steps.
   */
  public Dataset dataset(Transitions drawn, int horizon) {
    int longest = Arrays.stream(Episodes.ages(drawn)).max().orElse(0) + 1;
    return new Dataset(
        drawn,
        stateNames,
        inputNames(),
        setting
            .dispatcher()
            .simulator()
            .map(outside -> outside.diagnose(drawn, Math.max(horizon, longest)))
            .orElse(List.of()),
        Origins.NONE);
  }

  /** The system as sets, starts and policies see it: it keeps any clock to itself. */
  StochasticSystem onReadings(StochasticSystem own) {
    return hasClock() ? Clock.system(own) : own;
  }

  Setting forInputs() {
    return setting.withDimension(inputNames().size());
  }
}
