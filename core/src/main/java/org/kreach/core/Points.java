package org.kreach.core;

import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.text.Require;

/** An immutable, ordered list of vectors of one dimension. The dimension may be zero. */
public interface Points {
  int count();

  int dimension();

  double get(int point, int coordinate);

  /** A copy of one point. */
  double[] point(int index);

  /** Copies the rows, which must be finite and of one length. */
  static Points of(double[]... rows) {
    Require.that(rows.length > 0, "at least one point is needed");
    Matrix points = Matrix.ofRows("points", rows);
    points.requireFinite("points");
    return points;
  }

  /**
   * A regular grid with exact end points, last coordinate fastest. An axis with one point lies
   * midway between its bounds.
   */
  static Points grid(double[] lower, double[] upper, int[] counts) {
    Require.bounds(lower, upper);
    Require.finite("lower", lower);
    Require.finite("upper", upper);
    Require.size("points per axis", counts.length, lower.length);
    double total = 1;
    for (int count : counts) {
      Require.atLeast("points per axis", count, 1);
      total *= count;
    }
    Require.that(
        total * counts.length <= Matrix.MAX_ENTRIES,
        "a grid of %.3g points is too large; use fewer points per axis, or a slice",
        total);
    Matrix grid = new Matrix((int) total, counts.length);
    for (int i = 0; i < grid.rows; i++) {
      int rest = i;
      for (int j = counts.length - 1; j >= 0; j--) {
        grid.set(i, j, tick(lower[j], upper[j], rest % counts[j], counts[j]));
        rest /= counts[j];
      }
    }
    return grid;
  }

  private static double tick(double lower, double upper, int index, int count) {
    if (count == 1) {
      return lower + (upper - lower) / 2;
    }
    return index == count - 1 ? upper : lower + index * ((upper - lower) / (count - 1));
  }
}
