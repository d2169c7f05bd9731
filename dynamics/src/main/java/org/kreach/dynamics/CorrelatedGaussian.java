package org.kreach.dynamics;

import java.util.Arrays;
import java.util.Optional;
import java.util.random.RandomGenerator;
import org.kreach.core.Distribution;
import org.kreach.core.Points;
import org.kreach.core.internal.linear.Algebra;
import org.kreach.core.internal.linear.EjmlAlgebra;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.core.internal.text.Require;

/** mean + z root, with z standard normal and rootᵀ root the covariance. */
record CorrelatedGaussian(double[] mean, Matrix root) implements Distribution {
  static CorrelatedGaussian of(double[] mean, double[][] covariance) {
    Matrix matrix = Matrix.ofSymmetricRows("covariance", covariance);
    int d = matrix.rows;
    Require.size("mean", mean.length, d);
    Require.finite("mean", mean);
    double[] std =
        Vectors.of(d, i -> Math.sqrt(Require.nonNegative("each variance", matrix.get(i, i))));
    // Decomposing the correlations keeps a small variance exact beside a large one.
    Matrix correlation =
        Matrix.fill(
            d, d, (i, j) -> matrix.get(i, j) == 0 ? 0 : matrix.get(i, j) / (std[i] * std[j]));
    String refusal = "covariance must be positive semi-definite";
    Require.that(Arrays.stream(correlation.data).allMatch(Double::isFinite), "%s", refusal);
    // EJML on every platform, so that a seed gives the same draws with or without OpenBLAS.
    Algebra.Eigen eigen = new EjmlAlgebra().eigen(correlation);
    double[] values = eigen.values();
    Require.that(Arrays.stream(values).allMatch(value -> value > -1e-6), "%s", refusal);
    int[] order = Vectors.order(Vectors.of(d, i -> -values[i]));
    return new CorrelatedGaussian(
        mean.clone(),
        Matrix.fill(
            d,
            d,
            (i, j) ->
                values[order[i]] < 1e-13
                    ? 0
                    : Math.sqrt(values[order[i]]) * eigen.vectors().get(order[i], j) * std[j]));
  }

  @Override
  public int dimension() {
    return mean.length;
  }

  @Override
  public Points draw(int count, RandomGenerator random) {
    return colour(Independent.standardNormal(dimension()).draw(count, random));
  }

  @Override
  public Points quadrature(int count) {
    return colour(Independent.standardNormal(dimension()).quadrature(count));
  }

  @Override
  public Optional<GaussianMoments> gaussianMoments() {
    return Optional.of(new GaussianMoments(mean.clone(), Algebra.get().gram(root, true).toArray()));
  }

  private Points colour(Points white) {
    Matrix noise = new EjmlAlgebra().product(Matrix.of(white), false, root, false);
    return Matrix.fill(noise.rows, noise.cols, (i, j) -> mean[j] + noise.get(i, j));
  }
}
