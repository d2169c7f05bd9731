package org.kreach.report.internal.page;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.kreach.io.internal.formats.Json;

/** Lines, dots and bands on two axes. Series with one name share a colour and a legend entry. */
public final class Chart {
  /** More dots than this hide one another, and swell the page. */
  public static final int MOST_DOTS = 1500;

  private final Map<String, Object> figure;
  private final List<Object> series = new ArrayList<>();

  public Chart(String title, String caption, String x, String y) {
    figure =
        Json.object(
            "kind", "chart", "title", title, "caption", caption, "x", x, "y", y, "series", series);
  }

  public Chart logarithmicX() {
    figure.put("logX", true);
    return this;
  }

  public Chart logarithmicY() {
    figure.put("logY", true);
    return this;
  }

  /** The x values are positions in this list. */
  public Chart categories(List<String> labels) {
    figure.put("categories", labels);
    return this;
  }

  public Chart line(String name, double[] x, double[] y) {
    return add("line", name, x, y, null);
  }

  /** Dots, each with a number beside it. */
  public Chart counted(String name, double[] x, double[] y, double[] counts) {
    return add("counted", name, x, y, counts);
  }

  /** Charts of which the reader picks one by its title. */
  public static Map<String, Object> choice(String title, String caption, List<Chart> charts) {
    return Json.object(
        "kind",
        "choice",
        "title",
        title,
        "caption",
        caption,
        "charts",
        charts.stream().map(Chart::figure).toList());
  }

  public Chart dashed(String name, double[] x, double[] y) {
    return add("dashed", name, x, y, null);
  }

  public Chart path(String name, double[] x, double[] y) {
    return add("path", name, x, y, null);
  }

  public Chart dots(String name, double[] x, double[] y) {
    return add("dots", name, x, y, null);
  }

  /** Dots coloured by a probability. */
  public Chart shaded(String name, double[] x, double[] y, double[] probability) {
    return add("shaded", name, x, y, probability);
  }

  public Chart band(String name, double[] x, double[] lower, double[] upper) {
    return add("band", name, x, lower, upper);
  }

  private Chart add(String style, String name, double[] x, double[] y, double @Nullable [] z) {
    boolean many = x.length > 100;
    series.add(
        Json.object(
            "style",
            style,
            "name",
            name,
            "x",
            many ? Page.rounded(x) : x,
            "y",
            many ? Page.rounded(y) : y,
            "z",
            z == null || !many ? z : Page.rounded(z)));
    return this;
  }

  public Map<String, Object> figure() {
    return figure;
  }
}
