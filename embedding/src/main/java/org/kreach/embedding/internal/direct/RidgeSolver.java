package org.kreach.embedding.internal.direct;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.kreach.core.internal.linear.Algebra;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.core.internal.parallel.Lazy;
import org.kreach.core.internal.parallel.Parallel;
import org.kreach.core.internal.random.Streams;
import org.kreach.core.internal.text.Require;
import org.kreach.embedding.internal.kernel.Basis;
import org.kreach.embedding.internal.kernel.RadialBasis;
import org.kreach.embedding.internal.kernel.Streaming;

/**
 * Solves (G + ridge I) a = f.
 *
 * <p>A heavy ridge makes the system so well conditioned that a few conjugate-gradient passes over
 * the kernel reach rounding error for less than a factorisation costs. They are used until they
 * have cost as much as one; from then on the matrix is factored.
 */
final class RidgeSolver {
  private static final double TOLERANCE = 1e-13;

  /** A factorisation costs about as much as one pass over the kernel per this many samples. */
  private static final int SAMPLES_PER_PASS = 32;

  /** Up to this many samples the matrix is kept between passes, which then cost a third. */
  private static final int MOST_KEPT = 2048;

  private final Basis basis;
  private final Lazy<List<double[]>> kept;
  private final Matrix points;
  private double ridge;
  private int passesLeft;
  private int passesPerSolve;
  private Algebra.@Nullable Factor factor;

  RidgeSolver(Basis basis, Matrix points, double ridge, boolean mayIterate) {
    this.basis = basis;
    this.points = points;
    this.ridge = ridge;
    int n = points.rows;
    kept = new Lazy<>(() -> Parallel.map(n, i -> basis.features(points.slice(i, i + 1)).data));
    if (mayIterate && ridge > 0 && basis instanceof RadialBasis radial && radial.isFused()) {
      // The largest eigenvalue is at most the largest row sum, which a few rows estimate.
      double largest =
          Vectors.max(
              basis.sums(points.keep(Streams.subset(n, 64)), Matrix.column(Vectors.filled(n, 1)))
                  .data);
      double root = Math.sqrt(1 + largest / ridge);
      passesPerSolve =
          (int) Math.min(n, Math.ceil(Math.log(TOLERANCE) / Math.log((root - 1) / (root + 1))));
      passesLeft = (n <= MOST_KEPT ? 3 * n : n) / SAMPLES_PER_PASS;
    }
    if (passesLeft == 0 || passesLeft < 4 * passesPerSolve) {
      factor = factorise();
    }
  }

  /** The ridge in use, which exceeds the one asked for if the matrix was singular. */
  synchronized double ridge() {
    return ridge;
  }

  Matrix solve(Matrix right) {
    Algebra.Factor known = factorUnlessIterating();
    Matrix solution = known == null ? iterate(right) : null;
    return solution != null ? solution : factor().solve(right);
  }

  private synchronized Algebra.@Nullable Factor factorUnlessIterating() {
    passesLeft -= factor == null ? passesPerSolve : 0;
    return passesLeft < 0 ? factor() : factor;
  }

  private synchronized Algebra.Factor factor() {
    if (factor == null) {
      factor = factorise();
    }
    return factor;
  }

  /** Conjugate gradients on all columns at once; null if they fail to converge. */
  private @Nullable Matrix iterate(Matrix right) {
    double shift = ridge();
    double[][] residuals = right.transpose().toArray();
    double[][] directions = right.transpose().toArray();
    double[][] solutions = new double[right.cols][right.rows];
    double[] norms = Vectors.of(right.cols, j -> Vectors.dot(residuals[j], residuals[j]));
    double[] goals = Vectors.of(right.cols, j -> TOLERANCE * TOLERANCE * norms[j]);
    for (int pass = 0; pass < 3 * passesPerSolve + 5; pass++) {
      int[] open = Vectors.where(right.cols, j -> norms[j] > goals[j]);
      if (open.length == 0) {
        return Matrix.ofRows("solutions", solutions).transpose();
      }
      Matrix images = times(Matrix.ofRows("directions", directions));
      for (int j : open) {
        double[] image = images.column(j);
        Vectors.addScaled(image, shift, directions[j]);
        double step = norms[j] / Vectors.dot(directions[j], image);
        Vectors.addScaled(solutions[j], step, directions[j]);
        Vectors.addScaled(residuals[j], -step, image);
        double norm = Vectors.dot(residuals[j], residuals[j]);
        double[] next = residuals[j].clone();
        Vectors.addScaled(next, norm / norms[j], directions[j]);
        directions[j] = next;
        norms[j] = norm;
      }
    }
    return null;
  }

  /** G times each row, as columns. */
  private Matrix times(Matrix rows) {
    int n = points.rows;
    if (n > MOST_KEPT) {
      return basis.sums(points, rows.transpose());
    }
    List<double[]> gram = kept.get();
    // G is symmetric, and a sum of scaled rows is a loop that the compiler vectorises.
    return Streaming.sum(
            n,
            256,
            (from, to) -> {
              double[][] images = new double[rows.rows][n];
              for (int i = from; i < to; i++) {
                for (int j = 0; j < rows.rows; j++) {
                  Vectors.addScaled(images[j], rows.get(j, i), gram.get(i));
                }
              }
              return Matrix.ofRows("images", images);
            })
        .transpose();
  }

  private Algebra.Factor factorise() {
    int n = points.rows;
    Algebra.Bands gram =
        basis instanceof RadialBasis radial
            ? radial.gram()
            : (from, to) -> basis.features(points.slice(from, to));
    double size = Math.max(Double.MIN_NORMAL, Vectors.max(gram.rows(Math.max(0, n - 8), n).data));
    // Below this a solution is mostly rounding error, even when the factorisation succeeds.
    ridge = Math.max(ridge, 1e-13 * n * size);
    while (true) {
      double shift = ridge;
      try {
        return Algebra.get()
            .cholesky(
                n,
                (from, to) -> {
                  Matrix band = gram.rows(from, to).copy();
                  for (int i = from; i < to; i++) {
                    band.add(i - from, i, shift);
                  }
                  return band;
                });
      } catch (ArithmeticException e) {
        Require.that(
            ridge < 1e-8 * n * size, "the kernel is not positive semi-definite on these samples");
        ridge *= 100;
      }
    }
  }
}
