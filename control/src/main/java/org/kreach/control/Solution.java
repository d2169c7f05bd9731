package org.kreach.control;

import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.kreach.control.internal.certify.Score;
import org.kreach.control.internal.evidence.Bootstrap;
import org.kreach.control.internal.evidence.Explainer;
import org.kreach.control.internal.evidence.Exposure;
import org.kreach.control.internal.evidence.HeldOutFit;
import org.kreach.control.internal.evidence.HeldOutWindows;
import org.kreach.control.internal.evidence.SelfCheck;
import org.kreach.control.internal.outlook.Averages;
import org.kreach.control.internal.outlook.WorstStart;
import org.kreach.control.internal.plan.Optimism;
import org.kreach.control.internal.plan.SolvedQuestion;
import org.kreach.control.internal.policy.Plan;
import org.kreach.control.internal.question.Automaton;
import org.kreach.control.internal.question.Checks;
import org.kreach.control.internal.question.Frame;
import org.kreach.control.internal.question.Question;
import org.kreach.control.internal.question.StageCost;
import org.kreach.control.internal.question.StartSet;
import org.kreach.control.internal.rare.Guides;
import org.kreach.control.internal.solve.Runs;
import org.kreach.core.Diagnostic;
import org.kreach.core.Distribution;
import org.kreach.core.EpisodicSystem;
import org.kreach.core.Points;
import org.kreach.core.Policy;
import org.kreach.core.ReachProblem;
import org.kreach.core.Region;
import org.kreach.core.StochasticSystem;
import org.kreach.core.Transitions;
import org.kreach.core.internal.diagnostics.Code;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.core.internal.parallel.Lazy;
import org.kreach.core.internal.text.Require;

/**
 * Estimated probabilities, one per start, and the means to ask how far they can be trusted.
 *
 * <p>A run is <em>settled</em> once it has succeeded or failed, and <em>open</em> until then.
 * Arrays are new on each call, and follow the order of the starts.
 */
public final class Solution {
  private final ReachProblem problem;
  private final StartSet starts;
  private final Frame frame;

  /** That problem and those starts, on the embedding's states. */
  private final Question asked;

  /** The question asked, with a deadline that settles it if it had none. */
  private final Question question;

  private final SolvedQuestion solved;
  private final @Nullable Policy given;
  private final double[] probabilities;
  private final Lazy<Optional<MaximalPolicy>> maximal;
  private final Lazy<Optional<HeldOutWindows>> heldOut;
  private final Lazy<Optional<ForecastCheck>> check;
  private final Lazy<WallLimits> walls;
  private final Map<Double, Matrix> intervals = Collections.synchronizedMap(new HashMap<>());

  /** The policy is the one given, or null if one was sought. */
  Solution(
      ReachProblem problem,
      StartSet starts,
      Question asked,
      SolvedQuestion solved,
      @Nullable Policy given) {
    this.problem = problem;
    this.starts = starts;
    this.asked = asked;
    this.solved = solved;
    this.given = given;
    question = solved.question();
    frame = question.frame();
    // Part of the answer, so it is not left for whoever first asks.
    probabilities = solved.probabilities();
    heldOut = new Lazy<>(() -> HeldOutWindows.of(question));
    check = new Lazy<>(() -> heldOut.get().map(this::selfCheck));
    walls = new Lazy<>(() -> WallLimits.of(question, frame.readings()));
    maximal =
        new Lazy<>(
            () ->
                given == null
                    ? Optional.of(found((Plan) solved.policy().get()))
                    : Optional.empty());
  }

  private ForecastCheck selfCheck(HeldOutWindows windows) {
    return new ForecastCheck(
        windows.rows().length, windows.steps(), SelfCheck.refutation(question, windows));
  }

  private MaximalPolicy found(Plan plan) {
    return new MaximalPolicy(
        frame.timekeeper(starts).map(time -> plan.behind(time, frame.periods())).orElse(plan),
        () ->
            plan.isWritable()
                ? Explainer.of(question, solved.optimism().get(), refutation().isPresent())
                : Optional.empty());
  }

  /**
   * {@return the probability of success from each start at step 0} For a maximal policy it is that
   * policy's own probability, less the optimism of having chosen it on the same samples. The direct
   * estimator is the exception: it gives the paper's maximum, and {@link #heldOutProbabilities} the
   * corrected figure.
   */
  public double[] probabilities() {
    return probabilities.clone();
  }

