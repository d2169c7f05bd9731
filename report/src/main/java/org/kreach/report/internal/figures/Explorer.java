package org.kreach.report.internal.figures;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.kreach.core.internal.linear.ColumnStats;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.io.internal.formats.Json;
import org.kreach.report.internal.page.Page;

/**
 * Series with a value for each of several variables, of which the reader picks the pair to draw.
 */
final class Explorer {

  /** The axes reach this share of the data's range beyond it, to show the sets around. */
  private static final double MARGIN = 0.25;

  private final List<String> variables;
  private final List<Object> series = new ArrayList<>();
  private final List<Matrix> points = new ArrayList<>();
  private final Map<String, List<Object>> outlines = new LinkedHashMap<>();

  Explorer(List<String> variables) {
    this.variables = variables;
  }

  /** The rows have a column for each variable. */
  void add(String style, String name, Matrix rows) {
    if (rows.rows > 0) {
      points.add(rows);
      series.add(
          Json.object(
              "style",
              style,
              "name",
              name,
              "columns",
              IntStream.range(0, rows.cols).mapToObj(j -> Page.rounded(rows.column(j))).toList()));
    }
  }

  /** The least and the greatest value on each axis. A variable named step has no margin. */
  private double[][] extents() {
    ColumnStats range = ColumnStats.of(Matrix.stack(points));
    return IntStream.range(0, variables.size())
        .mapToObj(
            j -> {
              double width = range.max()[j] - range.min()[j];
              double margin =
                  width == 0 ? 0.5 : j == 0 && variables.get(0).equals("step") ? 0 : MARGIN * width;
              return new double[] {range.min()[j] - margin, range.max()[j] + margin};
            })
        .toArray(double[][]::new);
  }

  /** Whether a set holds the point that has these values of two variables. */
  interface Section {
    boolean contains(int across, double x, int up, double y);
  }

  /** Draws a set on every pair of axes; call it after the last series is added. */
  void outline(String name, Section set) {
    double[][] extents = extents();
    for (int up = 1; up < variables.size(); up++) {
      for (int across = 0; across < up; across++) {
        int i = across;
        int j = up;
        List<Long> segments =
            Contours.ofSquare(
                variables.size() > 5 ? 33 : 81,
                (x, y) ->
                    set.contains(
                        i,
                        extents[i][0] + x * (extents[i][1] - extents[i][0]),
                        j,
                        extents[j][0] + y * (extents[j][1] - extents[j][0])));
        if (!segments.isEmpty()) {
          outlines
              .computeIfAbsent(i + "," + j, pair -> new ArrayList<>())
              .add(Json.object("name", name, "segments", segments));
        }
      }
    }
  }

  /** Each view is a title and the variables across and up that it opens with. */
  Map<String, Object> figure(String caption, List<List<Object>> views) {
    return Json.object(
        "kind",
        "explorer",
        "caption",
        caption,
        "views",
        views,
        "variables",
        variables,
        "extents",
        extents(),
        "series",
        series,
        "outlines",
        outlines);
  }
}
