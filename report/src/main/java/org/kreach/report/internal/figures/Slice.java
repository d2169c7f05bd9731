package org.kreach.report.internal.figures;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.core.internal.parallel.Parallel;
import org.kreach.core.internal.text.Text;

/**
 * A plane of an evaluation grid, thinned to what a picture can show.
 *
 * @param across the coordinate along the horizontal axis, and {@code up} along the vertical
 * @param rows the starts in it, the vertical axis fastest
 * @param label the values of the other coordinates
 */
record Slice(int across, int up, int width, int height, int[] rows, String label) {
  private static final int MOST_SLICES = 6;

  /** Planes along the two axes with the most points; empty if fewer than two vary. */
  static List<Slice> of(Layout layout, int mostPerAxis) {
    int[] counts = layout.gridCounts();
    if (Arrays.stream(counts).filter(count -> count > 1).count() < 2) {
      return List.of();
    }
    int[] axes =
        Arrays.stream(Vectors.order(Vectors.of(counts.length, j -> -counts[j])))
            .limit(2)
            .sorted()
            .toArray();
    int[] strides = new int[counts.length];
    int total = 1;
    for (int j = counts.length - 1; j >= 0; j--) {
      strides[j] = total;
      total *= counts[j];
    }
    int planes = total / counts[axes[0]] / counts[axes[1]];
    int shown = Math.min(planes, MOST_SLICES);
    int[] skips =
        Arrays.stream(axes).map(j -> Parallel.tileCount(counts[j] - 1, mostPerAxis - 1)).toArray();
    int width = (counts[axes[0]] - 1) / skips[0] + 1;
    int height = (counts[axes[1]] - 1) / skips[1] + 1;
    int[] others = Vectors.where(counts.length, j -> j != axes[0] && j != axes[1]);
    List<Slice> slices = new ArrayList<>();
    for (int s = 0; s < shown; s++) {
      int rest = shown == 1 ? 0 : (int) ((long) s * (planes - 1) / (shown - 1));
      int first = 0;
      for (int k = others.length - 1; k >= 0; k--) {
        first += rest % counts[others[k]] * strides[others[k]];
        rest /= counts[others[k]];
      }
      int origin = first;
      int[] rows =
          IntStream.range(0, width * height)
              .map(
                  i ->
                      origin
                          + i / height * skips[0] * strides[axes[0]]
                          + i % height * skips[1] * strides[axes[1]])
              .toArray();
      String label =
          Arrays.stream(others)
              .limit(6)
              .mapToObj(
                  j ->
                      layout.stateNames().get(j)
                          + " = "
                          + Text.number(layout.starts().get(origin, j)))
              .collect(Collectors.joining(", "));
      slices.add(
          new Slice(
              axes[0], axes[1], width, height, rows, label + (others.length > 6 ? ", ..." : "")));
    }
    return slices;
  }

  /** The least and greatest horizontal value, and then the vertical ones. */
  double[] extent(Matrix points) {
    int last = rows[rows.length - 1];
    return new double[] {
      points.get(rows[0], across),
      points.get(last, across),
      points.get(rows[0], up),
      points.get(last, up)
    };
  }
}
