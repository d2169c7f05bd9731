package org.kreach.dynamics;

import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.hipparchus.special.Erf;
import org.kreach.core.Distribution;
import org.kreach.core.Points;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.core.internal.text.Require;

/** Draws by inverting the distribution function, in whichever tail keeps its digits. */
record TruncatedGaussian(List<DoubleUnaryOperator> quantiles) implements Distribution {
  /** In deviations: further out, the error function cannot be inverted accurately. */
  private static final double FARTHEST = 6;

  static Distribution of(double[] mean, double[] std, double[] lower, double[] upper) {
    Require.size("std", std.length, mean.length);
    Require.size("lower", lower.length, mean.length);
    Require.bounds(lower, upper);
    Require.finite("mean", mean);
    return new TruncatedGaussian(
        IntStream.range(0, mean.length)
            .mapToObj(
                j -> quantile(mean[j], Require.nonNegative("std", std[j]), lower[j], upper[j]))
            .toList());
  }

  private static DoubleUnaryOperator quantile(double mean, double std, double lower, double upper) {
    Require.that(
        Math.max(lower - mean, mean - upper) <= FARTHEST * std,
        "the bounds must come within %.0f deviations of the mean",
        FARTHEST);
    if (std == 0) {
      return level -> mean;
    }
    double scale = Math.sqrt(2) * (lower > mean ? std : -std);
    double from = Erf.erfc((lower - mean) / scale);
    double to = Erf.erfc((upper - mean) / scale);
    return level ->
        Vectors.clamp(
            mean + scale * Erf.erfcInv(Vectors.clamp(from + level * (to - from), 1e-15, 2 - 1e-15)),
            lower,
            upper);
  }

  @Override
  public int dimension() {
    return quantiles.size();
  }

  @Override
  public Points draw(int count, RandomGenerator random) {
    return Matrix.fill(
        count, dimension(), (i, j) -> quantiles.get(j).applyAsDouble(random.nextDouble()));
  }

  @Override
  public Points quadrature(int count) {
    Points levels =
        new Independent(dimension(), RandomGenerator::nextDouble, level -> level, false)
            .quadrature(count);
    return Matrix.fill(
        count, dimension(), (i, j) -> quantiles.get(j).applyAsDouble(levels.get(i, j)));
  }
}
