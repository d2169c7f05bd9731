package org.kreach.dynamics;

import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.random.RandomGenerator;
import org.hipparchus.special.Erf;
import org.kreach.core.Distribution;
import org.kreach.core.Points;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.text.Require;

/** Coordinates drawn independently from one distribution on the line. */
record Independent(
    int dimension,
    ToDoubleFunction<RandomGenerator> sampler,
    DoubleUnaryOperator quantile,
    boolean isStandardNormal)
    implements Distribution {
  Independent {
    Require.atLeast("dimension", dimension, 1);
  }

  static Independent standardNormal(int dimension) {
    return new Independent(
        dimension, RandomGenerator::nextGaussian, p -> Math.sqrt(2) * Erf.erfInv(2 * p - 1), true);
  }

  @Override
  public Points draw(int count, RandomGenerator random) {
    return Matrix.fill(count, dimension, (i, j) -> sampler.applyAsDouble(random));
  }

  /** Sobol points through the quantile function: the error falls nearly as 1 / count. */
  @Override
  public Points quadrature(int count) {
    if (dimension > Designs.Sobol.MAX_DIMENSION) {
      return Distribution.super.quadrature(count);
    }
    Matrix levels = new Designs.Sobol(dimension).unshifted(count);
    double halfCell = 0.25 / Integer.highestOneBit(Math.max(1, count - 1));
    return Matrix.fill(
        count, dimension, (i, j) -> quantile.applyAsDouble(levels.get(i, j) + halfCell));
  }

  @Override
  public Optional<GaussianMoments> gaussianMoments() {
    return isStandardNormal
        ? Optional.of(
            new GaussianMoments(new double[dimension], Matrix.identity(dimension).toArray()))
        : Optional.empty();
  }
}
