package org.kreach.experiments.run;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.kreach.control.FailureEstimate;
import org.kreach.control.Intervals;
import org.kreach.control.Solution;
import org.kreach.control.SplittingEstimate;
import org.kreach.control.Validation;
import org.kreach.control.internal.spi.Preflight;
import org.kreach.core.Diagnostic;
import org.kreach.core.Policy;
import org.kreach.core.internal.diagnostics.Code;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.core.internal.text.Text;
import org.kreach.experiments.job.Experiment;
import org.kreach.experiments.job.Job;
import org.kreach.io.internal.formats.Csv;

/** What a run says of rare failures. Each part is null unless it was asked for. */
public record Rarities(
    @Nullable FailureEstimate failure, @Nullable Intervals intervals, @Nullable Split split) {
  /** Splitting on the system, with the intervals that were asked for. */
  public record Split(
      Experiment.Validate settings, SplittingEstimate estimate, Intervals intervals) {
    Optional<Validation.Verdict> verdict() {
      return Optional.ofNullable(settings.threshold())
          .map(threshold -> estimate.verdict(threshold, settings.confidence()));
    }

    /** On the probability of success. */
    Validation.Bounds bounds() {
      return new Validation.Bounds(complement(intervals.upper()), complement(intervals.lower()));
    }
  }

  private static double[] complement(double[] probabilities) {
    return Arrays.stream(probabilities).map(p -> 1 - p).toArray();
  }

  /** The policy is the one to run on the system. Each stage's time is added to the map. */
  static Rarities of(Job job, Solution solution, Policy policy, Map<String, Double> seconds) {
    FailureEstimate failure =
        job.output().wantsFailure() ? Answer.timed(seconds, "failure", solution::failure) : null;
    Experiment.Bootstrap bootstrap = job.experiment().intervals();
    return new Rarities(
        failure,
        failure == null || bootstrap == null
            ? null
            : Answer.timed(
                seconds, "failure-intervals", () -> failure.intervals(bootstrap.confidence())),
        Optional.ofNullable(job.experiment().validate())
            .filter(Experiment.Validate::splits)
            .map(
                asked ->
                    Answer.timed(seconds, "validate", () -> split(job, solution, policy, asked)))
            .orElse(null));
  }

  private static Split split(Job job, Solution solution, Policy policy, Experiment.Validate asked) {
    double runs =
        (double) asked.stepsOrDefault()
            / Math.max(1, job.problem().horizon())
            * Preflight.openStarts(job.problem(), job.evaluation().starts()).length;
    SplittingEstimate estimate =
        job.simulate(
            "splitting", runs, system -> solution.split(system, policy, asked.stepsOrDefault()));
    return new Split(
        asked,
        estimate,
        asked.joint()
            ? estimate.jointIntervals(asked.confidence())
            : estimate.intervals(asked.confidence()));
  }

  Optional<Validation.Verdict> verdict() {
    return Optional.ofNullable(split).flatMap(Split::verdict);
  }

  /** For {@code values.csv}. */
  List<Csv.Column> columns() {
    List<Csv.Column> columns = new ArrayList<>();
    if (failure != null) {
      add(columns, "failure", failure.probabilities(), intervals);
    }
    if (split != null) {
      add(columns, "simulated-failure", split.estimate.probabilities(), split.intervals);
      Validation.Bounds bounds = split.bounds();
      Optional.ofNullable(split.settings.threshold())
          .ifPresent(
              threshold ->
                  columns.add(
                      new Csv.Column(
                          "verdict", i -> Text.kebab(bounds.verdict(i, threshold).name()))));
    }
    return columns;
  }

  private static void add(
      List<Csv.Column> columns, String name, double[] values, @Nullable Intervals ends) {
    columns.add(Csv.Column.of(name, values));
    if (ends != null) {
      columns.addAll(
          List.of(
              Csv.Column.of(name + "-lower", ends.lower()),
              Csv.Column.of(name + "-upper", ends.upper())));
    }
  }

  /** For {@code result.json} and sweeps. */
  Map<String, Object> figures() {
    Map<String, Object> figures = new LinkedHashMap<>();
    Optional.ofNullable(failure)
        .ifPresent(found -> figures.put("mean-failure", Vectors.mean(found.probabilities())));
    Optional.ofNullable(split)
        .ifPresent(
            found ->
                figures.put(
                    "mean-simulated-failure", Vectors.mean(found.estimate.probabilities())));
    return figures;
  }

  /** For the summary. */
  List<Summary.Line> lines() {
    List<Summary.Line> lines = new ArrayList<>();
    if (failure != null) {
      lines.add(
          new Summary.Line(
              "Failure", inWords(failure.probabilities(), intervals) + ", on the learnt model"));
    }
    if (split != null) {
      lines.add(new Summary.Line("Simulated", "failure " + onTheSystem(split)));
      verdict()
          .ifPresent(
              verdict ->
                  lines.add(
                      new Summary.Line(
                          "Verdict",
                          Text.kebab(verdict.name())
                              + " for a probability of at least "
                              + Text.exact(Objects.requireNonNull(split.settings.threshold()))
                              + ", by approximate intervals")));
    }
    return lines;
  }

  static String onTheSystem(Split split) {
    return inWords(split.estimate.probabilities(), split.intervals)
        + ", by splitting in up to "
        + split.settings.stepsOrDefault()
        + " steps of the system for each start";
  }

  private static String inWords(double[] values, @Nullable Intervals ends) {
    String range =
        values.length == 1
            ? Text.number(values[0], 2)
            : Text.number(Arrays.stream(values).min().orElseThrow(), 2)
                + " to "
                + Text.number(Vectors.max(values), 2);
    return ends == null || values.length > 1
        ? range
        : Text.format(
            "%s (approximate %s%% interval %s to %s)",
            range,
            Text.number(100 * ends.confidence()),
            Text.number(ends.lower()[0], 2),
            Text.number(ends.upper()[0], 2));
  }

  List<Diagnostic> diagnostics(double[] probabilities) {
    List<Diagnostic> found = new ArrayList<>(failure == null ? List.of() : failure.diagnostics());
    if (split != null) {
      double[] claimed = failure == null ? complement(probabilities) : failure.probabilities();
      double[] allowed =
          intervals != null
              ? intervals.upper()
              : Arrays.stream(claimed)
                  .map(
                      own ->
                          Math.max(
                              RunDiagnostics.RISK_RATIO * own,
                              failure == null ? RunDiagnostics.HARMLESS_RISK : 0))
                  .toArray();
      int[] apart = Vectors.where(claimed.length, i -> split.intervals.lower()[i] > allowed[i]);
      if (apart.length > 0) {
        found.add(
            Code.SIMULATION_DISAGREES.of(
                Text.format(
                    "The system fails more often than estimated at %d of %d starts, as in %s"
                        + " against %s.",
                    apart.length,
                    claimed.length,
                    Text.number(split.estimate.probabilities()[apart[0]], 2),
                    Text.number(claimed[apart[0]], 2)),
                "Trust the simulation."));
      }
    }
    return found;
  }
}
