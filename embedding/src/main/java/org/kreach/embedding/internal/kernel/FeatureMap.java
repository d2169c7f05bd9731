package org.kreach.embedding.internal.kernel;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;
import org.kreach.core.internal.linear.Algebra;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.core.internal.random.Streams;
import org.kreach.core.internal.text.Require;
import org.kreach.embedding.Approximation;
import org.kreach.embedding.Kernel;

/**
 * Features φ(x) = mixing · basis(x) with φ(a) · φ(b) close to k(a, b), so that ridge regression on
 * them is kernel ridge regression.
 *
 * @param mixing null for the identity
 * @param exact whether the kernel is reproduced to rounding at every row it was built from
 */
public record FeatureMap(Basis basis, @Nullable Matrix mixing, boolean exact) {
  /** Pivoting stops when this share of the kernel's diagonal is left unexplained. */
  private static final double TOLERANCE = 1e-10;

  /** The most rows among which landmarks are sought. */
  private static final int CANDIDATES = 4096;

  public static FeatureMap of(Kernel kernel, Matrix points, Approximation approximation) {
    return approximation.method() == Approximation.Method.FOURIER
        ? new FeatureMap(
            FourierBasis.draw(kernel, points.point(0), approximation.rank()), null, false)
        : nystrom(kernel, points, approximation.rank());
  }

  public int size() {
    return basis.size();
  }

  public Matrix features(Matrix points) {
    Matrix raw = basis.features(points);
    return mixing == null ? raw : Algebra.get().product(raw, false, mixing, true);
  }

  /** Turns weights on the features into weights on the basis. */
  public Matrix toBasis(Matrix weights) {
    return mixing == null ? weights : Algebra.get().product(mixing, true, weights, false);
  }

  /**
   * Randomly pivoted Cholesky (Chen, Epperly, Tropp and Webber): each landmark is drawn in
   * proportion to what the earlier ones leave unexplained.
   */
  private static FeatureMap nystrom(Kernel kernel, Matrix points, int rank) {
    Matrix pool = points.keep(Streams.subset(points.rows, Math.max(CANDIDATES, 2 * rank)));
    Basis all = Basis.of(kernel, pool);
    double[] left = Vectors.of(pool.rows, i -> kernel.value(pool.point(i), pool.point(i)));
    double size = Vectors.max(left);
    Require.that(
        size > 0 && Double.isFinite(size),
        "the kernel between a sample and itself must be positive and finite");
    RandomGenerator random = Streams.of(0, "pivots", 0);
    List<double[]> factor = new ArrayList<>();
    int[] pivots = new int[rank];
    while (factor.size() < rank && Vectors.max(left) > TOLERANCE * size) {
      int pivot = draw(left, random);
      double[] column = all.features(pool.slice(pivot, pivot + 1)).data;
      eliminate(column, factor, pivot);
      explain(left, column, 1 / Math.sqrt(left[pivot]), size);
      left[pivot] = 0;
      pivots[factor.size()] = pivot;
      factor.add(column);
    }
    int[] chosen = Arrays.copyOf(pivots, factor.size());
    boolean exact = pool.rows == points.rows && Vectors.max(left) <= TOLERANCE * size;
    return new FeatureMap(Basis.of(kernel, pool.select(chosen)), invert(factor, chosen), exact);
  }

  /** Takes from a pivot's column what the earlier ones explain. */
  private static void eliminate(double[] column, List<double[]> factor, int pivot) {
    for (double[] earlier : factor) {
      Vectors.addScaled(column, -earlier[pivot], earlier);
    }
  }

  /** Scales a column, and takes its squares from the diagonal that is left. */
  private static void explain(double[] left, double[] column, double scale, double size) {
    boolean negative = false;
    for (int i = 0; i < column.length; i++) {
      column[i] *= scale;
      left[i] -= column[i] * column[i];
      negative |= left[i] < -1e-4 * size;
    }
    Require.that(!negative, "the kernel is not positive semi-definite on these samples");
  }

  /**
   * Pivots far below the largest would spoil the factor's conditioning, so they are passed over.
   */
  private static int draw(double[] weights, RandomGenerator random) {
    double floor = 0.01 * Vectors.max(weights);
    double total = 0;
    for (double weight : weights) {
      total += weight > floor ? weight : 0;
    }
    double rest = total * random.nextDouble();
    for (int i = 0; i < weights.length; i++) {
      rest -= weights[i] > floor ? weights[i] : 0;
      if (rest < 0) {
        return i;
      }
    }
    return Vectors.argmax(weights);
  }

  /** The inverse of the factor's triangular block at the pivots. */
  private static Matrix invert(List<double[]> factor, int[] pivots) {
    int rank = pivots.length;
    double[][] inverse = new double[rank][rank];
    for (int i = 0; i < rank; i++) {
      double diagonal = factor.get(i)[pivots[i]];
      inverse[i][i] = 1 / diagonal;
      for (int k = 0; k < i; k++) {
        Vectors.addScaled(inverse[i], -factor.get(k)[pivots[i]] / diagonal, inverse[k]);
      }
    }
    return Matrix.ofRows("the inverse", inverse);
  }
}
