package org.kreach.experiments.sweep;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.core.internal.text.Text;
import org.kreach.experiments.run.Summary;
import org.kreach.io.internal.formats.Csv;
import org.kreach.report.internal.page.Chart;
import org.kreach.report.internal.page.Page;

/** A sweep's table and page. */
public record SweepReport(Sweep sweep, List<PointStore.Entry> entries) {
  private static final int MOST_ROWS = 500;
  private static final int MOST_CURVES = 8;

  private List<String> figures() {
    return entries.stream().flatMap(entry -> entry.figures().keySet().stream()).distinct().toList();
  }

  /** One row per point. */
  public List<Csv.Column> columns() {
    List<Csv.Column> columns =
        new ArrayList<>(
            List.of(new Csv.Column("point", i -> String.valueOf(entries.get(i).point().number()))));
    entries
        .get(0)
        .point()
        .settings()
        .keySet()
        .forEach(
            key ->
                columns.add(
                    new Csv.Column(
                        key,
                        i -> Csv.text(entries.get(i).point().settings().getOrDefault(key, "")))));
    columns.add(new Csv.Column("status", i -> entries.get(i).error() == null ? "ok" : "failed"));
    figures()
        .forEach(
            name ->
                columns.add(
                    new Csv.Column(
                        name,
                        i ->
                            Optional.ofNullable(entries.get(i).figures().get(name))
                                .map(Csv::number)
                                .orElse(""))));
    columns.add(new Csv.Column("warnings", i -> String.valueOf(entries.get(i).warnings())));
    columns.add(
        new Csv.Column(
            "error", i -> Csv.text(Objects.requireNonNullElse(entries.get(i).error(), ""))));
    return columns;
  }

  public Page page(String title) {
    List<String> keys = sweep.keys();
    Map<List<String>, List<PointStore.Entry>> groups =
        entries.stream()
            .collect(
                Collectors.groupingBy(
                    entry ->
                        keys.stream()
                            .map(key -> entry.point().settings().getOrDefault(key, ""))
                            .toList(),
                    LinkedHashMap::new,
                    Collectors.toList()));
    List<String> failures =
        entries.stream()
            .filter(entry -> entry.error() != null)
            .map(
                entry ->
                    "Point "
                        + entry.point().number()
                        + " "
                        + entry.point().settings()
                        + " failed: "
                        + entry.error())
            .toList();
    Page page =
        new Page(title)
            .paragraph(
                Summary.count(entries.size(), "point")
                    + ", of which "
                    + failures.size()
                    + " failed. Each figure is the median over the seeds, with the quartiles as its"
                    + " spread.")
            .warnings(failures.stream().limit(20).toList());
    if (!keys.isEmpty()) {
      figures().forEach(name -> page.figure(chart(name, groups)));
    }
    List<String> names = figures();
    return page.heading("Medians and quartiles")
        .table(
            Stream.concat(keys.stream(), names.stream()).toList(),
            groups.entrySet().stream()
                .limit(MOST_ROWS)
                .map(
                    group ->
                        Stream.concat(
                                group.getKey().stream(),
                                names.stream()
                                    .map(
                                        name ->
                                            quartiles(group.getValue(), name)
                                                .map(
                                                    q ->
                                                        Text.number(q[1])
                                                            + " ("
                                                            + Text.number(q[0])
                                                            + " to "
                                                            + Text.number(q[2])
                                                            + ")")
                                                .orElse("")))
                            .toList())
                .toList());
  }

  /** The first key runs along the axis, and each setting of the others is a curve. */
  private Map<String, Object> chart(String name, Map<List<String>, List<PointStore.Entry>> groups) {
    List<String> ticks =
        groups.keySet().stream().map(settings -> settings.get(0)).distinct().toList();
    Chart chart = new Chart(name, "", sweep.keys().get(0), name).categories(ticks);
    Map<String, List<double[]>> curves = new LinkedHashMap<>();
    groups.forEach(
        (settings, members) ->
            quartiles(members, name)
                .ifPresent(
                    q ->
                        curves
                            .computeIfAbsent(
                                settings.size() == 1
                                    ? "median"
                                    : String.join(", ", settings.subList(1, settings.size())),
                                label -> new ArrayList<>())
                            .add(
                                Vectors.concat(new double[] {ticks.indexOf(settings.get(0))}, q))));
    curves.entrySet().stream()
        .limit(MOST_CURVES)
        .forEach(
            curve -> {
              Matrix table = Matrix.ofRows("a curve", curve.getValue().toArray(double[][]::new));
              chart
                  .line(curve.getKey(), table.column(0), table.column(2))
                  .band(curve.getKey(), table.column(0), table.column(1), table.column(3));
            });
    return chart.figure();
  }

  private static Optional<double[]> quartiles(List<PointStore.Entry> group, String name) {
    double[] values =
        group.stream()
            .flatMap(entry -> Stream.ofNullable(entry.figures().get(name)))
            .mapToDouble(value -> value)
            .sorted()
            .toArray();
    return values.length == 0
        ? Optional.empty()
        : Optional.of(
            Vectors.of(
                3,
                q -> {
                  double at = (q + 1) / 4.0 * (values.length - 1);
                  int below = (int) at;
                  return values[below]
                      + (at - below)
                          * (values[Math.min(below + 1, values.length - 1)] - values[below]);
                }));
  }
}
