package org.kreach.control;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.kreach.control.internal.Bootstrap;
import org.kreach.control.internal.Evaluator;
import org.kreach.control.internal.Exposure;
import org.kreach.control.internal.Optimism;
import org.kreach.control.internal.Outcome;
import org.kreach.control.internal.Plan;
import org.kreach.control.internal.Task;
import org.kreach.core.Policy;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.core.internal.parallel.Lazy;
import org.kreach.core.internal.text.Require;

/** Estimated probabilities, one per start, and the means to ask how far they can be trusted. */
public final class Solution {
  private final Task task;
  private final Outcome outcome;
  private final double[] probabilities;
  private final Lazy<Optional<MaximalPolicy>> maximal;

  Solution(Task task, Outcome outcome) {
    this.task = task;
    this.outcome = outcome;
    // Part of the answer, so it is not left for whoever first asks.
    probabilities = outcome.probabilities();
    maximal =
        new Lazy<>(
            () ->
                outcome.policy().get() instanceof Plan plan
                    ? Optional.of(new MaximalPolicy(plan))
                    : Optional.empty());
  }

  /**
   * The value at step 0. For a maximal policy it is that policy's own probability, less the
   * optimism of having chosen it on the same samples. The direct estimator is the exception: it
   * gives the paper's maximum, and {@link #heldOutProbabilities} the corrected figure.
   */
  public double[] probabilities() {
    return probabilities.clone();
  }

  /** The probability of success from each start if the system is there at this step. */
  public double[] probabilities(int step) {

    return step == 0 ? probabilities() : later(step, task.starts(), false);
  }

  /** The same for some of the starts, in upward order, with few rollouts: good enough to draw. */
  public double[] roughProbabilities(int step, int[] starts) {
    return step == 0
        ? Vectors.select(probabilities, starts)
        : later(step, Evaluator.some(task.starts(), starts), true);
  }

  private double[] later(int step, Starts starts, boolean rough) {
    Require.that(
        step >= 0 && step <= task.problem().horizon(),
        "step must be between 0 and %d",
        task.problem().horizon());
    return outcome.correct(outcome.estimate().later().values(step, starts, rough));
  }

  /** {@link #probabilities()} without the optimism of maximising, whatever the estimator. */
  public double[] heldOutProbabilities() {
    return Optimism.remove(outcome.estimate().probabilities(), outcome.optimism().get());
  }

  /** The policy that was evaluated or found. */
  public Policy policy() {
    return maximalPolicy().map(Policy.class::cast).orElseGet(outcome.policy());
  }

  /** The policy that was found, if one was sought. */
  public Optional<MaximalPolicy> maximalPolicy() {
    return maximal.get();
  }

  /** Recursion or rollouts, whichever gave the numbers. */
  public Reachability.Method method() {
    return outcome.estimate().method();
  }

  /**
   * The largest standard error of the rollouts, or the largest gap between a recursion and the
   * rollouts that checked it; empty if neither ran. It says nothing about the error due to the
   * samples.
   */
  public OptionalDouble numericalError() {
    return outcome.estimate().error();
  }

  /** Reasons to doubt the computation. The embedding's report has those about the fit. */
  public List<String> warnings() {
    return outcome.warnings();
  }

  /** Which answers rest only on states and inputs that the samples cover. */
  public Support support() {
    return Exposure.assess(task, outcome.policy().get());
  }

  /** Approximate confidence intervals, by resampling whole blocks of the samples. */
  public Intervals intervals(double confidence) {
    return Bootstrap.intervals(task, outcome, Require.fraction("confidence", confidence));
  }
}
