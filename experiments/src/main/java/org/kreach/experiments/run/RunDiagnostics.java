package org.kreach.experiments.run;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.kreach.control.Validation;
import org.kreach.core.Diagnostic;
import org.kreach.core.internal.diagnostics.Code;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.core.internal.text.Text;
import org.kreach.embedding.DirectEstimator;
import org.kreach.experiments.job.UnusedKeys;

/** The reasons to doubt a run's numbers, gravest first. */
public final class RunDiagnostics {
  /** A gap to the simulation smaller than this is within what the samples explain. */
  private static final double DISAGREEMENT = 0.05;

  /** Of that, the exact bounds must show this much: the largest of many gaps is partly chance. */
  private static final double PROVEN_GAP = 0.02;

  /** Near certainty, a risk understated this many times is reported, unless it stays harmless. */
  static final double RISK_RATIO = 4;

  static final double HARMLESS_RISK = 0.01;

  private RunDiagnostics() {}

  public static List<Diagnostic> of(CompletedRun run) {
    List<Diagnostic> found = new ArrayList<>(UnusedKeys.of(run.job()));
    disagreement(run).ifPresent(found::add);
    cutShort(run).ifPresent(found::add);
    unsupported(run).ifPresent(found::add);
    found.addAll(run.rarities().diagnostics(run.probabilities()));
    Optional.ofNullable(run.curve()).ifPresent(curve -> found.addAll(curve.diagnostics()));
    Optional.ofNullable(run.backtest()).ifPresent(backtest -> found.addAll(backtest.diagnostics()));
    // Under a recorded policy the inputs play no part, and neither do their faults.
    Set<String> moot =
        run.job().fittedInputs() == 0
            ? Set.of(Code.FEEDBACK_ONLY.id(), Code.INPUT_TIMING.id(), Code.DRIFTING_INPUT.id())
            : Set.of();
    Stream.concat(Stream.of(run.data()), Stream.ofNullable(run.job().evidence().secondRecord()))
        .flatMap(data -> data.diagnostics().stream())
        .filter(fault -> !moot.contains(fault.code()))
        .forEach(found::add);
    found.addAll(run.job().evaluation().diagnostics());
    run.embedding().diagnostics().stream().map(run.data().origins()::locate).forEach(found::add);
    found.addAll(run.solution().diagnostics());
    found.sort(
        Comparator.comparing(diagnostic -> !diagnostic.code().equals(Code.FORECASTS_REFUTED.id())));
    if (run.intervals() != null && run.job().estimator() instanceof DirectEstimator) {
      found.add(
          Code.INTERVALS_MISS_BIAS.of(
              "The intervals leave out the direct estimator's bias, so they often miss the true"
                  + " probability."));
    }
    if (run.solution().maximalPolicy().filter(policy -> !policy.isWritable()).isPresent()) {
      found.add(Code.POLICY_NOT_SAVED.of("A policy from this estimator cannot be saved."));
    }
    return found.stream().distinct().toList();
  }

  /** The upper bound then allows for any estimate, so no disagreement would show. */
  private static Optional<Diagnostic> cutShort(CompletedRun run) {
    CompletedRun.Simulation simulation = run.simulation();
    double share =
        simulation == null || !run.job().isFromResets()
            ? 0
            : Vectors.max(simulation.validation().unsettled());
    return share <= DISAGREEMENT
        ? Optional.empty()
        : Optional.of(
            Code.EPISODES_CUT_SHORT.of(
                Text.format(
                    "The system ended %.0f%% of the validation's episodes before success or failure"
                        + " was decided. The simulated rate counts them as failures, and the"
                        + " estimate takes them to go on.",
                    100 * share),
                "Raise the system's own limit on an episode's length, or shorten the horizon."));
  }

  private static Optional<Diagnostic> disagreement(CompletedRun run) {
    CompletedRun.Simulation simulation = run.simulation();
    if (simulation == null) {
      return Optional.empty();
    }
    Validation.Bounds joint =
        simulation.validation().jointBounds(simulation.settings().confidence());
    double[] estimates = run.probabilities();
    double[] gaps =
        Vectors.of(estimates.length, i -> Math.abs(estimates[i] - simulation.frequencies()[i]));
    // Near certainty what matters is the ratio of the risks, and not their difference.
    int[] apart =
        Vectors.where(
            gaps.length,
            i ->
                (gaps[i] > DISAGREEMENT
                        && Math.max(
                                joint.lower()[i] - estimates[i], estimates[i] - joint.upper()[i])
                            > PROVEN_GAP)
                    || 1 - joint.upper()[i]
                        > Math.max(HARMLESS_RISK, RISK_RATIO * (1 - estimates[i])));
    if (apart.length == 0) {
      return Optional.empty();
    }
    int worst = apart[Vectors.argmax(Vectors.select(gaps, apart))];
    return Optional.of(
        Code.SIMULATION_DISAGREES.of(
            Text.format(
                "The estimate and the simulation disagree at %d of %d starts, most at %s: %.3f"
                    + " estimated, %.3f simulated.",
                apart.length,
                gaps.length,
                Text.vector(run.job().evaluation().rows().point(worst)),
                estimates[worst],
                simulation.frequencies()[worst]),
            "Trust the simulation."));
  }

  private static Optional<Diagnostic> unsupported(CompletedRun run) {
    int count = run.unsupported().length;
    if (count == 0) {
      return Optional.empty();
    }
    List<String> names =
        Stream.concat(run.data().stateNames().stream(), run.job().inputNames().stream()).toList();
    String where =
        run.support()
            .gap()
            .map(
                box ->
                    "More samples are needed around "
                        + IntStream.range(0, Math.min(8, box.dimension()))
                            .mapToObj(
                                j ->
                                    names.get(j)
                                        + (box.get(0, j) == box.get(1, j)
                                            ? " = "
                                            : " from " + Text.number(box.get(0, j)) + " to ")
                                        + Text.number(box.get(1, j)))
                            .collect(Collectors.joining(", "))
                        + (box.dimension() > 8 ? ", and so on." : "."))
            .orElse("");
    return Optional.of(
        Code.UNSUPPORTED.of(
            Text.format(
                "%d of %d answers are unsupported: they rest on states or inputs that the samples"
                    + " do not cover%s.",
                count,
                run.probabilities().length,
                run.job().estimator() instanceof DirectEstimator
                    ? ", or that the kernel is too narrow to reach"
                    : ""),
            where));
  }
}
