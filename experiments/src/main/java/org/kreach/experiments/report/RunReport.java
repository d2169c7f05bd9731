package org.kreach.experiments.report;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.kreach.control.Backtest;
import org.kreach.control.Intervals;
import org.kreach.control.MaximalPolicy;
import org.kreach.control.internal.Rollouts;
import org.kreach.control.internal.Rules;
import org.kreach.core.StochasticSystem;
import org.kreach.core.Transitions;
import org.kreach.core.internal.linear.ColumnStats;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.core.internal.random.Streams;
import org.kreach.core.internal.text.Text;
import org.kreach.experiments.config.Json;
import org.kreach.experiments.run.Csv;
import org.kreach.experiments.run.Findings;
import org.kreach.experiments.run.Job;
import org.kreach.experiments.run.Summary;
import org.kreach.experiments.simulators.ProcessSystem;
import org.kreach.experiments.types.PolicyTypes;

/** The report of one run: the answer first, and then the pictures that suit its starts. */
public record RunReport(Findings findings, List<Csv.Column> columns) {
  private static final int MOST_IN_A_TABLE = 30;
  private static final int MOST_DOTS = 1500;
  private static final int MOST_CODE = 100_000;
  private static final int PATHS = 24;

  public Page page(List<Summary.Line> lines, List<String> warnings) {
    Job job = findings.job();
    List<List<String>> facts =
        lines.stream().map(line -> List.of(line.label(), line.text())).toList();
    Page page = new Page(job.title()).table(List.of(), facts).warnings(warnings);
    GridMaps maps = new GridMaps(findings);
    Matrix rows = job.evaluation().rows();
    double[] spread = ColumnStats.of(rows).deviation();
    int[] varying = Vectors.where(rows.cols, j -> spread[j] > 0);
    if (maps.exist()) {
      maps(page, maps);
    } else if (varying.length == 1
        && (rows.rows > MOST_IN_A_TABLE || job.evaluation().gridCounts().length > 0)) {
      curves(page, rows, varying[0]);
    } else {
      table(page, rows.rows);
      if (varying.length > 1 && rows.rows > MOST_IN_A_TABLE) {
        page.figure(scatter(rows, varying[0], varying[1]));
      }
    }
    int[] axes = varying.length >= 2 ? varying : Vectors.range(rows.cols);
    paths(rows, axes).ifPresent(page::figure);
    Optional.ofNullable(findings.backtest())
        .ifPresent(backtest -> page.figure(reliability(backtest)));
    page.figure(samples(axes));
    String experiment = Json.pretty(job.resolved());
    return page.code(
        "The experiment, with its defaults filled in",
        experiment.length() > MOST_CODE
            ? experiment.substring(0, MOST_CODE) + "\n... the rest is in result.json"
            : experiment);
  }

  private void maps(Page page, GridMaps maps) {
    page.figure(
        maps.probability(
            "Probability of success",
            "From each state at the chosen step. Hatching marks starts whose answer the samples do"
                + " not support."));
    for (int input = 0; input < shownInputs(); input++) {
      page.figure(maps.policy(input));
    }
    Intervals intervals = findings.intervals();
    if (intervals != null) {
      page.figure(
          maps.of(
              "Width of the confidence interval",
              "Approximate: from resampling, and blind to bias.",
              "width",
              Vectors.of(
                  intervals.lower().length, i -> intervals.upper()[i] - intervals.lower()[i])));
    }
    findings
        .differences()
        .ifPresent(
            gaps ->
                page.figure(
                    maps.of(
                        "Estimate less the reference",
                        "The reference is the "
                            + Objects.requireNonNull(findings.job().reference()).label()
                            + " from the model.",
                        "difference",
                        gaps)));
    Findings.Simulation simulation = findings.simulation();
    if (simulation != null) {
      page.figure(
          maps.of(
              "Estimate less the simulation",
              "The simulation has its own noise, from "
                  + simulation.settings().runs()
                  + " runs per start.",
              "difference",
              Vectors.of(
                  findings.probabilities().length,
                  i -> findings.probabilities()[i] - simulation.frequencies()[i])));
    }
  }

