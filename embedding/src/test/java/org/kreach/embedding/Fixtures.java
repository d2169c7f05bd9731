package org.kreach.embedding;

import java.util.SplittableRandom;
import java.util.function.BiFunction;
import java.util.function.ToDoubleFunction;
import java.util.random.RandomGenerator;
import org.kreach.core.Points;
import org.kreach.core.Transitions;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;

/** Samples for tests. */
final class Fixtures {
  private Fixtures() {}

  static double[] at(double... values) {
    return values;
  }

  static Points noInputs(Points states) {
    return new Matrix(states.count(), 0);
  }

  /** States uniform on [-1, 1] in each coordinate. */
  static Transitions draw(
      int count, int dimension, long seed, BiFunction<double[], RandomGenerator, double[]> step) {
    RandomGenerator random = new SplittableRandom(seed);
    Matrix states = Matrix.fill(count, dimension, (i, j) -> random.nextDouble(-1, 1));
    return Transitions.of(
        states,
        Matrix.generate("a state", count, dimension, i -> step.apply(states.point(i), random)));
  }

  static double expectation(Embedding embedding, StateFunction function, double... state) {
    return embedding.expect(function).at(Matrix.row(state), new Matrix(1, 0))[0];
  }

  /** The root-mean-square error of one coordinate's predicted mean, at fresh states. */
  static double meanError(
      ResidualEmbedding embedding, int output, ToDoubleFunction<double[]> truth) {
    Points states = draw(1000, embedding.stateDimension(), -1, (x, random) -> x).states();
    Points means = embedding.mean(states, noInputs(states));
    return Math.sqrt(
        Vectors.mean(
            Vectors.of(
                states.count(),
                i -> Math.pow(means.get(i, output) - truth.applyAsDouble(states.point(i)), 2))));
  }
}