  /**
   * Evaluates the value function at a later step, under the same policy.
   *
   * @param step from 0 to the horizon; with no deadline, every step has the same values
   * @return the probability of success from each start if the system is there at this step
   * @throws IllegalArgumentException if the step is out of range
   */
  public double[] probabilities(int step) {

    return step == 0 ? probabilities() : later(step, starts, false);
  }

  /**
   * Does as {@link #probabilities(int)} for some of the starts, with few rollouts: good enough to
   * draw.
   *
   * @param step from 0 to the horizon
   * @param chosen the indices of the starts, in upward order
   * @return a probability for each chosen start
   * @throws IllegalArgumentException if the step is out of range
   */
  public double[] roughProbabilities(int step, int[] chosen) {
    return step == 0
        ? Vectors.select(probabilities, chosen)
        : later(step, starts.some(chosen), true);
  }

  private double[] later(int from, StartSet some, boolean rough) {
    int step = asked.automaton().hasDeadline() ? from : Math.min(0, from);
    Require.that(
        step >= 0 && step <= question.horizon(),
        "step must be between 0 and %d",
        question.horizon());
    return solved.correct(
        solved
            .estimate()
            .later()
            .values(step, frame.starts(some, step, question.samples().inputDimension()), rough));
  }

  /**
   * {@return {@link #probabilities()} without the optimism of maximising, whatever the estimator}
   * The optimism is measured by planning on each half of the samples, and evaluating on the other.
   */
  public double[] heldOutProbabilities() {
    return Optimism.remove(solved.estimate().probabilities(), solved.optimism().get());
  }

  /**
   * {@return the starts that the probabilities are for, or points that stand for a random one}
   * Periodic coordinates are wrapped as in the samples.
   */
  public Points starts() {
    return frame.periods().wrap(starts.points());
  }

  /**
   * Searches a set for the start from which this policy is least likely to succeed. A worse one may
   * be missed.
   *
   * @param set of starts, which is searched only near the samples
   * @return the solution for the start that was found
   * @throws IllegalArgumentException if no point of the set is found near the samples
   * @deprecated use {@link Reachability#solveForWorst}
   */
  @Deprecated
  public Solution worstIn(Region set) {
    return worst(set);
  }

  Solution worst(Region set) {
    Transitions samples = question.samples();
    StartSet found =
        StartSet.at(
            new WorstStart(samples, set, question.seed()).search(question, solved.policy().get()));
    Question worst = asked.from(frame.starts(found, 0, samples.inputDimension()));
    return new Solution(problem, found, worst, solved.from(worst), given);
  }

  /**
   * Certifies a set of starts for the {@link #policy}, from one run on the system for each of so
   * many random starts.
   *
   * @param system the true simulator
   * @param from the distribution of starts that the claim is for
   * @param runs the number of test runs, at least 1
   * @param probability the success rate to certify, strictly between 0 and 1
   * @param confidence strictly between 0 and 1; a false claim has a chance of at most one minus
   *     this
   * @return the certificate, which is empty if no set passed
   * @throws IllegalArgumentException if a number is out of range, or the starts are a design or
   *     have the wrong dimension
   */
  public Certificate certify(
      StochasticSystem system, Distribution from, int runs, double probability, double confidence) {
    return certify(system, policy(), from, runs, probability, confidence);
  }

  /**
   * Certifies a set of starts for a closed loop that was fitted without its inputs.
   *
   * @param system the true simulator, with its inputs
   * @param driver the policy that drove the closed loop, which the claim is for
   * @param from the distribution of starts that the claim is for
   * @param runs the number of test runs, at least 1
   * @param probability the success rate to certify, strictly between 0 and 1
   * @param confidence strictly between 0 and 1
   * @return the certificate, which is empty if no set passed
   * @throws IllegalArgumentException if a number is out of range, or the starts are a design or
   *     have the wrong dimension
   */
  public Certificate certify(
      StochasticSystem system,
      Policy driver,
      Distribution from,
      int runs,
      double probability,
      double confidence) {
    return Certificate.onSystem(
        this, system, driver, from, runs, probability, confidence, question.seed());
  }

  /**
   * Certifies a set of starts from episodes of a system, for starts like those of its own resets.
   *
   * @param system the true simulator or rig
   * @param driver the policy that the claim is for, usually {@link #policy}
   * @param runs the number of test episodes, at least 1
   * @param probability the success rate to certify, strictly between 0 and 1
   * @param confidence strictly between 0 and 1
   * @return the certificate, which is empty if no set passed
   * @throws IllegalArgumentException if a number is out of range
   */
  public Certificate certify(
      EpisodicSystem system, Policy driver, int runs, double probability, double confidence) {
    return Certificate.onEpisodes(
        this, system, driver, runs, probability, confidence, question.seed());
  }

