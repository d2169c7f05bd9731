package org.kreach.report.internal.page;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.kreach.io.internal.files.Resources;
import org.kreach.io.internal.formats.Json;

/**
 * A page of blocks. All text travels as JSON and is set as text, so none of it can become markup.
 */
public final class Page {
  private static final String ECHARTS =
      "/META-INF/resources/webjars/echarts/5.3.1/dist/echarts.min.js";

  private final String title;
  private final List<Object> blocks = new ArrayList<>();
  private final Map<String, List<Map<String, Object>>> maps = new HashMap<>();
  private boolean hasFigures;

  public Page(String title) {
    this.title = title;
  }

  public Page heading(String text) {
    return add(Json.object("kind", "heading", "text", text));
  }

  public Page paragraph(String text) {
    return add(Json.object("kind", "paragraph", "text", text));
  }

  public Page warnings(List<String> warnings) {
    return warnings.isEmpty() ? this : add(Json.object("kind", "warnings", "items", warnings));
  }

  /** An empty head makes a list of labelled facts. */
  public Page table(List<String> head, List<List<String>> rows) {
    return add(Json.object("kind", "table", "head", head, "rows", rows));
  }

  public Page code(String label, String text) {
    return add(Json.object("kind", "code", "title", label, "text", text));
  }

  public Page figure(Map<String, Object> figure) {
    hasFigures = true;
    if ("map".equals(figure.get("kind"))) {
      shareScale(figure);
    }
    return add(figure);
  }

  /** Maps of one quantity are there to be compared, so they get one colour scale. */
  private void shareScale(Map<String, Object> figure) {
    List<Map<String, Object>> alike =
        maps.computeIfAbsent(String.valueOf(figure.get("quantity")), quantity -> new ArrayList<>());
    alike.add(figure);
    DoubleSummaryStatistics ends =
        alike.stream()
            .flatMap(map -> Stream.of(map.get("min"), map.get("max")))
            .mapToDouble(end -> ((Number) Objects.requireNonNull(end)).doubleValue())
            .summaryStatistics();
    double reach = Math.max(-ends.getMin(), ends.getMax());
    boolean signed = ends.getMin() < 0 && ends.getMax() > 0;
    alike.forEach(
        map ->
            map.putAll(
                Map.of(
                    "min",
                    signed ? -reach : ends.getMin(),
                    "max",
                    signed ? reach : ends.getMax())));
  }

  /** The answer, and a line on how far to trust it. */
  public Page lead(String answer, String trust) {
    return add(Json.object("kind", "lead", "answer", answer, "trust", trust));
  }

  private Page add(Object block) {
    blocks.add(block);
    return this;
  }

  public String html() {
    String data =
        Json.compact(Json.object("title", title, "blocks", blocks)).replace("<", "\\u003c");
    return """
    <!DOCTYPE html>
    <html lang="en">
    <meta charset="utf-8">
    <meta name="viewport" content="width=device-width, initial-scale=1">
    <meta http-equiv="Content-Security-Policy" content="default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data: blob:">
    <title>kreach report</title>
    """
        + "<style>"
        + Resources.text("/org/kreach/report/report.css")
        + "</style>\n"
        + "<main></main><noscript>This report is drawn by JavaScript. Its numbers are in the CSV"
        + " file beside it.</noscript>\n"
        + "<script type=\"application/json\" id=\"data\">"
        + data
        + "</script>\n"
        + (hasFigures ? "<script>" + Resources.text(ECHARTS) + "</script>\n" : "")
        + "<script>"
        + Resources.text("/org/kreach/report/figures.js")
        + Resources.text("/org/kreach/report/report.js")
        + "</script>\n</html>\n";
  }

  /** To about four digits of their range, which is all that a picture shows. */
  public static double[] rounded(double[] values) {
    DoubleSummaryStatistics stats =
        Arrays.stream(values).filter(Double::isFinite).summaryStatistics();
    double range = stats.getMax() - stats.getMin();
    double scale = Math.pow(10, 4 - Math.ceil(Math.log10(range)));
    return range > 0 && Double.isFinite(scale)
        ? Arrays.stream(values).map(value -> Math.rint(value * scale) / scale).toArray()
        : values;
  }
}
