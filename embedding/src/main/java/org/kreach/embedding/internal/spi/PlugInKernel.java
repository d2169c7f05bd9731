package org.kreach.embedding.internal.spi;

import java.util.Optional;
import java.util.function.BinaryOperator;
import org.kreach.core.AdditiveSystem;
import org.kreach.core.StochasticSystem;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.embedding.Embedding;
import org.kreach.embedding.Expectation;
import org.kreach.embedding.ResidualEmbedding;
import org.kreach.embedding.StateFunction;

/** An embedding that is not built in, seen through the public interfaces that it implements. */
record PlugInKernel(Embedding embedding) implements TransitionKernel {
  @Override
  public Expectation expect(StateFunction function, int atoms) {
    return embedding.expect(function);
  }

  @Override
  public Optional<StochasticSystem> simulator() {
    return embedding instanceof StochasticSystem system ? Optional.of(system) : Optional.empty();
  }

  @Override
  public Optional<BinaryOperator<Matrix>> means() {
    if (embedding instanceof ResidualEmbedding residual) {
      return Optional.of((states, inputs) -> Matrix.of(residual.mean(states, inputs)));
    }
    return shift(256)
        .map(
            shift ->
                (states, inputs) -> {
                  Matrix centers = shift.centers().apply(states, inputs).centers().get(0);
                  double[] offset = shift.atoms().mean();
                  return Matrix.fill(
                      centers.rows, centers.cols, (i, j) -> centers.get(i, j) + offset[j]);
                });
  }

  @Override
  public int sampleCount() {
    return embedding.samples().count();
  }

  @Override
  public Optional<Shift> shift(int atoms) {
    return embedding instanceof AdditiveSystem system
        ? Optional.of(Shift.of(system, atoms))
        : Optional.empty();
  }
}