  /** A policy is drawn if it depends on the state. */
  private int shownInputs() {
    Job job = findings.job();
    boolean feedback = job.isMaximal() || job.policy() instanceof MaximalPolicy;
    return feedback && job.problem().horizon() > 0 ? Math.min(4, job.inputNames().size()) : 0;
  }

  private void curves(Page page, Matrix rows, int axis) {
    int[] kept = Streams.subset(rows.rows, 500);
    int[] order = Vectors.order(Vectors.select(rows.column(axis), kept));
    int[] sorted = Arrays.stream(order).map(i -> kept[i]).toArray();
    double[] x = Vectors.select(rows.column(axis), sorted);
    String name = findings.job().stateNames().get(axis);
    Chart chart =
        new Chart(
            "Probability of success",
            "From each state, at several steps; click the legend to choose. A band is the"
                + " confidence interval.",
            name,
            "probability");
    for (int step : GridMaps.steps(Math.max(0, findings.job().problem().horizon() - 1))) {
      chart.line(
          "step " + step,
          x,
          Vectors.select(findings.solution().roughProbabilities(step, kept), order));
    }
    Optional.ofNullable(findings.intervals())
        .ifPresent(
            i ->
                chart.band(
                    "step 0",
                    x,
                    Vectors.select(i.lower(), sorted),
                    Vectors.select(i.upper(), sorted)));
    Optional.ofNullable(findings.reference())
        .ifPresent(values -> chart.dashed("reference", x, Vectors.select(values, sorted)));
    Findings.Simulation simulation = findings.simulation();
    if (simulation != null) {
      chart.dots("simulated", x, Vectors.select(simulation.frequencies(), sorted));
      Optional.ofNullable(simulation.settings().threshold())
          .ifPresent(
              level ->
                  chart.dashed(
                      "threshold", new double[] {x[0], x[x.length - 1]}, Vectors.filled(2, level)));
    }
    int[] flagged = Arrays.stream(sorted).filter(i -> !findings.support().isSupported(i)).toArray();
    if (flagged.length > 0) {
      chart.dots(
          "unsupported",
          Vectors.select(rows.column(axis), flagged),
          Vectors.select(findings.probabilities(), flagged));
    }
    page.figure(chart.figure());
    for (int input = 0; input < shownInputs(); input++) {
      Chart policy =
          new Chart(
              "Policy: " + findings.job().inputNames().get(input),
              "The input that the policy applies in each state.",
              name,
              findings.job().inputNames().get(input));
      for (int step : GridMaps.steps(findings.job().problem().horizon() - 1)) {
        policy.line(
            "step " + step,
            x,
            Matrix.of(findings.solution().policy().inputs(step, rows.select(sorted)))
                .column(input));
      }
      page.figure(policy.figure());
    }
  }

  private void table(Page page, int rows) {
    int states = findings.job().stateNames().size();
    List<Csv.Column> shown =
        IntStream.range(0, columns.size())
            .filter(j -> j < 8 || j >= states)
            .limit(24)
            .mapToObj(columns::get)
            .toList();
    page.heading(
        rows > MOST_IN_A_TABLE ? "The first " + MOST_IN_A_TABLE + " starts" : "Each start");
    page.table(
        shown.stream().map(Csv.Column::name).toList(),
        IntStream.range(0, Math.min(rows, MOST_IN_A_TABLE))
            .mapToObj(
                i ->
                    shown.stream()
                        .map(column -> column.cell().apply(i))
                        .map(
                            cell ->
                                cell.matches("-?\\d.*")
                                    ? Text.number(Double.parseDouble(cell))
                                    : cell)
                        .toList())
            .toList());
  }

