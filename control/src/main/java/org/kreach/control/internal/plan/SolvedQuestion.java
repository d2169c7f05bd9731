package org.kreach.control.internal.plan;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.kreach.control.internal.question.Checks;
import org.kreach.control.internal.question.InputSet;
import org.kreach.control.internal.question.Question;
import org.kreach.control.internal.question.Solver;
import org.kreach.control.internal.question.StageCost;
import org.kreach.control.internal.question.Tolerance;
import org.kreach.control.internal.solve.ModelSpread;
import org.kreach.control.internal.solve.PolicyEvaluator;
import org.kreach.control.internal.solve.Precision;
import org.kreach.control.internal.solve.ValueFunction;
import org.kreach.core.Diagnostic;
import org.kreach.core.Policy;
import org.kreach.core.internal.diagnostics.Code;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.core.internal.logs.Episodes;
import org.kreach.core.internal.parallel.Lazy;
import org.kreach.core.internal.text.Require;
import org.kreach.core.internal.text.Text;

/**
 * A solved question. The policy and the optimism are computed when first needed.
 *
 * @param question the one answered, which always has a deadline
 * @param unsettled with no deadline, the share of runs that outlast that one
 * @param optimism the shift, in normal quantiles, that undoes the gain from maximising over noise
 * @param corrected whether reported probabilities have that shift applied
 * @param solver answers the same question, for the same policy or maximum, on another question
 */
public record SolvedQuestion(
    Question question,
    double unsettled,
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

  /** Below this probability from a start, the search is reported to have failed there. */
  private static final double NO_SUCCESS = 0.005;

  /**
   * A cheapest policy that falls short of its probability is planned again, so many times at most.
   */
  private static final int REPLANS = 2;

  public static SolvedQuestion fixed(Question asked, Policy policy) {
    Settling settling = asked.automaton().hasDeadline() ? null : Settling.of(asked, policy);
    Question question = settling == null ? asked : settling.question();
    BiFunction<Question, Precision, ValueFunction> solver =
        (t, precision) -> PolicyEvaluator.of(t, precision).run(policy, t.starts());
    Optional<ModelSpread> spread = ModelSpread.sampled(question, policy);
    Tolerance tolerance =
        question.tolerance().binding()
            ? question.tolerance()
            : spread.map(ModelSpread::tolerance).orElse(Tolerance.NONE);
    ValueFunction estimate = solver.apply(question.within(tolerance), Precision.FINE);
    List<Diagnostic> diagnostics =
        new ArrayList<>(settling == null ? List.of() : settling.diagnostics());
    spread.flatMap(found -> found.warning(question.frame().readings())).ifPresent(diagnostics::add);
    double error = estimate.standardError();
    double harmless = Math.max(HARMLESS_ERROR, ERROR_SHARE / Math.sqrt(question.samples().count()));
    if (error > Math.max(harmless, 2 * tolerance.error())) {
      diagnostics.add(
          Code.FEW_ROLLOUTS.of(
              Text.format(
                  "Few rollouts per start were affordable, so probabilities carry a numerical"
                      + " standard error of up to %.3f.",
                  error),
              "Fewer starts would lower it, and so would a tolerance."));
    }
    return new SolvedQuestion(
        question,
        settling == null ? 0 : settling.unsettled(),
        estimate,
        () -> policy,
        () -> 0.0,
        false,
        solver,
        diagnostics);
  }

  public static SolvedQuestion maximal(Question question, InputSet inputs) {
    Checks.planned(question.automaton().problem());
    Matrix candidates = inputs.candidates();
    SolvedQuestion solved =
        question.kernel().simulator().isPresent()
            ? planned(question, behind(question, Contest.run(planning(question), inputs, 1).get(0)))
            : greedy(question, candidates);
    return noting(solved, inputs);
  }

  /** With a warning if some inputs lie outside the samples. */
  private static SolvedQuestion noting(SolvedQuestion solved, InputSet inputs) {
    Matrix candidates = inputs.candidates();
    Question question = solved.question;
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

  /** The least expected cost at which every open start has a probability. */
  public static SolvedQuestion cheapest(
      Question question, InputSet inputs, StageCost cost, double probability) {
    Checks.planned(question.automaton().problem());
    Checks.cheapest(question.automaton().problem());
    question.kernel().simulatorFor("a cheapest policy");
    Question planning = planning(question);
    List<Planner> planners = Contest.run(planning, inputs, PriceSearch.SOLVES);
    PriceSearch search = new PriceSearch(Trials.of(planning), planners, cost);
    double goal = probability;
    for (int round = 0; ; round++) {
      Optional<Planner> found = round <= REPLANS ? search.cheapest(goal) : Optional.empty();
      SolvedQuestion solved =
          noting(planned(question, behind(question, found.orElse(planners.get(0)))), inputs);
      double least =
          Arrays.stream(Vectors.select(solved.probabilities(), question.openStarts()))
              .min()
              .orElse(1);
      if (least >= probability) {
        return found.isPresent()
            ? solved
            : solved.with(
                Code.COST_NOT_LOWERED.of(
                    Text.format(
                        "No cheaper policy was found that keeps a probability of %s. The policy"
                            + " given is the likeliest to succeed, whatever it costs.",
                        probability),
                    "Ask for a little less, which leaves the search room."));
      } else if (found.isEmpty()) {
        return solved.with(
            Code.PROBABILITY_OUT_OF_REACH.of(
                Text.format(
                    "A probability of %s is out of reach. The policy given is the likeliest to"
                        + " succeed, whatever it costs, and has %.3f from its worst start.",
                    probability, least),
                "Ask for less, or leave out the starts that fall short."));
      }
      // A planner's own figure is a little off the one reported.
      goal += probability - least + 0.001 * (round + 1);
    }
  }

  /** The question that planners answer: with a memory, the one on an observer's states. */
  private static Question planning(Question question) {
    return question
        .kernel()
        .hiddenState()
        .map(hidden -> ObservedPlanner.question(question, hidden))
        .orElse(question);
  }

  private static Planner behind(Question question, Planner planner) {
    return question
        .kernel()
        .hiddenState()
        .<Planner>map(
            hidden ->
                new ObservedPlanner(
                    planner, hidden.observer(), Episodes.periods(question.samples())))
        .orElse(planner);
  }

  /** The same policy from other starts, with the same correction. */
  public SolvedQuestion from(Question other) {
    SolvedQuestion fixed = fixed(other, policy.get());
    return new SolvedQuestion(
        fixed.question,
        fixed.unsettled,
        fixed.estimate,
        policy,
        optimism,
        corrected,
        fixed.solver,
        fixed.diagnostics);
  }

  private SolvedQuestion with(Diagnostic more) {
    return new SolvedQuestion(
        question,
        unsettled,
        estimate,
        policy,
        optimism,
        corrected,
        solver,
        Stream.concat(diagnostics.stream(), Stream.of(more)).toList());
  }

  /** The policy is found first, and then judged afresh as a fixed one. */
  private static SolvedQuestion planned(Question question, Planner planner) {
    SolvedQuestion fixed = fixed(question, planner.plan());
    SolvedQuestion solved =
        new SolvedQuestion(
            fixed.question,
            fixed.unsettled,
            fixed.estimate,
            fixed.policy,
            new Lazy<>(() -> Optimism.estimate(fixed.question, fixed.estimate, planner::replan)),
            true,
            fixed.solver,
            Stream.concat(planner.diagnostics().stream(), fixed.diagnostics.stream()).toList());
    int[] open = question.openStarts();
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
        question,
        0,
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
