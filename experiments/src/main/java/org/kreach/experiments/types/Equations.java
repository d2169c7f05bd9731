package org.kreach.experiments.types;

import java.util.List;
import java.util.function.BinaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;
import org.kreach.core.AdditiveSystem;
import org.kreach.core.Distribution;
import org.kreach.core.Points;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.core.internal.text.Require;
import org.kreach.dynamics.Systems;
import org.kreach.simulators.internal.systems.BatchSystem;
import org.kreach.simulators.internal.systems.NamedSystem;

/** Systems from compiled formulas, whose variables are the states, inputs and disturbances. */
final class Equations {
  private Equations() {}

  /** With a sampling time the formulas are derivatives; without, next values. */
  static NamedSystem of(
      List<String> states,
      List<String> inputs,
      List<ToDoubleFunction<double[]>> formulas,
      @Nullable Double samplingTime,
      List<Distribution> disturbances,
      Distribution noise) {
    Require.that(
        noise.isRandom() && disturbances.stream().allMatch(Distribution::isRandom),
        "noise must be random; grid and sobol are sampling plans");
    Systems.VectorField field =
        (x, held) -> {
          double[] variables = Vectors.concat(x, held);
          return Vectors.of(x.length, i -> formulas.get(i).applyAsDouble(variables));
        };
    BinaryOperator<double[]> map =
        samplingTime == null
            ? field::derivative
            : Systems.continuous(
                    states.size(), inputs.size() + disturbances.size(), field, samplingTime, noise)
                ::drift;
    return disturbances.isEmpty()
        ? new Additive(states, inputs, map, noise)
        : new Disturbed(new Additive(states, inputs, map, noise), disturbances);
  }

  private record Additive(
      List<String> stateNames,
      List<String> inputNames,
      BinaryOperator<double[]> map,
      Distribution noise)
      implements NamedSystem, AdditiveSystem {
    @Override
    public double[] drift(double[] state, double[] input) {
      return map.apply(state, input);
    }
  }

  /** Disturbances are handed to the formulas as further inputs. */
  private record Disturbed(Additive inner, List<Distribution> disturbances) implements BatchSystem {
    @Override
    public List<String> stateNames() {
      return inner.stateNames;
    }

    @Override
    public List<String> inputNames() {
      return inner.inputNames;
    }

    @Override
    public Points step(Points states, Points inputs, RandomGenerator random) {
      Matrix held = Matrix.of(inputs);
      for (Distribution disturbance : disturbances) {
        held = held.beside(Matrix.of(disturbance.draw(held.rows, random)));
      }
      return inner.step(states, held, random);
    }
  }
}