  private Map<String, Object> scatter(Matrix rows, int across, int up) {
    List<String> names = findings.job().stateNames();
    Chart chart =
        new Chart(
            "Probability of success",
            "From each start; crosses are unsupported.",
            names.get(across),
            names.get(up));
    for (boolean supported : new boolean[] {true, false}) {
      int[] kept =
          Arrays.stream(Streams.subset(rows.rows, MOST_DOTS))
              .filter(i -> findings.support().isSupported(i) == supported)
              .toArray();
      chart.shaded(
          supported ? "supported" : "unsupported",
          Vectors.select(rows.column(across), kept),
          Vectors.select(rows.column(up), kept),
          Vectors.select(findings.probabilities(), kept));
    }
    return chart.figure();
  }

  /** From the start whose outcome is least certain, so that both kinds of path show. */
  private Optional<Map<String, Object>> paths(Matrix rows, int[] axes) {
    Job job = findings.job();
    boolean onModel =
        job.system() == null
            || job.policy() instanceof PolicyTypes.Recorded
            || (job.system() instanceof ProcessSystem && job.experiment().validate() == null);
    StochasticSystem system =
        !onModel
            ? job.system()
            : findings.embedding() instanceof StochasticSystem model ? model : null;
    int[] open = new Rules(job.problem()).openStarts(0, job.evaluation().starts());
    if (system == null || open.length == 0) {
      return Optional.empty();
    }
    double[] start =
        rows.point(
            open[
                Vectors.argmax(
                    Vectors.of(
                        open.length, i -> -Math.abs(findings.probabilities()[open[i]] - 0.7)))]);
    Rollouts rollouts =
        new Rollouts(
            system, job.problem(), findings.solution().policy(), job.seed(), "drawing", false);
    boolean plane = axes.length > 1;
    List<String> names = job.stateNames();
    Chart chart =
        new Chart(
            "Simulated paths",
            PATHS
                + " runs on the "
                + (onModel ? "learnt model" : "system")
                + (job.evaluation().starts().distribution().isPresent()
                    ? " from random starts."
                    : " from " + Text.vector(start) + "."),
            plane ? names.get(axes[0]) : "step",
            names.get(axes[plane ? 1 : 0]));
    IntStream.range(0, PATHS)
        .mapToObj(
            run ->
                rollouts.trace(
                    job.evaluation()
                        .starts()
                        .distribution()
                        .map(d -> d.draw(1, Streams.of(job.seed(), "drawn", run)).point(0))
                        .orElse(start),
                    run))
        .sorted(Comparator.comparing(trace -> !trace.succeeded()))
        .forEach(
            trace -> {
              int[] steps = Streams.subset(trace.states().rows, 200);
              Matrix states = trace.states().keep(steps);
              chart.path(
                  trace.succeeded() ? "succeeded" : "failed",
                  plane ? states.column(axes[0]) : Vectors.of(steps.length, i -> steps[i]),
                  states.column(axes[plane ? 1 : 0]));
            });
    return Optional.of(chart.figure());
  }

  private static Map<String, Object> reliability(Backtest backtest) {
    List<Backtest.Bin> bins = backtest.reliability();
    return new Chart(
            "Reliability in the backtest",
            "Held-out forecasts, in tenths. Below the diagonal they were too hopeful.",
            "forecast",
            "share that came true")
        .line(
            "backtest",
            Vectors.of(bins.size(), b -> bins.get(b).meanForecast()),
            Vectors.of(bins.size(), b -> bins.get(b).frequency()))
        .dashed("perfect", new double[] {0, 1}, new double[] {0, 1})
        .figure();
  }

  private Map<String, Object> samples(int[] axes) {
    Transitions all = findings.data().transitions();
    int[] kept = Streams.subset(all.count(), MOST_DOTS);
    List<String> names = findings.job().stateNames();
    boolean plane = axes.length > 1;
    double[] x = Vectors.of(kept.length, i -> all.states().get(kept[i], axes[0]));
    double[] y =
        Vectors.of(
            kept.length,
            i -> plane ? all.states().get(kept[i], axes[1]) : all.next().get(kept[i], axes[0]));
    return new Chart(
            "Samples",
            "The states of " + kept.length + " of the " + all.count() + " transitions.",
            names.get(axes[0]),
            plane ? names.get(axes[1]) : "next " + names.get(axes[0]))
        .dots("samples", x, y)
        .figure();
  }
}
