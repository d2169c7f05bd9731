package org.kreach.control.internal.plan;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.kreach.control.internal.question.Automaton;
import org.kreach.control.internal.question.InputSet;
import org.kreach.control.internal.question.Question;
import org.kreach.control.internal.question.Solver;
import org.kreach.control.internal.solve.PolicyEvaluator;
import org.kreach.control.internal.solve.Precision;
import org.kreach.control.internal.solve.ValueFunction;
import org.kreach.core.Diagnostic;
import org.kreach.core.Policy;
import org.kreach.core.internal.diagnostics.Code;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.parallel.Lazy;
import org.kreach.core.internal.text.Require;
import org.kreach.core.internal.text.Text;

/**
 * A solved question. The policy and the optimism are computed when first needed.
 *
 * @param optimism the shift, in normal quantiles, that undoes the gain from maximising over noise
 * @param corrected whether reported probabilities have that shift applied
 * @param solver answers the same question, for the same policy or maximum, on another question
 */
public record SolvedQuestion(
    ValueFunction estimate,
    Supplier<Policy> policy,
    Supplier<Double> optimism,
    boolean corrected,
    BiFunction<Question, Precision, ValueFunction> solver,
    List<Diagnostic> diagnostics) {
  /** A numerical error is reported once it shows in the second decimal, */
  private static final double HARMLESS_ERROR = 0.005;

  /** and is over this many times 1 / √samples, which is about the statistical error. */
  private static final double ERROR_SHARE = 0.3;

  /** A policy that succeeds less often than this has found no way. */
  private static final double NO_SUCCESS = 0.005;

  public static SolvedQuestion fixed(Question question, Policy policy) {
    BiFunction<Question, Precision, ValueFunction> solver =
        (t, precision) -> PolicyEvaluator.of(t, precision).run(policy, t.starts());
    ValueFunction estimate = solver.apply(question, Precision.FINE);
    List<Diagnostic> diagnostics = new ArrayList<>();
    double error = estimate.error().orElse(0);
    if (estimate.method() == Solver.ROLLOUTS
        && error
            > Math.max(
                HARMLESS_ERROR, ERROR_SHARE / Math.sqrt(question.embedding().samples().count()))) {
      diagnostics.add(
          Code.FEW_ROLLOUTS.of(
              Text.format(
                  "Few rollouts per start were affordable, so probabilities carry a numerical"
                      + " standard error of up to %.3f.",
                  error),
              "Fewer starts would lower it."));
    }
    return new SolvedQuestion(estimate, () -> policy, () -> 0.0, false, solver, diagnostics);
  }

  public static SolvedQuestion maximal(Question question, InputSet inputs) {
    Require.that(
        question.problem().horizon() > 0, "a maximal policy needs a horizon of at least 1");
    Matrix candidates = inputs.candidates();
    SolvedQuestion solved =
        question.isGenerative() ? planned(question, inputs) : greedy(question, candidates);
    int far = candidates.rows - question.coverage().get().inRange(candidates).length;
    return far == 0
        ? solved
        : solved.with(
            Code.CANDIDATES_OUT_OF_RANGE.of(
                inputs.continuous()
                    ? "Part of the box of inputs lies outside the range of the sampled inputs, and"
                        + " is avoided."
                    : Text.format(
                        "%d of the %d candidate inputs lie outside the range of the sampled inputs,"
                            + " and are used only where no candidate is near a sample.",
                        far, candidates.rows)));
  }

  private SolvedQuestion with(Diagnostic more) {
    return new SolvedQuestion(
        estimate,
        policy,
        optimism,
        corrected,
        solver,
        Stream.concat(diagnostics.stream(), Stream.of(more)).toList());
  }

  /** The policy is found first, and then judged afresh as a fixed one. */
  private static SolvedQuestion planned(Question question, InputSet inputs) {
    Planner planner = Contest.best(question, inputs);
    SolvedQuestion fixed = fixed(question, planner.plan());
    SolvedQuestion solved =
        new SolvedQuestion(
            fixed.estimate,
            fixed.policy,
            new Lazy<>(() -> Optimism.estimate(question, fixed.estimate, planner::replan)),
            true,
            fixed.solver,
            fixed.diagnostics);
    int[] open = new Automaton(question.problem()).openStarts(0, question.starts());
    long failed =
        Arrays.stream(open).filter(i -> fixed.estimate.probabilities()[i] < NO_SUCCESS).count();
    return failed == 0 || planner.isExhaustive()
        ? solved
        : solved.with(
            Code.SEARCH_FAILED.of(
                Text.format(
                    "The search found no policy that succeeds from %d of the %d open start(s). It"
                        + " is a local search, so that does not show the task to be impossible"
                        + " there.",
                    failed, open.length),
                "A longer horizon, wider sets or finer inputs may help, and so may asking about"
                    + " fewer starts at once."));
  }

  private static SolvedQuestion greedy(Question question, Matrix candidates) {
    Require.that(
        question.method() != Solver.ROLLOUTS,
        "this estimator cannot be sampled, so it allows no rollouts");
    GreedyPlanner planner = new GreedyPlanner(question, candidates);
    ValueFunction estimate = planner.estimate();
    return new SolvedQuestion(
        estimate,
        new Lazy<>(planner::plan),
        new Lazy<>(() -> Optimism.estimate(question, estimate, planner::replan)),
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
