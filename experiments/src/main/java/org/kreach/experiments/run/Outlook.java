package org.kreach.experiments.run;

import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.kreach.control.Forecast;
import org.kreach.control.Solution;
import org.kreach.core.ReachProblem;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.core.internal.text.Text;
import org.kreach.experiments.job.Job;
import org.kreach.io.internal.formats.Csv;

/**
 * What a run says of its paths beside the probability. Each part is null unless it was asked for.
 *
 * @param costs of a cheapest policy, from each start
 * @param timesToFailure for safety with no deadline, in steps
 */
public record Outlook(
    double @Nullable [] costs, double @Nullable [] timesToFailure, @Nullable Forecast forecast) {
  static Outlook of(Job job, Solution solution) {
    double[] levels = job.output().quantiles();
    return new Outlook(
        job.cost().map(cost -> solution.expectedCost(cost)).orElse(null),
        job.problem().hasDeadline() || job.problem().kind() != ReachProblem.Kind.SAFETY
            ? null
            : solution.expectedSteps(),
        levels == null ? null : solution.forecast(levels));
  }

  /** For {@code values.csv}. */
  List<Csv.Column> columns() {
    return Stream.concat(
            Stream.ofNullable(costs).map(values -> Csv.Column.of("cost", values)),
            Stream.ofNullable(timesToFailure)
                .map(values -> Csv.Column.of("time-to-failure", values)))
        .toList();
  }

  /** For the summary. */
  List<Summary.Line> lines() {
    return Stream.concat(
            Stream.ofNullable(costs)
                .map(
                    values ->
                        new Summary.Line(
                            "Cost", range(values) + " expected, until the outcome is settled")),
            Stream.ofNullable(timesToFailure)
                .map(
                    values ->
                        new Summary.Line(
                            "Fails after",
                            Arrays.stream(values).allMatch(Double::isInfinite)
                                ? "longer than any simulated run"
                                : range(values) + " steps on average, on the learnt model")))
        .toList();
  }

  private static String range(double[] values) {
    String least = Text.number(Arrays.stream(values).min().orElse(0));
    String most =
        Double.isFinite(Vectors.max(values)) ? Text.number(Vectors.max(values)) : "very many";
    return least.equals(most) ? most : least + " to " + most;
  }

  /**
   * Writes {@code forecast.csv}, whose starts count from 1 as the rows of {@code values.csv} do.
   */
  public static void write(Forecast forecast, CompletedRun run, OutputStream stream)
      throws IOException {
    double[] levels = forecast.levels();
    int each = (forecast.horizon() + 1) * levels.length;
    List<Csv.Column> columns =
        new ArrayList<>(
            List.of(
                new Csv.Column("start", i -> String.valueOf(i / each + 1)),
                new Csv.Column("step", i -> String.valueOf(i % each / levels.length)),
                new Csv.Column("quantile", i -> Csv.number(levels[i % levels.length]))));
    List<String> names = run.job().stateNames();
    IntStream.range(0, names.size())
        .forEach(
            j ->
                columns.add(
                    new Csv.Column(
                        heading(names.get(j)),
                        i ->
                            Csv.number(
                                forecast
                                    .quantiles(
                                        i / each, i % each / levels.length, i % levels.length)[
                                    j]))));
    double[] times = run.job().evaluation().times();
    run.job()
        .clock()
        .ifPresent(
            name ->
                columns.add(
                    new Csv.Column(
                        heading(name),
                        i -> Csv.number(times[i / each] + i % each / levels.length))));
    Csv.write(stream, columns, each * run.probabilities().length);
  }

  private static String heading(String state) {
    return state + (Set.of("start", "step", "quantile").contains(state) ? " (state)" : "");
  }
}
