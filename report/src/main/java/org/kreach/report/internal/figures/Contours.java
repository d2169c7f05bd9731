package org.kreach.report.internal.figures;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.BiPredicate;
import java.util.function.IntPredicate;
import org.kreach.core.Region;
import org.kreach.core.internal.linear.Matrix;

/** Outlines by marching squares, as segments x1, y1, x2, y2 in thousandths of a slice's extent. */
final class Contours {
  private static final int SET_CELLS = 150;

  /** Sets are traced a little beyond the slice, since a safe set often ends exactly at its edge. */
  private static final double BEYOND = 0.02;

  private Contours() {}

  private interface Crossing {
    /** How far from the first node to the second the outline passes, from 0 to 1. */
    double between(int i1, int j1, int i2, int j2);
  }

  static List<Long> ofLevel(Slice slice, double[] values, double level) {
    int h = slice.height();
    return march(
        slice.width(),
        h,
        node -> values[node] >= level,
        (i1, j1, i2, j2) ->
            (level - values[i1 * h + j1]) / (values[i2 * h + j2] - values[i1 * h + j1]),
        0);
  }

  /**
   * A set's outline over a square, given whether it holds each point of it, from 0 to 1 along both
   * sides.
   */
  static List<Long> ofSquare(int nodes, BiPredicate<Double, Double> contains) {
    return trace(nodes, (i, j) -> contains.test(i / (nodes - 1), j / (nodes - 1)), 0);
  }

  static List<Long> ofRegion(Slice slice, Matrix points, Region region) {
    double[] extent = slice.extent(points);
    double[] state = points.point(slice.rows()[0]);
    int n = state.length > 100 ? 20 : SET_CELLS + 1;
    BiPredicate<Double, Double> contains =
        (i, j) -> {
          state[slice.across()] =
              extent[0] + (extent[1] - extent[0]) * (i / (n - 1) * (1 + 2 * BEYOND) - BEYOND);
          state[slice.up()] =
              extent[2] + (extent[3] - extent[2]) * (j / (n - 1) * (1 + 2 * BEYOND) - BEYOND);
          return region.contains(state);
        };
    return trace(n, contains, BEYOND);
  }

  private static List<Long> trace(int n, BiPredicate<Double, Double> contains, double beyond) {
    BitSet inside = new BitSet();
    for (int node = 0; node < n * n; node++) {
      int column = node / n;
      inside.set(node, contains.test((double) column, (double) (node % n)));
    }
    return march(
        n,
        n,
        inside::get,
        (i1, j1, i2, j2) -> {
          double share = 0.5;
          for (double step = 0.25; step > 0.01; step /= 2) {
            share +=
                contains.test(i1 + share * (i2 - i1), j1 + share * (j2 - j1))
                        == inside.get(i1 * n + j1)
                    ? step
                    : -step;
          }
          return share;
        },
        beyond);
  }

  private static List<Long> march(
      int width, int height, IntPredicate inside, Crossing crossing, double beyond) {
    List<Long> segments = new ArrayList<>();
    int[] right = {0, 1, 1, 0, 0};
    int[] above = {0, 0, 1, 1, 0};
    for (int i = 0; i + 1 < width; i++) {
      for (int j = 0; j + 1 < height; j++) {
        // Going round a cell meets the outline 0, 2 or 4 times, and each pair is a segment.
        for (int edge = 0; edge < 4; edge++) {
          int i1 = i + right[edge];
          int j1 = j + above[edge];
          int i2 = i + right[edge + 1];
          int j2 = j + above[edge + 1];
          if (inside.test(i1 * height + j1) != inside.test(i2 * height + j2)) {
            double share = crossing.between(i1, j1, i2, j2);
            segments.add(
                Math.round(
                    1000 * ((i1 + share * (i2 - i1)) / (width - 1) * (1 + 2 * beyond) - beyond)));
            segments.add(
                Math.round(
                    1000 * ((j1 + share * (j2 - j1)) / (height - 1) * (1 + 2 * beyond) - beyond)));
          }
        }
      }
    }
    return segments;
  }
}
