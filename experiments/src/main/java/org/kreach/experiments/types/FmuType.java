package org.kreach.experiments.types;

import com.google.inject.util.Types;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.kreach.core.Distribution;
import org.kreach.core.internal.parallel.Parallel;
import org.kreach.core.internal.text.Require;
import org.kreach.experiments.Context;
import org.kreach.experiments.Default;
import org.kreach.experiments.Doc;
import org.kreach.experiments.Spec;
import org.kreach.experiments.bindings.Plant;
import org.kreach.experiments.config.Placed;
import org.kreach.experiments.config.RecordBinder;
import org.kreach.io.internal.files.BadInput;
import org.kreach.io.internal.formats.Json;
import org.kreach.io.internal.formats.Node;
import org.kreach.simulators.internal.fmu.EpisodicFmu;
import org.kreach.simulators.internal.fmu.Fmu;
import org.kreach.simulators.internal.fmu.FmuSettings;
import org.kreach.simulators.internal.fmu.FmuSystem;
import org.kreach.simulators.internal.fmu.InterfaceType;
import org.kreach.simulators.internal.systems.ClockedSystem;

/** A Functional Mock-up Unit. */
@Doc("an FMU of FMI 2 or 3, as Simulink and Modelica tools export; needs --allow-commands")
record FmuType(
    Path file,
    @Doc("in the FMU's unit of time") double samplingTime,
    @Doc(Protocol.DOC) @Nullable Protocol protocol,
    @Doc(Protocol.PERIOD) @Nullable Map<String, Double> period,
    @Doc(
            "variables or entries of arrays; left out, the continuous states, or for episodes the"
                + " outputs")
        @Nullable List<String> states,
    @Doc("left out, the FMU's inputs that no other key names") @Nullable List<String> inputs,
    @Doc(
            "numbers, lists, flags or text, by name; for episodes also distributions, drawn once"
                + " for each")
        @Default("{}")
        Map<String, Node> parameters,
    @Doc(SystemTypes.NOISE + "; for episodes, to the readings alone") @Default("none")
        Spec<Distribution> noise,
    @Doc("added to the inputs, and held over the step") @Default("none")
        Spec<Distribution> inputNoise,
    @Doc("further inputs or parameters, drawn once per step") @Default("{}")
        Map<String, Spec<Distribution>> disturbances,
    @Doc("left out, model-exchange if the FMU offers it, or for episodes co-simulation")
        @Nullable InterfaceType mode,
    @Doc("for a state that cannot be set, the parameter that is its start value") @Default("{}")
        Map<String, String> startValues,
    @Doc("a name for the step, if the FMU changes with time") @Nullable String clock,
    @Doc(
            "false leaves a time event at a step's end to the next, for an FMU that also ticks as"
                + " it starts")
        @Default("true")
        boolean finalEvent,
    @Doc("instances that run side by side; left out, one per thread") @Nullable Integer workers,
    @Doc("for episodes, seconds for one reset or step; left out, 60") @Nullable Double timeout,
    @Doc(ProcessType.BATCH) @Nullable Integer batch)
    implements Spec<Plant> {
  @Override
  public Plant create(Context context) {
    Setting setting = Setting.of(context);
    Require.that(
        setting.commandsAllowed(),
        "this experiment would run the native code in %s; if you trust it, pass --allow-commands",
        file);
    Require.that(batch == null || batch >= 1, "batch must be at least 1");
    Map<String, Double> periods = Objects.requireNonNullElse(period, Map.of());
    if (protocol == Protocol.EPISODES) {
      EpisodicFmu fmu = episodic(setting);
      requireFreeClock(fmu.stateNames(), fmu.inputNames());
      return new Plant(null, fmu, periods, clock);
    }
    Require.that(timeout == null, "timeout is for protocol: episodes");
    Require.that(
        parameters.values().stream().noneMatch(Node.Mapping.class::isInstance),
        "parameters are drawn only with protocol: episodes; to draw one at each step, list it under"
            + " disturbances");
    Fmu fmu = new Fmu(settings(context, parameters), setting.dispatcher());
    setting.dispatcher().connect(fmu);
    requireFreeClock(fmu.stateNames(), fmu.inputNames());
    FmuSystem system =
        new FmuSystem(fmu, SystemTypes.noise(noise, context, fmu.stateNames().size()), clock);
    return Plant.settable(clock == null ? system : new ClockedSystem(system), periods);
  }

  private void requireFreeClock(List<String> readings, List<String> applied) {
    Require.that(
        clock == null || !(readings.contains(clock) || applied.contains(clock)),
        "clock: '%s' is a state or an input already",
        clock);
  }

  private FmuSettings settings(Context context, Map<String, Node> fixed) {
    Map<String, Distribution> random = new LinkedHashMap<>();
    disturbances.forEach((name, spec) -> random.put(name, spec.create(context.withDimension(1))));
    return new FmuSettings(
        file,
        mode,
        Require.positive("sampling-time", samplingTime),
        states,
        inputs,
        size -> SystemTypes.noise(inputNoise, context, size),
        random,
        fixed,
        startValues,
        clock != null,
        finalEvent,
        Objects.requireNonNullElseGet(workers, Parallel::threads),
        batch);
  }

  private EpisodicFmu episodic(Setting setting) {
    Require.that(batch == null, Protocol.NO_BATCH);
    Require.that(
        startValues.isEmpty(),
        "start-values is for protocol: transitions; draw an episode's start under parameters");
    Map<String, Node> fixed = new LinkedHashMap<>();
    Map<String, Spec<?>> specs = new LinkedHashMap<>();
    parameters.forEach(
        (name, node) -> {
          if (node instanceof Node.Mapping) {
            specs.put(name, distribution(node, setting));
          } else {
            fixed.put(name, node);
          }
        });
    Map<String, Distribution> drawn = new LinkedHashMap<>();
    specs.forEach(
        (name, spec) -> drawn.put(name, (Distribution) spec.create(setting.withDimension(1))));
    String identity =
        Json.compact(
            Stream.of(List.of(noise, inputNoise), disturbances.values(), specs.values())
                .flatMap(Collection::stream)
                .map(spec -> ((Placed<?>) spec).resolved())
                .toList());
    return new EpisodicFmu(
        settings(setting, fixed),
        new EpisodicFmu.Randomness(
            drawn, size -> SystemTypes.noise(noise, setting, size), identity),
        Require.positive("timeout", Objects.requireNonNullElse(timeout, 60.0)));
  }

  private static Spec<?> distribution(Node node, Setting setting) {
    List<String> problems = new ArrayList<>();
    RecordBinder.Bound bound =
        new RecordBinder(setting.registry().get(), setting.folder(), problems)
            .bind(Types.newParameterizedType(Spec.class, Distribution.class), node);
    if (bound == null) {
      throw new BadInput(problems);
    }
    return (Spec<?>) bound.value();
  }
}
