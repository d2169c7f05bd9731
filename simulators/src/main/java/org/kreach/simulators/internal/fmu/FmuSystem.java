package org.kreach.simulators.internal.fmu;

import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.kreach.core.Distribution;
import org.kreach.core.Points;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.core.internal.text.Require;
import org.kreach.simulators.internal.systems.BatchSystem;

/**
 * An FMU with its noise, which is drawn here so that no worker's order matters.
 *
 * @param clock the name of a last input that is the step, if there is one
 */
public record FmuSystem(
    Fmu fmu,
    Distribution inputNoise,
    List<Distribution> disturbances,
    Distribution noise,
    @Nullable String clock)
    implements BatchSystem {
  public FmuSystem {
    Require.that(
        noise.isRandom()
            && inputNoise.isRandom()
            && disturbances.stream().allMatch(Distribution::isRandom),
        "noise must be random; grid and sobol are sampling plans");
  }

  @Override
  public List<String> stateNames() {
    return fmu.stateNames();
  }

  @Override
  public List<String> inputNames() {
    return Stream.concat(fmu.inputNames().stream(), Stream.ofNullable(clock)).toList();
  }

  @Override
  public Points step(Points states, Points inputs, RandomGenerator random) {
    Matrix given = Matrix.of(inputs);
    Require.size("the state", states.dimension(), stateDimension());
    Require.size("the input", given.cols, inputDimension());
    int own = given.cols - (clock == null ? 0 : 1);
    Matrix held = given.columns(Vectors.range(own)).copy();
    if (own > 0) {
      Vectors.addScaled(held.data, 1, Matrix.of(inputNoise.draw(given.rows, random)).data);
    }
    for (Distribution disturbance : disturbances) {
      held = held.beside(Matrix.of(disturbance.draw(given.rows, random)));
    }
    Matrix next =
        fmu.advance(
            Matrix.of(states), held, clock == null ? new double[given.rows] : given.column(own));
    Vectors.addScaled(next.data, 1, Matrix.of(noise.draw(given.rows, random)).data);
    return next;
  }
}
