package org.kreach.experiments.job;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.kreach.control.Clock;
import org.kreach.control.internal.question.Frame;
import org.kreach.core.StochasticSystem;
import org.kreach.core.internal.logs.Episodes;
import org.kreach.core.internal.text.Require;
import org.kreach.data.internal.cells.ReadOptions;
import org.kreach.data.internal.logs.Dataset;
import org.kreach.data.internal.logs.LogKeys;
import org.kreach.data.internal.logs.LogReader;
import org.kreach.experiments.types.Setting;
import org.kreach.simulators.internal.batches.Dispatcher;
import org.kreach.simulators.internal.systems.ClockedSystem;
import org.kreach.simulators.internal.systems.NamedSystem;

/**
 * Where an experiment's transitions come from.
 *
 * @param recorded the transitions, if they were read from files
 * @param setting for the other sections, which know nothing of a clock
 * @param stateNames with those of a clock or of cycles last
 */
public record Sampling(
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
    if (experiment.samples() instanceof LoggedSamples logs) {
      return Optional.ofNullable(sections.attempt("samples", () -> logs.read(logs.file())))
          .map(
              data -> {
                Setting setting =
                    blank.withNames(
                        data.stateNames().subList(0, Episodes.readings(data.transitions())),
                        data.inputNames(),
                        logs.reader());
                Sampling sampling = new Sampling(system, data, setting, data.stateNames());
                Optional.ofNullable(system)
                    .ifPresent(given -> sampling.checkAgainst(given, sections));
                return sampling;
              });
    }
    if (experiment.samples() != null) {
      sections.require("system", "samples are drawn from it");
    }
    return Optional.ofNullable(system).map(given -> from(given, blank));
  }

  private static Sampling from(StochasticSystem system, Setting blank) {
    List<String> states = Dataset.numbered("x", system.stateDimension());
    List<String> inputs = Dataset.numbered("u", system.inputDimension());
    if (system instanceof NamedSystem named) {
      states = named.stateNames();
      inputs = named.inputNames();
    }
    List<String> readings =
        states.subList(0, states.size() - (system instanceof ClockedSystem ? 1 : 0));
    String clock = readings.size() < states.size() ? states.get(readings.size()) : null;
    LogReader reader = new LogReader(LogKeys.of(readings, inputs, clock), ReadOptions.DEFAULTS);
    return new Sampling(system, null, blank.withNames(readings, inputs, reader), states);
  }

  private void checkAgainst(StochasticSystem given, Sections sections) {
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
                given instanceof ClockedSystem == hasClock(),
                "the system and the samples must both have a clock, or neither"));
    sections.check(
        "system",
        () ->
            Require.that(
                given.stateDimension() == stateNames.size()
                    && given.inputDimension() == inputNames().size(),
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
        : hasClock()
            ? Frame.clocked(setting.stateDimension())
            : Frame.plain(setting.stateDimension());
  }

  /** The system as sets, starts and policies see it: it keeps any clock to itself. */
  StochasticSystem onReadings(StochasticSystem own) {
    return hasClock() ? Clock.system(own) : own;
  }

  Setting forInputs() {
    return setting.withDimension(inputNames().size());
  }
}
