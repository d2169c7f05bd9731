package org.kreach.embedding.internal.spi;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.kreach.core.internal.linear.ColumnStats;
import org.kreach.core.internal.linear.KdTree;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.core.internal.parallel.Parallel;
import org.kreach.embedding.StateFunction;

/** A discrete distribution: points with weights that sum to 1. */
public record Atoms(Matrix points, double[] weights) {
  public static Atoms uniform(Matrix points) {
    return new Atoms(points, Vectors.filled(points.rows, 1.0 / points.rows));
  }

  /** The points in an order that keeps neighbours together, as {@link #thin} wants them. */
  public static int[] spatialOrder(Matrix points) {
    return new KdTree(ColumnStats.of(points).standardise(points)).order();
  }

  /**
   * At most {@code budget} atoms for nearly the same distribution, by systematic sampling along a
   * spatial order. Atoms far from the middle are taken more often and weigh less, so the tails
   * survive.
   */
  public Atoms thin(int budget, int[] order) {
    if (points.rows <= budget) {
      return this;
    }
    Matrix z = ColumnStats.of(points).standardise(points);
    double[] boost =
        Vectors.of(
            z.rows,
            i -> {
              double meanSquare =
                  Vectors.dot(z.data, i * z.cols, z.data, i * z.cols, z.cols) / z.cols;
              return 1 + Math.min(100, meanSquare * meanSquare / 8);
            });
    double stride = Vectors.dot(weights, boost) / budget;
    int[] taken = new int[budget + 1];
    double[] mass = new double[budget + 1];
    int size = 0;
    double next = stride / 2;
    double passed = 0;
    for (int i : order) {
      passed += weights[i] * boost[i];
      if (passed > next) {
        double times = Math.ceil((passed - next) / stride);
        next += times * stride;
        taken[size] = i;
        mass[size++] = times / boost[i];
      }
    }
    return new Atoms(
        points.select(Arrays.copyOf(taken, size)), Vectors.normalised(Arrays.copyOf(mass, size)));
  }

  public double[] mean() {
    return points.transpose().times(weights);
  }

  /** E f(center + scale * atom) for rows {@code from} up to {@code to}, written into out. */
  public void average(
      StateFunction function,
      Matrix centers,
      @Nullable Matrix scales,
      int from,
      int to,
      double[] out) {
    int d = points.cols;
    int n = points.rows;
    Matrix successors = new Matrix((to - from) * n, d);
    for (int q = from; q < to; q++) {
      int base = (q - from) * n * d;
      for (int j = 0; j < d; j++) {
        double center = centers.get(q, j);
        double scale = scales == null ? 1 : scales.get(q, j);
        for (int at = j; at < n * d; at += d) {
          successors.data[base + at] = center + scale * points.data[at];
        }
      }
    }
    double[] values = function.values(successors);
    for (int q = from; q < to; q++) {
      out[q] = Vectors.dot(values, (q - from) * n, weights, 0, n);
    }
  }

  /** E f(center + atom) for every centre. */
  public double[] averages(StateFunction function, Matrix centers) {
    double[] out = new double[centers.rows];
    Parallel.tiles(
        centers.rows,
        Math.max(1, 4096 / points.data.length),
        (from, to) -> average(function, centers, null, from, to, out));
    return out;
  }
}
