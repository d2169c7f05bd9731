package org.kreach.simulators.internal.fmu;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;
import org.kreach.core.Distribution;
import org.kreach.io.internal.formats.Node;

/**
 * What the user says about an FMU.
 *
 * @param states left out, the description's continuous states
 * @param inputs left out, its inputs that are neither parameters nor disturbances
 * @param inputNoise for so many inputs
 * @param startValues for a state, the variable that sets its start value
 * @param clocked whether step k begins k sampling times after the FMU's start time
 * @param finalEvent whether a time event at a step's end belongs to that step
 */
public record FmuSettings(
    Path file,
    @Nullable InterfaceType mode,
    double samplingTime,
    @Nullable List<String> states,
    @Nullable List<String> inputs,
    IntFunction<Distribution> inputNoise,
    Map<String, Distribution> disturbances,
    Map<String, Node> parameters,
    Map<String, String> startValues,
    boolean clocked,
    boolean finalEvent,
    int workers,
    @Nullable Integer batch) {}
