package org.kreach.report.internal.figures;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.kreach.control.FailureEstimate;
import org.kreach.control.Intervals;
import org.kreach.control.internal.spi.Trace;
import org.kreach.core.internal.linear.ColumnStats;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.core.internal.random.Streams;
import org.kreach.core.internal.text.Text;
import org.kreach.report.internal.page.Chart;
import org.kreach.report.internal.page.Page;

/**
 * The failure probability on a log scale, and the likeliest ways to fail.
 *
 * @param intervals null unless they were asked for
 */
public record FailureFigures(Findings run, FailureEstimate failure, @Nullable Intervals intervals) {
  /** Smaller probabilities are drawn as this. */
  private static final double LEAST = 1e-15;

  public void addTo(Page page) {
    double[] values = failure.probabilities();
    Matrix rows = run.layout().starts();
    double[] spread = ColumnStats.of(rows).deviation();
    int[] varying = Vectors.where(rows.cols, j -> spread[j] > 0);
    GridMaps maps = new GridMaps(run);
    if (maps.exist()) {
      page.figure(
          maps.of(
              "Probability of failure",
              "On a log scale: 6 is one in a million.",
              "-log10 failure",
              Arrays.stream(drawn(values)).map(value -> -Math.log10(value)).toArray()));
    } else if (varying.length == 1) {
      page.figure(curve(rows, varying[0], values).figure());
    }
    // From the riskiest start that plain runs would not show failing.
    int start =
        Vectors.argmax(Arrays.stream(values).map(value -> value < 0.05 ? value : 0).toArray());
    List<Trace> ways =
        failure.ways(start).stream()
            .map(Matrix::of)
            .map(states -> new Trace(states, List.of(), false, states))
            .toList();
    if (!ways.isEmpty()) {
      page.figure(
          new PathsFigure(
                  run,
                  ways,
                  "Ways to fail",
                  "The likeliest ways to fail on the learnt model, from "
                      + Text.vector(rows.point(start))
                      + ".")
              .figure(RunFigures.axes(run)));
    }
  }

  private static double[] drawn(double[] values) {
    return Arrays.stream(values).map(value -> Math.max(LEAST, value)).toArray();
  }

  /** Of at most 100 starts, since a chart rounds longer series to their range. */
  private Chart curve(Matrix rows, int axis, double[] values) {
    int[] sorted = Vectors.select(Vectors.order(rows.column(axis)), Streams.subset(rows.rows, 100));
    double[] x = Vectors.select(rows.column(axis), sorted);
    Chart chart =
        new Chart(
                "Probability of failure",
                "On a log scale.",
                run.layout().stateNames().get(axis),
                "failure")
            .logarithmicY()
            .line("estimate", x, drawn(Vectors.select(values, sorted)));
    return intervals == null
        ? chart
        : chart
            .dashed("upper end", x, drawn(Vectors.select(intervals.upper(), sorted)))
            .dashed("lower end", x, drawn(Vectors.select(intervals.lower(), sorted)));
  }
}
