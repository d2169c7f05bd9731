package org.kreach.experiments.run;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.kreach.control.Backtest;
import org.kreach.control.Validation;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.core.internal.text.Text;
import org.kreach.embedding.DirectEstimator;

/** The reasons to doubt a run's numbers, gravest first. */
public final class Warnings {
  /** A gap to the simulation smaller than this is within what the samples explain. */
  private static final double DISAGREEMENT = 0.05;

  private Warnings() {}

  public static List<String> of(Findings findings) {
    List<String> warnings = new ArrayList<>();
    disagreement(findings).ifPresent(warnings::add);
    unsupported(findings).ifPresent(warnings::add);
    Backtest backtest = findings.backtest();
    if (backtest != null && backtest.constantBrierScore() == 0) {
      warnings.add("Every window of the backtest had the same outcome, so it shows little.");
    } else if (backtest != null && backtest.brierScore() >= backtest.constantBrierScore()) {
      warnings.add("In the backtest the forecasts were no better than a constant.");
    }
    if (backtest != null && backtest.isClosedLoop()) {
      warnings.add(
          "The logged inputs reacted to the state, so the backtest forecast the closed loop. It"
              + " does not test the effect of other inputs.");
    }
    warnings.addAll(findings.data().warnings());
    warnings.addAll(findings.embedding().report().warnings());
    warnings.addAll(findings.solution().warnings());
    if (findings.intervals() != null && findings.job().estimator() instanceof DirectEstimator) {
      warnings.add(
          "The intervals leave out the direct estimator's bias, so they often miss the true"
              + " probability.");
    }
    if (findings.solution().maximalPolicy().filter(policy -> !policy.isWritable()).isPresent()) {
      warnings.add("A policy from this estimator cannot be saved.");
    }
    return warnings;
  }

  private static Optional<String> disagreement(Findings findings) {
    Findings.Simulation simulation = findings.simulation();
    if (simulation == null) {
      return Optional.empty();
    }
    Validation.Bounds joint =
        simulation.validation().jointBounds(simulation.settings().confidence());
    double[] estimates = findings.probabilities();
    double[] gaps =
        Vectors.of(estimates.length, i -> Math.abs(estimates[i] - simulation.frequencies()[i]));
    // Near certainty what matters is the ratio of the risks, and not their difference.
    int[] apart =
        Vectors.where(
            gaps.length,
            i ->
                (estimates[i] < joint.lower()[i] || estimates[i] > joint.upper()[i])
                    && (gaps[i] > DISAGREEMENT
                        || 1 - joint.upper()[i] > Math.max(0.01, 4 * (1 - estimates[i]))));
    if (apart.length == 0) {
      return Optional.empty();
    }
    int worst = apart[Vectors.argmax(Vectors.select(gaps, apart))];
    return Optional.of(
        Text.format(
            "The estimate and the simulation disagree at %d of %d starts, most at %s: %.3f"
                + " estimated, %.3f simulated. Trust the simulation.",
            apart.length,
            gaps.length,
            Text.vector(findings.job().evaluation().rows().point(worst)),
            estimates[worst],
            simulation.frequencies()[worst]));
  }

  private static Optional<String> unsupported(Findings findings) {
    int count = findings.unsupported().length;
    if (count == 0) {
      return Optional.empty();
    }
    List<String> names =
        Stream.concat(findings.job().stateNames().stream(), findings.job().inputNames().stream())
            .toList();
    String where =
        findings
            .support()
            .gap()
            .map(
                box ->
                    " More samples are needed around "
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
        Text.format(
            "%d of %d answers are unsupported: they rest on states or inputs that the samples do"
                + " not cover%s.%s",
            count,
            findings.probabilities().length,
            findings.job().estimator() instanceof DirectEstimator
                ? ", or that the kernel is too narrow to reach"
                : "",
            where));
  }
}
