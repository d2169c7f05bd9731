package org.kreach.embedding.internal.noise;

import java.util.function.UnaryOperator;
import java.util.random.RandomGenerator;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.embedding.StateFunction;
import org.kreach.embedding.internal.regression.MeanModel;

/** The law y = m + s ε. It finds m and s in one pass, since they may share a network. */
public final class LocationScale {
  private final MeanModel mean;
  private final NoiseModel noise;
  private final MeanModel both;

  public LocationScale(MeanModel mean, NoiseModel noise) {
    this.mean = mean;
    this.noise = noise;
    both = mean.followedBy(noise.logScales());
  }

  public MeanModel mean() {
    return mean;
  }

  public NoiseModel noise() {
    return noise;
  }

  /** One next state for each row (x, u). */
  public Matrix draw(Matrix queries, RandomGenerator random) {
    Matrix values = both.at(queries);
    return noise.addDraws(queries, values.leading(mean.size()), noise.sizes(values), random);
  }

  /**
   * The same, with noise beyond all that was seen. See {@link
   * org.kreach.embedding.internal.spi.Shocks}.
   */
  public Matrix drawShocks(Matrix queries, double[] depths, RandomGenerator random) {
    Matrix values = both.at(queries);
    return noise.addShocks(values.leading(mean.size()), noise.sizes(values), depths, random);
  }

  /** E y for each row. */
  public Matrix expected(Matrix queries) {
    Matrix values = both.at(queries);
    Matrix centers = values.leading(mean.size());
    noise.addMean(queries, centers, noise.sizes(values));
    return centers;
  }

  /** E f(y) for each row, from about so many atoms. The centres are first put through a map. */
  public double[] averages(
      StateFunction function, Matrix queries, UnaryOperator<Matrix> placing, int atoms) {
    Matrix values = both.at(queries);
    return noise.averages(
        function, queries, placing.apply(values.leading(mean.size())), noise.sizes(values), atoms);
  }

  /** Nominal nanoseconds for m and s at one row. */
  public int cost() {
    return both.basisSize() + 10 * (both.size() - mean.size());
  }
}
