package org.kreach.experiments.run;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.kreach.control.Backtest;
import org.kreach.control.Intervals;
import org.kreach.control.LearningCurve;
import org.kreach.control.Reachability;
import org.kreach.control.Validation;
import org.kreach.core.ReachProblem;
import org.kreach.core.Transitions;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.core.internal.text.Text;
import org.kreach.experiments.job.Experiment;
import org.kreach.experiments.job.Job;
import org.kreach.experiments.types.Evaluation;
import org.kreach.experiments.types.Reference;

/** A run's findings in plain words, for the terminal and the report. */
public record Summary(CompletedRun run) {
  private static final int MOST_LISTED = 8;

  /** A label, which is empty on a continuation, and its text. */
  public record Line(String label, String text) {}

  public List<Line> lines() {
    Job job = run.job();
    Transitions transitions = run.data().transitions();
    int episodes = transitions.episodeStarts().length - 1;
    List<Line> lines = new ArrayList<>();
    lines.add(new Line("Question", question()));
    lines.add(
        new Line(
            "Samples",
            count(transitions.count(), "transition")
                + (episodes < transitions.count() ? " in " + count(episodes, "episode") : "")
                + "; "
                + count(job.stateNames().size(), "state")
                + ", "
                + count(job.inputNames().size(), "input")));
    Optional.ofNullable(run.curve())
        .ifPresent(curve -> lines.add(new Line("Explored", explored(curve))));
    lines.add(new Line("Estimator", run.embedding().report().summary()));
    if (run.isRefuted()) {
      lines.add(
          0,
          new Line(
              "Do not trust",
              "these probabilities: the model's own forecasts failed on held-out data"));
    }
    answer(lines);
    lines.addAll(run.rarities().lines());
    lines.addAll(run.outlook().lines());
    if (!job.problem().hasDeadline() && job.problem().kind() != ReachProblem.Kind.SAFETY) {
      lines.add(
          new Line(
              "Converged",
              Text.format(
                  "after %s, which %.1f%% of trial runs outlast",
                  count(run.solution().steps(), "step"), 100 * run.solution().unsettled())));
    }
    run.solution()
        .forecastCheck()
        .ifPresent(
            check ->
                lines.add(
                    new Line(
                        "Self-check",
                        Text.format(
                            "%s on %d held-out windows of %s",
                            run.isRefuted() ? "FAILED" : "no fault found",
                            check.windows(),
                            count(check.steps(), "step")))));
    evidence(lines);
    String error =
        run.solution().numericalError().stream()
            .mapToObj(
                e ->
                    Text.format(
                        run.solution().method() == Reachability.Method.ROLLOUTS
                            ? ", standard error up to %s"
                            : ", within %s of a check by rollouts",
                        Text.bound(e)))
            .findAny()
            .orElse("");
    lines.add(
        new Line(
            "Solved",
            Text.format(
                "in %.2f s by %s%s",
                Collections.min(run.solveSeconds()),
                Text.kebab(run.solution().method().name()),
                error)));
    return lines;
  }

  private static String explored(LearningCurve curve) {
    List<LearningCurve.Round> rounds = curve.rounds();
    return Text.format(
        "in %s, until %s",
        count(rounds.size(), "round"),
        curve.settled() ? "the answer was settled" : "the steps ran out");
  }

  public String question() {
    Job job = run.job();
    String steps = count(job.problem().horizon(), "step");
    boolean endless = !job.problem().hasDeadline();
    String policy =
        job.cost().isPresent()
            ? ", under the cheapest policy found"
            : job.isPlanned()
                ? ", under the best policy found"
                : job.isRecorded()
                    ? ", under whatever drove the data"
                    : job.inputNames().isEmpty() ? "" : ", under the given policy";
    return switch (job.problem().kind()) {
          case SAFETY -> "stay safe for " + (endless ? "ever" : steps);
          case TEMPORAL ->
              "satisfy "
                  + job.problem().formula().orElseThrow()
                  + (endless ? " with no deadline" : " over " + steps);
          case FIRST_HITTING ->
              "reach the target "
                  + (endless ? "with no deadline" : "within " + steps)
                  + ", safe until then";
          case TERMINAL_HITTING -> "stay safe and be in the target after " + steps;
        }
        + policy;
  }

