package org.kreach.simulators.internal.fmu;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;
import org.kreach.core.Distribution;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;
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
    @Nullable Integer batch) {
  /** What is held over a step: the inputs with their noise, and then the disturbances. */
  Matrix held(Matrix given, Distribution noise, RandomGenerator random) {
    Matrix held = given.copy();
    if (held.cols > 0) {
      Vectors.addScaled(held.data, 1, Matrix.of(noise.draw(held.rows, random)).data);
    }
    for (Distribution disturbance : disturbances.values()) {
      held = held.beside(Matrix.of(disturbance.draw(held.rows, random)));
    }
    return held;
  }
}
