package org.kreach.report.internal.figures;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.kreach.control.Backtest;
import org.kreach.control.Forecast;
import org.kreach.core.internal.linear.ColumnStats;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.io.internal.formats.Csv;
import org.kreach.report.internal.page.Page;

/**
 * The figures of one run, chosen to suit its starts.
 *
 * @param columns those of {@code values.csv}
 */
public record RunFigures(
    Findings run,
    List<Csv.Column> columns,
    @Nullable PathsFigure paths,
    @Nullable Forecast forecast,
    @Nullable Backtest backtest) {
  /** The reader chooses among so many states at most. */
  private static final int MOST_STATES = 12;

  public void addTo(Page page) {
    GridMaps maps = new GridMaps(run);
    Matrix rows = run.layout().starts();
    double[] spread = ColumnStats.of(rows).deviation();
    int[] varying = Vectors.where(rows.cols, j -> spread[j] > 0);
    if (maps.exist()) {
      new MapFigures(run).addTo(page, maps);
    } else if (varying.length == 1
        && (rows.rows > StartsTable.MOST_ROWS || run.layout().gridCounts().length > 0)) {
      new CurveFigures(run).addTo(page, rows, varying[0]);
    } else {
      new StartsTable(run, columns).addTo(page, rows.rows);
      if (varying.length > 1 && rows.rows > StartsTable.MOST_ROWS) {
        page.figure(new StartsScatter(run).figure(rows, varying[0], varying[1]));
      }
    }
    int[] axes = axes(run);
    Optional.ofNullable(paths).ifPresent(drawn -> page.figure(drawn.figure(axes)));
    Optional.ofNullable(forecast).ifPresent(bands -> new ForecastFigures(run, bands).addTo(page));
    Optional.ofNullable(backtest).ifPresent(tested -> new ReliabilityFigure(tested).addTo(page));
    page.heading("The fit")
        .figure(new SamplesFigure(run, paths == null ? List.of() : paths.paths()).figure(axes));
    new FitFigures(run, axes).addTo(page);
  }

  /** The states to choose among, with those in which the starts differ first. */
  static int[] axes(Findings run) {
    double[] spread = ColumnStats.of(run.layout().starts()).deviation();
    int[] varying = Vectors.where(spread.length, j -> spread[j] > 0);
    return IntStream.concat(
            Arrays.stream(varying.length >= 2 ? varying : new int[0]),
            IntStream.range(0, run.layout().stateNames().size()))
        .distinct()
        .limit(MOST_STATES)
        .toArray();
  }
}