  private void answer(List<Line> lines) {
    double[] p = run.probabilities();
    Evaluation evaluation = run.job().evaluation();
    Matrix rows = evaluation.rows();
    Intervals intervals = run.intervals();
    Intervals small = run.rarities().intervals();
    if (p.length <= MOST_LISTED) {
      for (int i = 0; i < p.length; i++) {
        String interval =
            intervals == null
                ? ""
                : Text.format(
                    " (%s interval %s to %s)",
                    percent(intervals.confidence()),
                    Text.probability(intervals.lower()[i], small == null ? 0 : small.upper()[i]),
                    Text.probability(intervals.upper()[i], small == null ? 0 : small.lower()[i]));
        String from =
            evaluation.worstIn() != null
                ? "the worst start that a search found, "
                : evaluation.starts().distribution().isPresent()
                    ? (run.job().isFromResets()
                        ? "the system's own starts, around "
                        : "a random start around ")
                    : evaluation.starts().histories().isEmpty() ? "" : "a history that ends at ";
        lines.add(
            new Line(
                i == 0 ? "Probability" : "",
                Text.format(
                    "%s%s from %s%s%s",
                    run.probability(i),
                    interval,
                    from,
                    start(rows, i),
                    run.support().isSupported(i)
                        ? (run.isRefuted() ? "  NOT TO BE TRUSTED" : "")
                        : "  UNSUPPORTED")));
      }
    } else {
      int best = run.extremes()[1];
      lines.add(
          new Line(
              "Probability",
              Text.format(
                  "%s to %s over %d starts, mean %s; highest from %s",
                  run.probability(run.extremes()[0]),
                  run.probability(best),
                  p.length,
                  run.meanProbability(),
                  Text.vector(rows.point(best)))));
      lines.add(
          new Line(
              "Supported", (p.length - run.unsupported().length) + " of " + p.length + " starts"));
    }
    if (run.hasHeldOut()) {
      lines.add(
          new Line(
              "Held out",
              Text.format(
                  "mean %.3f against %.3f once the optimism of maximising is removed; see the"
                      + " column held-out",
                  Vectors.mean(run.solution().heldOutProbabilities()), Vectors.mean(p))));
    }
  }

  private void evidence(List<Line> lines) {
    Intervals intervals = run.intervals();
    if (intervals != null) {
      double[] widths =
          Vectors.of(intervals.lower().length, i -> intervals.upper()[i] - intervals.lower()[i]);
      lines.add(
          new Line(
              "Intervals",
              Text.format(
                  run.isRefuted()
                      ? "%s, but %.0f wide, since resampling a refuted model says nothing"
                      : "%s, up to %.3f wide; approximate, from resampling and rival models",
                  percent(intervals.confidence()),
                  Vectors.max(widths))));
    }
    CompletedRun.Simulation simulation = run.simulation();
    if (simulation != null) {
      simulated(simulation, lines);
    }
    Backtest backtest = run.backtest();
    if (backtest != null) {
      lines.add(
          new Line(
              "Backtest",
              Text.format(
                  "Brier score %.4f on %d held-out windows of %s, where a constant scores %.4f; it"
                      + " speaks only for states and inputs like the logs'",
                  backtest.brierScore(),
                  backtest.windows(),
                  count(backtest.steps(), "step"),
                  backtest.constantBrierScore())));
    }
    Optional.ofNullable(run.certificate())
        .ifPresent(certificate -> lines.add(new Line("Certificate", certificate.claim())));
    Reference reference = run.job().evidence().reference();
    double[] values = run.reference();
    if (reference != null && values != null) {
      double[] gaps = Arrays.stream(run.differences().orElseThrow()).map(Math::abs).toArray();
      String value =
          values.length == 1
              ? Text.format("%.3f", values[0])
              : Text.format("mean %.3f", Vectors.mean(values));
      lines.add(
          new Line(
              "Reference",
              reference.label()
                  + " from the model: "
                  + value
                  + (run.hasExactReference()
                      ? Text.format(
                          "; the estimate is off by %s at most and %s on average",
                          Text.bound(Vectors.max(gaps)), Text.bound(Vectors.mean(gaps)))
                      : reference.isExact() ? ", for the likeliest policy" : "")));
    }
  }

