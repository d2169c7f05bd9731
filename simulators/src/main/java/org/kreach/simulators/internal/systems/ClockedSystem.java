package org.kreach.simulators.internal.systems;

import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;
import org.kreach.core.Points;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;

/** A system whose last input is the step, as one whose last state counts the steps. */
public record ClockedSystem(NamedSystem inner) implements BatchSystem {
  @Override
  public List<String> stateNames() {
    return Stream.concat(
            inner.stateNames().stream(), Stream.of(inner.inputNames().get(inputDimension())))
        .toList();
  }

  @Override
  public List<String> inputNames() {
    return inner.inputNames().subList(0, inner.inputDimension() - 1);
  }

  @Override
  public Points step(Points states, Points inputs, RandomGenerator random) {
    Matrix all = Matrix.of(states);
    double[] steps = all.column(all.cols - 1);
    Points next =
        inner.step(
            all.columns(Vectors.range(all.cols - 1)),
            Matrix.of(inputs).beside(Matrix.column(steps)),
            random);
    return Matrix.of(next).beside(Matrix.column(Vectors.of(steps.length, i -> steps[i] + 1)));
  }
}