  Question question() {
    return question;
  }

  /** The policy that was found, judged on other samples' embedding. Neither may have a memory. */
  Solution keptFor(Question other) {
    return new Solution(problem, starts, other, solved.from(other), null);
  }

  /**
   * Estimates rare failures by multilevel splitting on the embedding. Each call takes a few
   * seconds.
   *
   * @return one minus the probabilities, with relative accuracy down to about 10⁻¹²
   * @throws IllegalArgumentException if the embedding cannot be simulated
   */
  public FailureEstimate failure() {
    return new FailureEstimate(this, lasting(), solved);
  }

  /**
   * Estimates rare failures on a simulator, by multilevel splitting that this embedding guides.
   * With no deadline, a run that outlasts three times {@link #steps} counts as failed, except in
   * the lower end of its interval.
   *
   * @param system the true simulator, whose state can be set
   * @param driver usually {@link #policy}; for a closed loop that was fitted without its inputs,
   *     the policy that drove it
   * @param steps the most that the simulator takes for each start, at least 256 times the length of
   *     a run
   * @return the probability of failure from each start, with intervals
   * @throws IllegalArgumentException if the steps are too few, the dimensions disagree, or the
   *     problem is safety with no deadline
   */
  public SplittingEstimate split(StochasticSystem system, Policy driver, long steps) {
    Policy policy = MaximalPolicy.unwrap(driver);
    Checks.policy(policy, problem, starts, system.stateDimension(), system.inputDimension());
    Question lasting = lasting();
    return new SplittingEstimate(
        problem,
        new Runs.Loop(
            system, policy, Automaton.of(frame.periods().wrap(problem)).until(lasting.horizon())),
        starts,
        Guides.forSystem(lasting, solved.policy().get()),
        steps,
        question.seed());
  }

  /**
   * With no deadline, the steps leave about one run in 10⁴ unsettled, and three times as many one
   * in 10¹².
   */
  private Question lasting() {
    Automaton automaton = question.automaton();
    return problem.hasDeadline() || !automaton.winsEarly()
        ? question
        : question.about(
            automaton.until(Math.min(ReachProblem.MAX_HORIZON, 3 * automaton.horizon())));
  }

  /** False if its self-check refuted the embedding, or readings saturate short of a limit. */
  boolean isTakenAtItsWord() {
    return refutation().isEmpty() && walls.get().warning().isEmpty();
  }

  /**
   * Simulates the embedding under the policy, for quantiles of every coordinate at every step. All
   * runs count, whether or not they are settled.
   *
   * @param levels at least one, each strictly between 0 and 1
   * @return the quantiles for each start
   * @throws IllegalArgumentException if the levels are invalid, the embedding cannot be simulated,
   *     or the forecast would have over about 2 · 10⁷ numbers
   */
  public Forecast forecast(double... levels) {
    return new Forecast(
        levels.clone(),
        Averages.bands(question, solved.policy().get(), levels).stream()
            .map(bands -> bands.leading(frame.readings()))
            .toList());
  }

  /**
   * Simulates the embedding under the policy, and sums a cost until each run is settled.
   *
   * @param cost of one step, from the state and the input
   * @return the mean sum from each start, over successes and failures alike
   * @throws IllegalArgumentException if the embedding cannot be simulated, or a cost is negative or
   *     not finite
   */
  public double[] expectedCost(ToDoubleBiFunction<double[], double[]> cost) {
    return expectedCost((step, state, input) -> cost.applyAsDouble(state, input));
  }

  /**
   * Does as {@link #expectedCost(ToDoubleBiFunction)} for a cost that may depend on the step.
   *
   * @param cost of one step
   * @return the mean sum from each start, over successes and failures alike
   * @throws IllegalArgumentException if the embedding cannot be simulated, or a cost is negative or
   *     not finite
   */
  public double[] expectedCost(Cost cost) {
    return Averages.cost(question, solved.policy().get(), batched(cost, frame));
  }

  /** For states that begin with a frame's readings. */
  static StageCost batched(Cost cost, Frame frame) {
    return (step, states, inputs) ->
        Vectors.of(
            states.rows,
            i -> {
              double[] state = states.point(i, new double[frame.readings()]);
              double[] input = inputs.point(i);
              return StageCost.checked(cost.of(step, state, input), state, input);
            });
  }

  /**
   * Simulates the embedding under the policy, and counts the steps until each run is settled. For
   * safety with no deadline that is the time to failure, which is infinite if no simulated run
   * failed.
   *
   * @return the mean number of steps from each start
   * @throws IllegalArgumentException if the embedding cannot be simulated
   */
  public double[] expectedSteps() {
    return Averages.steps(asked.automaton().winsEarly() ? question : asked, solved.policy().get());
  }

