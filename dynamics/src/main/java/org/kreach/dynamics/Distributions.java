package org.kreach.dynamics;

import java.util.Arrays;
import java.util.Optional;
import java.util.random.RandomGenerator;
import org.hipparchus.distribution.continuous.BetaDistribution;
import org.hipparchus.distribution.continuous.TDistribution;
import org.hipparchus.random.JDKRandomGenerator;
import org.hipparchus.random.RandomDataGenerator;
import org.kreach.core.Distribution;
import org.kreach.core.Points;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.core.internal.text.Require;

/** Noise distributions and sampling plans. */
public final class Distributions {
  private Distributions() {}

  /** Always the zero vector: no noise. */
  public static Distribution zero(int dimension) {
    return gaussianOfStd(new double[dimension], new double[dimension]);
  }

  /** Independent zero-mean Gaussian coordinates of one variance. */
  public static Distribution gaussianOfVariance(int dimension, double variance) {
    double std = Math.sqrt(Require.nonNegative("variance", variance));
    return gaussianOfStd(new double[dimension], Vectors.filled(dimension, std));
  }

  /** Independent Gaussian coordinates. A standard deviation may be zero. */
  public static Distribution gaussianOfStd(double[] mean, double[] std) {
    Require.size("std", std.length, mean.length);
    Arrays.stream(std).forEach(value -> Require.nonNegative("std", value));
    return scaled(Independent.standardNormal(mean.length), mean, std);
  }

  /** The covariance may be singular. */
  public static Distribution gaussianOfCovariance(double[] mean, double[][] covariance) {
    return CorrelatedGaussian.of(mean, covariance);
  }

  public static Distribution uniform(double[] lower, double[] upper) {
    return inBox(
        new Independent(lower.length, RandomGenerator::nextDouble, p -> p, false), lower, upper);
  }

  /** Independent Beta(alpha, beta) coordinates on [0, 1]. */
  public static Distribution beta(int dimension, double alpha, double beta) {
    Require.positive("alpha", alpha);
    Require.positive("beta", beta);
    return new Independent(
        dimension,
        random -> variates(random).nextBeta(alpha, beta),
        new BetaDistribution(alpha, beta)::inverseCumulativeProbability,
        false);
  }

  /** Independent exponential coordinates with mean 1 / rate. */
  public static Distribution exponential(int dimension, double rate) {
    Require.positive("rate", rate);
    return new Independent(
        dimension, random -> random.nextExponential() / rate, p -> -Math.log1p(-p) / rate, false);
  }

  /** Independent standard Student t coordinates. */
  public static Distribution studentT(int dimension, double degreesOfFreedom) {
    double nu = Require.positive("degrees of freedom", degreesOfFreedom);
    return new Independent(
        dimension,
        random -> random.nextGaussian() / Math.sqrt(variates(random).nextGamma(nu / 2, 2 / nu)),
        new TDistribution(nu)::inverseCumulativeProbability,
        false);
  }

  /** shift + scale * w in each coordinate. */
  public static Distribution scaled(Distribution base, double[] shift, double[] scale) {
    Require.size("shift", shift.length, base.dimension());
    Require.size("scale", scale.length, base.dimension());
    Require.finite("shift", shift);
    Require.finite("scale", scale);
    return new Scaled(base, shift.clone(), scale.clone());
  }

  /** Sobol points under a random shift. */
  public static Distribution sobol(double[] lower, double[] upper) {
    return inBox(new Designs.Sobol(lower.length), lower, upper);
  }

  /**
   * The finest grid with equally many points on each axis that fits in the count asked for. Points
   * left over repeat nodes chosen at random.
   */
  public static Distribution grid(double[] lower, double[] upper) {
    Require.bounds(lower, upper);
    return new Designs.Grid(lower.clone(), upper.clone());
  }

  private static RandomDataGenerator variates(RandomGenerator random) {
    return RandomDataGenerator.of(new JDKRandomGenerator(random.nextLong()));
  }

  private static Distribution inBox(Distribution unit, double[] lower, double[] upper) {
    Require.bounds(lower, upper);
    Require.finite("lower", lower);
    Require.finite("upper", upper);
    return scaled(unit, lower, Vectors.of(lower.length, i -> upper[i] - lower[i]));
  }

  private record Scaled(Distribution base, double[] shift, double[] scale) implements Distribution {
    @Override
    public int dimension() {
      return shift.length;
    }

    @Override
    public Points draw(int count, RandomGenerator random) {
      return apply(base.draw(count, random));
    }

    @Override
    public boolean isRandom() {
      return base.isRandom();
    }

    @Override
    public Points quadrature(int count) {
      return apply(base.quadrature(count));
    }

    @Override
    public Optional<GaussianMoments> gaussianMoments() {
      int d = dimension();
      return base.gaussianMoments()
          .map(
              moments ->
                  new GaussianMoments(
                      Vectors.of(d, i -> shift[i] + scale[i] * moments.mean()[i]),
                      Matrix.fill(d, d, (i, j) -> scale[i] * scale[j] * moments.covariance()[i][j])
                          .toArray()));
    }

    private Points apply(Points points) {
      return Matrix.fill(
          points.count(), dimension(), (i, j) -> shift[j] + scale[j] * points.get(i, j));
    }
  }

  /**
   * Independent Gaussian coordinates, each given that it lies between its bounds, which may be
   * infinite.
   */
  public static Distribution truncatedGaussian(
      double[] mean, double[] std, double[] lower, double[] upper) {
    return TruncatedGaussian.of(mean, std, lower, upper);
  }
}
