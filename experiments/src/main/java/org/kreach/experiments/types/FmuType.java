package org.kreach.experiments.types;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.kreach.core.Distribution;
import org.kreach.core.StochasticSystem;
import org.kreach.core.internal.parallel.Parallel;
import org.kreach.core.internal.text.Require;
import org.kreach.experiments.Context;
import org.kreach.experiments.Default;
import org.kreach.experiments.Doc;
import org.kreach.experiments.Spec;
import org.kreach.io.internal.formats.Node;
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
    @Doc("variables or entries of arrays; left out, the continuous states")
        @Nullable List<String> states,
    @Doc("left out, the FMU's inputs that no other key names") @Nullable List<String> inputs,
    @Doc("numbers, lists, flags or text, by name") @Default("{}") Map<String, Node> parameters,
    @Doc(SystemTypes.NOISE) @Default("none") Spec<Distribution> noise,
    @Doc("added to the inputs, and held over the step") @Default("none")
        Spec<Distribution> inputNoise,
    @Doc("further inputs or parameters, drawn once per step") @Default("{}")
        Map<String, Spec<Distribution>> disturbances,
    @Doc("left out, model-exchange if the FMU offers it") @Nullable InterfaceType mode,
    @Doc("for a state that cannot be set, the parameter that is its start value") @Default("{}")
        Map<String, String> startValues,
    @Doc("a name for the step, if the FMU changes with time") @Nullable String clock,
    @Doc(
            "false leaves a time event at a step's end to the next, for an FMU that also ticks as"
                + " it starts")
        @Default("true")
        boolean finalEvent,
    @Doc("instances that run side by side; left out, one per thread") @Nullable Integer workers,
    @Doc(ProcessType.BATCH) @Nullable Integer batch)
    implements Spec<StochasticSystem> {
  @Override
  public StochasticSystem create(Context context) {
    Setting setting = Setting.of(context);
    Require.that(
        setting.commandsAllowed(),
        "this experiment would run the native code in %s; if you trust it, pass --allow-commands",
        file);
    Require.that(batch == null || batch >= 1, "batch must be at least 1");
    Map<String, Distribution> random = new LinkedHashMap<>();
    disturbances.forEach((name, spec) -> random.put(name, spec.create(context.withDimension(1))));
    Fmu fmu =
        new Fmu(
            new FmuSettings(
                file,
                mode,
                Require.positive("sampling-time", samplingTime),
                states,
                inputs,
                size -> SystemTypes.noise(inputNoise, context, size),
                random,
                parameters,
                startValues,
                clock != null,
                finalEvent,
                Objects.requireNonNullElseGet(workers, Parallel::threads),
                batch),
            setting.dispatcher());
    setting.dispatcher().connect(fmu);
    Require.that(
        clock == null || !(fmu.stateNames().contains(clock) || fmu.inputNames().contains(clock)),
        "clock: '%s' is a state or an input already",
        clock);
    FmuSystem system =
        new FmuSystem(fmu, SystemTypes.noise(noise, context, fmu.stateNames().size()), clock);
    return clock == null ? system : new ClockedSystem(system);
  }
}
