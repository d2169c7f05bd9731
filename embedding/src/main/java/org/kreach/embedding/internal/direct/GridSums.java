package org.kreach.embedding.internal.direct;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import org.kreach.core.internal.linear.Algebra;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.core.internal.parallel.Parallel;
import org.kreach.embedding.internal.kernel.Profile;
import org.kreach.embedding.internal.kernel.RadialBasis;

/**
 * Gaussian kernel sums at points that lie on a grid. The kernel is the product of its part along
 * the fastest axis and its part on the rest, so a grid of a by b points needs a + b rows of
 * exponentials, and one matrix product.
 */
final class GridSums {
  /** More than a policy decides at once, so that no decision depends on its batch. */
  private static final int FEWEST_POINTS = 2048;

  /** Smaller factors count as 0, which keeps products clear of slow subnormal numbers. */
  static final double NEGLIGIBLE = 1e-130;

  private GridSums() {}

  /** The same as {@code basis.sums(points, weights)}, to rounding. */
  static Matrix of(RadialBasis basis, Matrix points, Matrix weights) {
    if (points.rows < FEWEST_POINTS
        || !basis.isFused()
        || basis.kernel().profile() != Profile.GAUSSIAN
        || points.cols < 2) {
      return basis.sums(points, weights);
    }
    int fast =
        Vectors.argmax(
            Vectors.of(
                points.cols,
                j -> Vectors.where(32, i -> points.get(i, j) != points.get(i + 1, j)).length));
    int[] rest = Vectors.where(points.cols, j -> j != fast);
    Matrix others = points.columns(rest);
    int d = rest.length;
    int[] lines =
        Vectors.where(
            points.rows,
            i ->
                i == 0
                    || !Arrays.equals(
                        others.data, (i - 1) * d, i * d, others.data, i * d, (i + 1) * d));
    if (8 * lines.length > points.rows) {
      return basis.sums(points, weights);
    }
    double[] along = points.column(fast);
    Map<Double, Integer> ticks = new LinkedHashMap<>();
    int[] tickOf = new int[points.rows];
    Arrays.setAll(tickOf, i -> ticks.computeIfAbsent(along[i], value -> ticks.size()));
    if (8 * ticks.size() > points.rows
        || (long) ticks.size() * lines.length > 4L * points.rows
        || (long) (ticks.size() + lines.length) * basis.size() > 1 << 24) {
      return basis.sums(points, weights);
    }
    Matrix ofTick =
        factor(
            basis.factorOver(new int[] {fast}),
            Matrix.column(ticks.keySet().stream().mapToDouble(value -> value).toArray()));
    Matrix ofLine = factor(basis.factorOver(rest), others.select(lines));
    return combine(
        ofLine, ofTick, weights.transpose(), Arrays.copyOf(lines, lines.length + 1), tickOf);
  }

  private static Matrix combine(
      Matrix ofLine, Matrix ofTick, Matrix weights, int[] lines, int[] tickOf) {
    lines[ofLine.rows] = tickOf.length;
    int n = weights.cols;
    Matrix result = new Matrix(tickOf.length, weights.rows);
    int linesPerTile =
        Math.max(1, Math.min(Parallel.tileCount(ofLine.rows, 2), 256 / weights.rows));
    Parallel.tiles(
        ofLine.rows,
        linesPerTile,
        (from, to) -> {
          Matrix folded = new Matrix((to - from) * weights.rows, n);
          for (int row = 0; row < folded.rows; row++) {
            multiply(
                ofLine.data,
                (from + row / weights.rows) * n,
                weights.data,
                row % weights.rows * n,
                folded.data,
                row * n,
                n);
          }
          Matrix sums = Algebra.get().product(ofTick, false, folded, true);
          for (int line = from; line < to; line++) {
            for (int i = lines[line]; i < lines[line + 1]; i++) {
              System.arraycopy(
                  sums.data,
                  tickOf[i] * sums.cols + (line - from) * result.cols,
                  result.data,
                  i * result.cols,
                  result.cols);
            }
          }
        });
    return result;
  }

  private static void multiply(
      double[] a, int fromA, double[] b, int fromB, double[] out, int at, int count) {
    for (int c = 0; c < count; c++) {
      out[at + c] = a[fromA + c] * b[fromB + c];
    }
  }

  static Matrix factor(RadialBasis part, Matrix points) {
    Matrix values = part.features(points);
    for (int i = 0; i < values.data.length; i++) {
      values.data[i] = values.data[i] < NEGLIGIBLE ? 0 : values.data[i];
    }
    return values;
  }
}
