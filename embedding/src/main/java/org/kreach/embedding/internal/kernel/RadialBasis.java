package org.kreach.embedding.internal.kernel;

import java.nio.DoubleBuffer;
import java.util.List;
import org.kreach.core.internal.encoding.Encoder;
import org.kreach.core.internal.linear.Algebra;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.core.internal.parallel.Parallel;

/**
 * A radial kernel at fixed centres. In few dimensions it runs the fused {@link Loops}; in many,
 * distances come from a matrix product.
 */
public final class RadialBasis implements Basis {
  private static final int MOST_FUSED_AXES = 24;

  private final KernelTree.Radial kernel;
  private final Matrix centres;
  private final int[] axes;
  private final double[] origin;
  private final double[] factor;
  private final boolean fused;

  /** The scaled centres: transposed if fused. */
  private final Matrix scaled;

  private final double[] norms;

  RadialBasis(KernelTree.Radial kernel, Matrix centres) {
    kernel.requireFits(centres.cols);
    this.kernel = kernel;
    this.centres = centres;
    int[] used = Vectors.where(centres.cols, j -> kernel.factor(j) != 0);
    axes = used.length == 0 ? new int[1] : used;
    origin = Vectors.select(centres.point(0), axes);
    factor = Vectors.of(axes.length, j -> kernel.factor(axes[j]));
    fused = axes.length <= MOST_FUSED_AXES;
    scaled = fused ? scale(centres).transpose() : scale(centres);
    norms = fused ? new double[0] : norms(scaled);
  }

  /** Whether a pass over the kernel is cheap enough to repeat rather than store. */
  public boolean isFused() {
    return fused;
  }

  @Override
  public Object identity() {
    return List.of(
        kernel.profile(), DoubleBuffer.wrap(kernel.factor()), DoubleBuffer.wrap(centres.data));
  }

  public KernelTree.Radial kernel() {
    return kernel;
  }

  @Override
  public Matrix centres() {
    return centres;
  }

  /** A Gaussian kernel is the product of its parts on separate coordinates; this is one part. */
  public RadialBasis factorOver(int[] coordinates) {
    return new RadialBasis(
        new KernelTree.Radial(
            Profile.GAUSSIAN, Vectors.of(coordinates.length, j -> kernel.factor(coordinates[j]))),
        centres.columns(coordinates));
  }

  @Override
  public int size() {
    return centres.rows;
  }

  @Override
  public int tileRows() {
    return fused
        ? Basis.super.tileRows()
        : Math.max(256, (1 << 22) / Math.max(size(), axes.length / 4));
  }

  @Override
  public Matrix features(Matrix points) {
    if (!fused) {
      return profile(squaredDistances(points));
    }
    return leading(points, size());
  }

  /** The centres' Gram matrix, for a Cholesky factorisation. */
  public Algebra.Bands gram() {
    if (fused) {
      return (from, to) -> leading(centres.slice(from, to), to);
    }
    Matrix squared = toDistances(Algebra.get().gram(scaled, false), norms);
    return profile(squared)::slice;
  }

  @Override
  public Matrix sums(Matrix points, Matrix weights) {
    Matrix result = new Matrix(points.rows, weights.cols);
    if (fused) {
      Matrix queries = scale(points);
      // With no exponential, plain loops compile to vector code that is as fast.
      Loops loops =
          kernel.profile() == Profile.MULTIQUADRIC
              ? LoopChoice.SCALAR
              : Loops.forPairs((double) points.rows * size() * (1 + weights.cols / 8.0));
      Parallel.tiles(
          points.rows,
          8 * Math.max(8, 8192 / size()),
          (from, to) -> loops.sums(kernel.profile(), queries, from, to, scaled, weights, result));
    } else {
      for (int from = 0; from < points.rows; from += tileRows()) {
        result.put(
            from,
            features(points.slice(from, Math.min(points.rows, from + tileRows()))).times(weights));
      }
    }
    return result;
  }

  @Override
  public Matrix relativeFeatures(Matrix points) {
    Matrix values = squaredDistances(points);
    Parallel.tiles(
        values.rows,
        64,
        (from, to) -> {
          for (int i = from; i < to; i++) {
            double nearest = Double.POSITIVE_INFINITY;
            for (int c = 0; c < values.cols; c++) {
              nearest = values.get(i, c) < nearest ? values.get(i, c) : nearest;
            }
            for (int c = 0; c < values.cols; c++) {
              values.set(i, c, kernel.profile().shifted(values.get(i, c), nearest));
            }
          }
        });
    return values;
  }

  @Override
  public void write(Encoder out) {
    KernelTree.write(kernel, out.flag(false));
    out.matrix(centres);
  }

  private Matrix leading(Matrix points, int count) {
    Matrix queries = scale(points);
    Matrix result = new Matrix(points.rows, count);
    Loops loops = Loops.forPairs(result.data.length);
    for (int i = 0; i < points.rows; i++) {
      loops.row(kernel.profile(), queries, i, scaled, result);
    }
    return result;
  }

  private Matrix profile(Matrix squared) {
    Loops loops = Loops.forPairs(squared.data.length);
    Parallel.tiles(
        squared.data.length,
        1 << 14,
        (from, to) -> loops.apply(kernel.profile(), squared.data, from, to));
    return squared;
  }

  private Matrix squaredDistances(Matrix points) {
    Matrix queries = scale(points);
    if (!fused) {
      return toDistances(Algebra.get().product(queries, false, scaled, true), norms(queries));
    }
    Matrix squared = new Matrix(points.rows, size());
    for (int i = 0; i < points.rows; i++) {
      ScalarLoops.distances(queries, i, scaled, 0, size(), squared.data, i * size());
    }
    return squared;
  }

  /** |a|² + |b|² - 2 a·b in place; what is left of a cancellation counts as zero. */
  private Matrix toDistances(Matrix products, double[] rowNorms) {
    for (int i = 0; i < products.rows; i++) {
      for (int c = 0; c < products.cols; c++) {
        double total = rowNorms[i] + norms[c];
        double squared = total - 2 * products.get(i, c);
        products.set(i, c, squared > 1e-13 * total ? squared : 0);
      }
    }
    return products;
  }

  private static double[] norms(Matrix points) {
    return Vectors.of(
        points.rows,
        i -> Vectors.dot(points.data, i * points.cols, points.data, i * points.cols, points.cols));
  }

  /** Subtracting a centre first keeps the digits of data with a large offset. */
  private Matrix scale(Matrix points) {
    int d = axes.length;
    Matrix result = new Matrix(points.rows, d);
    Parallel.tiles(
        points.rows,
        Math.max(1, (1 << 18) / d),
        (from, to) -> {
          for (int i = from; i < to; i++) {
            for (int j = 0; j < d; j++) {
              result.data[i * d + j] =
                  (points.data[i * points.cols + axes[j]] - origin[j]) * factor[j];
            }
          }
        });
    return result;
  }
}
