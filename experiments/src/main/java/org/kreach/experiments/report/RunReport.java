package org.kreach.experiments.report;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.kreach.core.internal.linear.ColumnStats;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.experiments.job.Job;
import org.kreach.experiments.report.figures.CurveFigures;
import org.kreach.experiments.report.figures.FitFigures;
import org.kreach.experiments.report.figures.ForecastFigures;
import org.kreach.experiments.report.figures.GridMaps;
import org.kreach.experiments.report.figures.MapFigures;
import org.kreach.experiments.report.figures.PathsFigure;
import org.kreach.experiments.report.figures.ReliabilityFigure;
import org.kreach.experiments.report.figures.SamplesFigure;
import org.kreach.experiments.report.figures.StartsScatter;
import org.kreach.experiments.report.figures.StartsTable;
import org.kreach.experiments.run.CompletedRun;
import org.kreach.experiments.run.Headline;
import org.kreach.experiments.run.Summary;
import org.kreach.io.internal.formats.Csv;
import org.kreach.io.internal.formats.Json;
import org.kreach.report.internal.page.Page;

/** The report of one run: the answer first, and then the pictures that suit its starts. */
public record RunReport(CompletedRun run, List<Csv.Column> columns) {

  private static final int MOST_CODE = 100_000;

  /** The reader chooses among so many states at most. */
  private static final int MOST_STATES = 12;

  public Page page(List<Summary.Line> lines, List<String> warnings) {
    Job job = run.job();
    Headline headline = new Headline(run, warnings.size());
    List<List<String>> facts =
        lines.stream().map(line -> List.of(line.label(), line.text())).toList();
    Page page =
        new Page(job.title())
            .lead(headline.answer(new Summary(run).question()), headline.trust())
            .warnings(warnings)
            .table(List.of(), facts);
    GridMaps maps = new GridMaps(run);
    Matrix rows = job.evaluation().rows();
    double[] spread = ColumnStats.of(rows).deviation();
    int[] varying = Vectors.where(rows.cols, j -> spread[j] > 0);
    if (maps.exist()) {
      new MapFigures(run).addTo(page, maps);
    } else if (varying.length == 1
        && (rows.rows > StartsTable.MOST_ROWS || job.evaluation().gridCounts().length > 0)) {
      new CurveFigures(run).addTo(page, rows, varying[0]);
    } else {
      new StartsTable(run, columns).addTo(page, rows.rows);
      if (varying.length > 1 && rows.rows > StartsTable.MOST_ROWS) {
        page.figure(new StartsScatter(run).figure(rows, varying[0], varying[1]));
      }
    }
    int[] axes =
        IntStream.concat(
                Arrays.stream(varying.length >= 2 ? varying : new int[0]),
                IntStream.range(0, rows.cols - (job.clocked() ? 1 : 0)))
            .distinct()
            .limit(MOST_STATES)
            .toArray();
    Optional<PathsFigure> paths = PathsFigure.of(run);
    paths.ifPresent(drawn -> page.figure(drawn.figure(axes)));
    Optional.ofNullable(run.outlook().forecast())
        .ifPresent(forecast -> new ForecastFigures(run, forecast).addTo(page));
    Optional.ofNullable(run.backtest())
        .ifPresent(backtest -> new ReliabilityFigure(backtest).addTo(page));
    page.heading("The fit")
        .figure(
            new SamplesFigure(run, paths.map(PathsFigure::paths).orElse(List.of())).figure(axes));
    new FitFigures(run, axes).addTo(page);
    String experiment = Json.pretty(job.resolved());
    return page.code(
        "The experiment, with its defaults filled in",
        experiment.length() > MOST_CODE
            ? experiment.substring(0, MOST_CODE) + "\n... the rest is in result.json"
            : experiment);
  }
}
