package org.kreach.simulators.internal.systems;

import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;
import org.kreach.core.Points;
import org.kreach.core.internal.carry.RestartProbe;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;

/** A system whose last input is the step, as one whose last state counts the steps. */
public record ClockedSystem(NamedSystem inner) implements BatchSystem, RestartProbe {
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
    return tick(states, inputs, (own, timed) -> inner.step(own, timed, random));
  }

  @Override
  public void requireSameUnbroken(Consumer<Recorder> runs) {
    RestartProbe.of(inner).requireSameUnbroken(recorder -> runs.accept(clocked(recorder)));
  }

  private static Recorder clocked(Recorder recorder) {
    return (runs, states, inputs, random) ->
        tick(states, inputs, (own, timed) -> recorder.step(runs, own, timed, random));
  }

  private static Matrix tick(
      Points states, Points inputs, BiFunction<Matrix, Matrix, Points> step) {
    Matrix all = Matrix.of(states);
    double[] steps = all.column(all.cols - 1);
    Points next =
        step.apply(
            all.columns(Vectors.range(all.cols - 1)),
            Matrix.of(inputs).beside(Matrix.column(steps)));
    return Matrix.of(next).beside(Matrix.column(Vectors.of(steps.length, i -> steps[i] + 1)));
  }
}
