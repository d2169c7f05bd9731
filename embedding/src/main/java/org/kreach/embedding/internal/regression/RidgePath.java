package org.kreach.embedding.internal.regression;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.kreach.core.internal.linear.Algebra;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.SmallCholesky;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.core.internal.parallel.Parallel;
import org.kreach.embedding.internal.kernel.Streaming;

/**
 * Weighted ridge regression for every penalty at once, in time linear in the rows.
 *
 * <p>One eigendecomposition gives orthonormal columns Z in which the hat matrix is Z D Zᵀ W, where
 * D is 1 on the unpenalised columns and s / (s + λ M) on the rest. The error on a block B that is
 * left out is then (I - H_BB)⁻¹ times its error when left in.
 */
public final class RidgePath {
  private static final int TILE = 2048;

  private final Design design;
  private final double totalWeight;

  /** Each row holds the coefficients of one column of Z. */
  private final Matrix directions;

  private final double[] spectrum;

  /** Zᵀ W y. */
  private final Matrix projections;

  /** The design's rows, kept when they are few. */
  private final @Nullable Matrix keptRows;

  private final Matrix fittedOn;

  public RidgePath(Design design, Training data) {
    this.design = design;
    fittedOn = data.x();
    totalWeight = Vectors.sum(data.weights());
    keptRows = data.rows() <= 2 * TILE ? design.rows(data.x()) : null;
    Algebra algebra = Algebra.get();
    Matrix gram =
        Streaming.sum(
            data.rows(),
            keptRows == null ? TILE : data.rows(),
            (from, to) -> {
              Matrix tile = designRows(data.x(), from, to).beside(data.y().slice(from, to));
              for (int i = from; i < to; i++) {
                double root = Math.sqrt(data.weights()[i]);
                for (int j = 0; j < tile.cols; j++) {
                  tile.data[(i - from) * tile.cols + j] *= root;
                }
              }
              return algebra.gram(tile, true);
            });
    int p = design.unpenalised();
    int q = design.size();
    // Collinear columns, as under linear feedback, are dropped here.
    Matrix plain = algebra.eigen(block(gram, 0, p, 0, p)).whitener(1e-11 * totalWeight);
    Matrix overlap = plain.times(block(gram, 0, p, p, q));
    Matrix rest = block(gram, p, q, p, q);
    double size = q == p ? 0 : Vectors.max(rest.data);
    Vectors.addScaled(rest.data, -1, algebra.gram(overlap, true).data);
    Algebra.Eigen eigen = algebra.eigen(rest);
    Matrix curved = eigen.whitener(1e-12 * size);
    Matrix correction = algebra.product(curved, false, overlap, true).times(plain);
    Arrays.setAll(correction.data, i -> -correction.data[i]);
    directions =
        Matrix.stack(
            List.of(plain.beside(new Matrix(plain.rows, q - p)), correction.beside(curved)));
    spectrum =
        Vectors.concat(
            Vectors.filled(plain.rows, Double.POSITIVE_INFINITY),
            Arrays.stream(eigen.values()).filter(s -> s > 1e-12 * size).toArray());
    projections = directions.times(block(gram, 0, q, q, gram.cols));
  }

  private static Matrix block(Matrix matrix, int top, int bottom, int left, int right) {
    return Matrix.fill(bottom - top, right - left, (i, j) -> matrix.get(top + i, left + j));
  }

  @SuppressWarnings("ReferenceEquality")
  private Matrix designRows(Matrix x, int from, int to) {
    return keptRows != null && x == fittedOn
        ? keptRows.slice(from, to)
        : design.rows(x.slice(from, to));
  }

  /** Z at some rows of x. */
  Matrix orthonormal(Matrix x, int from, int to) {
    return Algebra.get().product(designRows(x, from, to), false, directions, true);
  }

  /** The diagonal of D. An infinite λ leaves the unpenalised part alone. */
  double[] shrinkage(double lambda) {
    return Vectors.of(
        spectrum.length,
        i ->
            Double.isInfinite(spectrum[i])
                ? 1
                : spectrum[i] / (spectrum[i] + lambda * totalWeight));
  }

