package org.kreach.control.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import org.kreach.control.Reachability;
import org.kreach.core.Policy;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.parallel.Lazy;
import org.kreach.core.internal.text.Require;
import org.kreach.core.internal.text.Text;

/**
 * A solved task. The policy and the optimism are computed when first needed.
 *
 * @param optimism the shift, in normal quantiles, that undoes the gain from maximising over noise
 * @param corrected whether reported probabilities have that shift applied
 * @param solver answers the same question, for the same policy or maximum, on another task
 */
public record Outcome(
    Estimate estimate,
    Supplier<Policy> policy,
    Supplier<Double> optimism,
    boolean corrected,
    BiFunction<Task, Precision, Estimate> solver,
    List<String> warnings) {
  public static Outcome fixed(Task task, Policy policy) {
    BiFunction<Task, Precision, Estimate> solver =
        (t, precision) -> t.evaluator(precision).run(policy, t.starts());
    Estimate estimate = solver.apply(task, Precision.FINE);
    List<String> warnings = new ArrayList<>();
    double error = estimate.error().orElse(0);
    if (estimate.method() == Reachability.Method.ROLLOUTS
        && error > Math.max(0.005, 0.3 / Math.sqrt(task.embedding().samples().count()))) {
      warnings.add(
          Text.format(
              "Few rollouts per start were affordable, so probabilities carry a numerical standard"
                  + " error of up to %.3f. Fewer starts would lower it.",
              error));
    }
    return new Outcome(estimate, () -> policy, () -> 0.0, false, solver, warnings);
  }

  public static Outcome maximal(Task task, Matrix candidates) {
    Require.that(task.problem().horizon() > 0, "a maximal policy needs a horizon of at least 1");
    Outcome outcome = task.isGenerative() ? planned(task, candidates) : greedy(task, candidates);
    List<String> warnings = new ArrayList<>(outcome.warnings);
    int far = task.coverage().get().countOutOfRange(candidates);
    if (far > 0) {
      warnings.add(
          Text.format(
              "%d of the %d candidate inputs lie outside the range of the sampled inputs, and are"
                  + " used only where no candidate is near a sample.",
              far, candidates.rows));
    }
    return new Outcome(
        outcome.estimate,
        outcome.policy,
        outcome.optimism,
        outcome.corrected,
        outcome.solver,
        List.copyOf(warnings));
  }

  /** The policy is found first, and then judged afresh as a fixed one. */
  private static Outcome planned(Task task, Matrix candidates) {
    Planner planner = Planner.best(task, candidates);
    Outcome fixed = fixed(task, planner.plan());
    return new Outcome(
        fixed.estimate,
        fixed.policy,
        new Lazy<>(() -> Optimism.estimate(task, fixed.estimate, planner::replan)),
        true,
        fixed.solver,
        fixed.warnings);
  }

  private static Outcome greedy(Task task, Matrix candidates) {
    Require.that(
        task.method() != Reachability.Method.ROLLOUTS,
        "this estimator cannot be sampled, so it allows no rollouts");
    GreedyPlanner planner = new GreedyPlanner(task, candidates);
    Estimate estimate = planner.estimate();
    return new Outcome(
        estimate,
        new Lazy<>(planner::plan),
        new Lazy<>(() -> Optimism.estimate(task, estimate, planner::replan)),
        false,
        (t, precision) -> new GreedyPlanner(t, candidates).estimate(),
        List.of());
  }

  public double[] probabilities() {
    return correct(estimate.probabilities());
  }

  public double[] correct(double[] values) {
    return corrected ? Optimism.remove(values, optimism.get()) : values;
  }
}