  /**
   * {@return the steps that the probabilities cover} That is the horizon, or with no deadline
   * enough to settle all but {@link #unsettled}.
   */
  public int steps() {
    return question.horizon();
  }

  /**
   * {@return with no deadline, the share of trial runs that outlasted {@link #steps}; otherwise 0}
   */
  public double unsettled() {
    return solved.unsettled();
  }

  Score score(Matrix readings) {
    return Score.of(question, solved.policy().get(), problem, readings);
  }

  /** {@return the policy that was evaluated or found} */
  public Policy policy() {
    return given != null ? given : maximalPolicy().orElseThrow();
  }

  /** {@return the policy that was found, maximal or cheapest; nothing if one was given} */
  public Optional<MaximalPolicy> maximalPolicy() {
    return maximal.get();
  }

  /** {@return recursion or rollouts, whichever gave the numbers} */
  public Reachability.Method method() {
    return Reachability.Method.valueOf(solved.estimate().method().name());
  }

  /**
   * {@return the largest standard error of the rollouts, or the largest gap between a recursion and
   * the rollouts that checked it} It is empty if no rollouts ran, and says nothing about the error
   * due to the samples.
   */
  public OptionalDouble numericalError() {
    return solved.estimate().error();
  }

  /**
   * {@return the reasons to doubt the computation} The embedding has those about the fit. The first
   * call may run the {@link #forecastCheck}.
   */
  public List<Diagnostic> diagnostics() {
    return Stream.of(
            refutation().stream(), walls.get().warning().stream(), solved.diagnostics().stream())
        .flatMap(Function.identity())
        .toList();
  }

  /**
   * {@return the result of the self-check, which is run when first needed} It is empty unless the
   * samples are trajectories, and enough of them to test.
   */
  public Optional<ForecastCheck> forecastCheck() {
    return check.get();
  }

  /**
   * Gives forecasts for residual plots: by the self-check's refits, or for separate transitions by
   * the estimator's own cross-validation.
   *
   * @param coordinates those of the state to report, counted from 0
   * @return the one-step errors, and a few forecasts of many steps
   * @throws IndexOutOfBoundsException if there is no such coordinate
   */
  public HeldOutForecasts heldOutForecasts(int... coordinates) {
    Arrays.stream(coordinates).forEach(j -> Objects.checkIndex(j, frame.readings()));
    Optional<HeldOutWindows> windows = heldOut.get();
    return new HeldOutForecasts(
        List.copyOf(HeldOutFit.errors(question, windows, coordinates)),
        windows.stream()
            .flatMap(held -> HeldOutFit.windows(question, held, coordinates).stream())
            .map(
                parts ->
                    new HeldOutForecasts.Window(
                        parts.get(0), parts.get(1), parts.get(2), parts.get(3)))
            .toList());
  }

  private Optional<Diagnostic> refutation() {
    return forecastCheck().flatMap(ForecastCheck::refutation);
  }

  /** {@return the texts of the {@link #diagnostics}} */
  public List<String> warnings() {
    return Code.texts(diagnostics());
  }

  /**
   * {@return which answers rest only on states and inputs that the samples cover} It is computed
   * anew on each call.
   */
  public Support support() {
    Exposure.Assessment found =
        Exposure.assess(question, solved.policy().get(), Support.TOLERATED_EXPOSURE);
    return new Support(found.exposure(), found.gap());
  }

  /**
   * Computes approximate confidence intervals, by a block bootstrap of 32 resamples, widened by the
   * spread of the rival models.
   *
   * <p>If the {@link #forecastCheck} refutes the model, resamples of it say nothing, and each open
   * start's interval is [0, 1]. Where a limit lies beyond a value that readings saturate at, they
   * cover both a physical stop and a sensor that hides each crossing.
   *
   * @param confidence the nominal coverage of each interval, strictly between 0 and 1
   * @return an interval for each start's probability of success
   * @throws IllegalArgumentException if the confidence is out of range, the embedding cannot be
   *     refitted, or a refit would not fit in memory
   */
  public Intervals intervals(double confidence) {
    Require.fraction("confidence", confidence);
    Matrix ends =
        intervals.computeIfAbsent(
            confidence,
            level ->
                refutation().isPresent()
                    ? Bootstrap.uninformed(question, probabilities)
                    : walls.get().intervals(solved, level));
    return new Intervals(confidence, ends.point(0), ends.point(1));
  }
}