  /** The fit's coefficients on Z. */
  double[] shrunk(int output, double lambda) {
    double[] shrinkage = shrinkage(lambda);
    return Vectors.of(shrinkage.length, i -> shrinkage[i] * projections.get(i, output));
  }

  public Regression function(int output, double lambda) {
    return design.function(directions.transpose().times(shrunk(output, lambda)));
  }

  /** For each λ, the held-out errors on rows that are whole blocks of the fitted data. */
  public List<Matrix> heldOut(Training data, double... lambdas) {
    int outputs = data.y().cols;
    Matrix shrinkages =
        Matrix.generate("shrinkage", lambdas.length, spectrum.length, l -> shrinkage(lambdas[l]));
    Matrix coefficients =
        Matrix.generate(
            "coefficients",
            lambdas.length * outputs,
            spectrum.length,
            k -> shrunk(k % outputs, lambdas[k / outputs]));
    List<Matrix> errors =
        Stream.generate(() -> new Matrix(data.rows(), outputs)).limit(lambdas.length).toList();
    int[] bounds = data.blocks().bounds();
    int blocksPerTile = (int) Math.max(1, (long) TILE * data.blocks().count() / data.rows());
    Parallel.tiles(
        data.blocks().count(),
        blocksPerTile,
        (first, last) -> {
          int from = bounds[first];
          Matrix z = orthonormal(data.x(), from, bounds[last]);
          Matrix fitted = Algebra.get().product(z, false, coefficients, true);
          Matrix squares = z.copy();
          for (int i = 0; i < squares.data.length; i++) {
            squares.data[i] *= squares.data[i];
          }
          Matrix leverages = Algebra.get().product(squares, false, shrinkages, true);
          for (int l = 0; l < lambdas.length; l++) {
            Matrix error = errors.get(l);
            for (int b = first; b < last; b++) {
              boolean single = bounds[b + 1] - bounds[b] == 1;
              for (int i = bounds[b]; i < bounds[b + 1]; i++) {
                double rest =
                    single
                        ? Math.max(1e-10, 1 - data.weights()[i] * leverages.get(i - from, l))
                        : 1;
                for (int j = 0; j < outputs; j++) {
                  error.set(
                      i, j, (data.y().get(i, j) - fitted.get(i - from, l * outputs + j)) / rest);
                }
              }
              if (!single) {
                leaveOut(
                    z.slice(bounds[b] - from, bounds[b + 1] - from),
                    shrinkages.point(l),
                    data.weights(),
                    error,
                    bounds[b]);
              }
            }
          }
        });
    return errors;
  }

  /** Solves (W⁻¹ - Z D Zᵀ) W e' = e on one block, in place. */
  private static void leaveOut(
      Matrix z, double[] shrinkage, double[] weights, Matrix errors, int from) {
    // Directions that are shrunk to nothing would only cost time.
    int[] used = Vectors.where(shrinkage.length, k -> shrinkage[k] > 1e-9);
    double[] roots = Vectors.of(used.length, k -> Math.sqrt(shrinkage[used[k]]));
    Matrix scaled = new Matrix(z.rows, used.length);
    for (int i = 0; i < z.rows; i++) {
      for (int k = 0; k < used.length; k++) {
        scaled.data[i * used.length + k] = z.data[i * z.cols + used[k]] * roots[k];
      }
    }
    Matrix hat = Algebra.get().gram(scaled, false);
    for (double jitter = 1e-9; ; jitter *= 1000) {
      Matrix system = new Matrix(z.rows, z.rows);
      Vectors.addScaled(system.data, -1, hat.data);
      for (int i = 0; i < z.rows; i++) {
        system.add(i, i, (1 + jitter) / weights[from + i]);
      }
      try {
        Matrix solved = new SmallCholesky(system).solve(errors.slice(from, from + z.rows));
        errors.put(
            from, Matrix.fill(z.rows, errors.cols, (i, j) -> solved.get(i, j) / weights[from + i]));
        return;
      } catch (ArithmeticException roundedPastOne) {
        if (jitter > 1) {
          throw roundedPastOne;
        }
      }
    }
  }
}