  private void simulated(CompletedRun.Simulation simulation, List<Line> lines) {
    Experiment.Validate settings = simulation.settings();
    double[] rates = simulation.frequencies();
    String promise =
        percent(settings.confidence())
            + (rates.length == 1 ? "" : settings.joint() ? " jointly" : " each");
    lines.add(
        new Line(
            "Simulated",
            rates.length == 1
                ? Text.format(
                    "%.4f in %d runs on the system; exact bounds %.4f to %.4f at %s",
                    rates[0],
                    settings.runs(),
                    simulation.bounds().lower()[0],
                    simulation.bounds().upper()[0],
                    promise)
                : Text.format(
                    "mean %.3f in %d runs per start on the system, at most %s from the estimate;"
                        + " exact bounds at %s",
                    Vectors.mean(rates),
                    settings.runs(),
                    Text.bound(
                        Vectors.max(
                            Vectors.of(
                                rates.length, i -> Math.abs(rates[i] - run.probabilities()[i])))),
                    promise)));
    double givenUp = Vectors.max(simulation.validation().unsettled());
    if (givenUp > 0) {
      lines.add(
          new Line(
              "",
              Text.format(
                  "up to %.1f%% of the runs %s; they count as failures, and widen the upper bound",
                  100 * givenUp,
                  run.job().isFromResets()
                      ? "ended before they were settled"
                      : "were given up after " + run.job().problem().horizon() + " steps")));
    }
    simulation
        .verdict()
        .ifPresent(
            verdict ->
                lines.add(
                    new Line(
                        "Verdict",
                        Text.format(
                            "%s: a probability of at least %s is shown at %d of %d starts, refuted"
                                + " at %d and undecided at %d",
                            Text.kebab(verdict.name()),
                            settings.threshold(),
                            simulation.count(Validation.Verdict.HOLDS),
                            rates.length,
                            simulation.count(Validation.Verdict.FAILS),
                            simulation.count(Validation.Verdict.UNDECIDED)))));
  }

  /**
   * The first few coordinates, and any later one that tells the starts apart, with the digits that
   * takes.
   */
  private static String start(Matrix rows, int row) {
    List<String> cells = new ArrayList<>();
    Set<List<Double>> seen = new HashSet<>();
    List<Integer> shown = new ArrayList<>();
    for (int j = 0; j < rows.cols; j++) {
      shown.add(j);
      Set<List<Double>> told =
          IntStream.range(0, rows.rows)
              .mapToObj(i -> shown.stream().map(k -> rows.get(i, k)).toList())
              .collect(Collectors.toSet());
      if (j < MOST_LISTED || told.size() > seen.size()) {
        cells.add(
            (j < MOST_LISTED ? "" : "x" + (j + 1) + " = ")
                + Text.number(rows.get(row, j), Text.digitsToTell(rows.column(j))));
        seen = told;
      } else {
        shown.remove(shown.size() - 1);
      }
    }
    return "[" + String.join(", ", cells) + (cells.size() < rows.cols ? ", ...]" : "]");
  }

  private static String percent(double share) {
    return Text.number(100 * share) + "%";
  }

  public static String count(int count, String noun) {
    return count + " " + noun + (count == 1 ? "" : "s");
  }
}
