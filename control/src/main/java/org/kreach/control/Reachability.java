package org.kreach.control;

import java.util.function.ToDoubleBiFunction;
import org.kreach.control.internal.coverage.Coverage;
import org.kreach.control.internal.outlook.WorstStart;
import org.kreach.control.internal.plan.SolvedQuestion;
import org.kreach.control.internal.question.Automaton;
import org.kreach.control.internal.question.Checks;
import org.kreach.control.internal.question.Frame;
import org.kreach.control.internal.question.InputSet;
import org.kreach.control.internal.question.Question;
import org.kreach.control.internal.question.Solver;
import org.kreach.control.internal.question.Tolerance;
import org.kreach.core.Points;
import org.kreach.core.Policy;
import org.kreach.core.ReachProblem;
import org.kreach.core.Region;
import org.kreach.core.Transitions;
import org.kreach.core.internal.logs.Episodes;
import org.kreach.core.internal.parallel.Lazy;
import org.kreach.core.internal.text.Require;
import org.kreach.embedding.Embedding;
import org.kreach.embedding.internal.spi.TransitionKernel;

/** Solves one problem on one embedding. Immutable. */
public final class Reachability {
  /** The most candidate inputs accepted. */
  public static final int MAX_CANDIDATES = Checks.MAX_CANDIDATES;

  /** How probabilities are computed from the embedding. */
  public enum Method {
    /** Whichever is cheaper, with a recursion spot-checked against rollouts. */
    AUTO,
    /**
     * Backward recursion. For an embedding that can be sampled: up to three dimensions. A memory
     * needs rollouts all the same.
     */
    RECURSION,
    /** Simulating the embedding, which the direct one does not allow. */
    ROLLOUTS
  }

  private final Embedding embedding;
  private final ReachProblem problem;
  private final Method method;
  private final Tolerance tolerance;
  private final long seed;

  private Reachability(
      Embedding embedding, ReachProblem problem, Method method, Tolerance tolerance, long seed) {
    this.tolerance = tolerance;
    this.embedding = embedding;
    this.problem = problem;
    this.method = method;
    this.seed = seed;
  }

  public static Reachability of(Embedding embedding, ReachProblem problem) {
    Frame.of(embedding.samples()).problem(problem);
    if (!problem.hasDeadline()) {
      TransitionKernel.of(embedding).simulatorFor("a problem with no deadline");
    }
    Transitions samples = embedding.samples();
    Require.that(
        embedding instanceof TransitionKernel
            || Episodes.survivors(samples).length == samples.count(),
        "some transitions failed, and only the built-in estimators account for that");
    return new Reachability(embedding, problem, Method.AUTO, Tolerance.NONE, 0);
  }

  public Reachability withMethod(Method choice) {
    return new Reachability(embedding, problem, choice, tolerance, seed);
  }

  /**
   * Sets the numerical error of the probabilities: rollouts go on until their standard error is
   * within it, and a recursion that they check must be as close. By default that error is kept
   * small beside the one due to the samples, as far as a few seconds allow.
   *
   * @param error from 0.0001 to 0.1
   */
  public Reachability withTolerance(double error) {
    return new Reachability(embedding, problem, method, Tolerance.demanded(error), seed);
  }

  public Reachability withSeed(long choice) {
    return new Reachability(embedding, problem, method, tolerance, choice);
  }

  /** The policy that meets a goal, and its probability of success. */
  public Solution solve(Goal goal, Starts starts) {
    Transitions samples = embedding.samples();
    Question question = question(starts);
    Frame frame = question.frame();
    if (goal instanceof Goal.Given given) {
      Policy policy = MaximalPolicy.onStates(given.policy(), frame);
      Checks.policy(
          policy, problem, question.starts(), samples.stateDimension(), samples.inputDimension());
      return new Solution(
          problem, starts.set(), question, SolvedQuestion.fixed(question, policy), given.policy());
    }
    InputSet inputs = ((Goal.Planned) goal).inputs().resolve(samples);
    Checks.candidates(
        inputs.candidates(), question.starts(), samples.stateDimension(), samples.inputDimension());
    SolvedQuestion solved =
        goal instanceof Goal.Cheapest cheapest
            ? SolvedQuestion.cheapest(
                question, inputs, Solution.batched(cheapest.cost(), frame), cheapest.probability())
            : SolvedQuestion.maximal(question, inputs);
    return new Solution(problem, starts.set(), question, solved, null);
  }

  Question question(Starts starts) {
    Transitions samples = embedding.samples();
    Frame frame = Frame.of(samples);
    return new Question(
        embedding,
        Automaton.of(frame.problem(problem)),
        frame.starts(starts.set(), 0, samples.inputDimension()),
        frame,
        Solver.valueOf(method.name()),
        tolerance,
        seed,
        new Lazy<>(() -> Coverage.of(samples)));
  }

  /**
   * Meets a goal across a set of starts, and answers for the start with the lowest probability that
   * a search finds. It is no proof: a worse start may be missed.
   */
  public Solution solveForWorst(Goal goal, Region set) {
    return solve(goal, spread(set)).worst(set);
  }

  /** The probability of success under a fixed policy. */
  public Solution evaluate(Policy policy, Starts starts) {
    return solve(new Goal.Given(policy), starts);
  }

  /** The best policy over a spread of the inputs in the samples, and its probability. */
  public Solution maximize(Starts starts) {
    return solve(new Goal.Maximal(AllowedInputs.sampled()), starts);
  }

  /**
   * The best policy over candidate inputs, and its probability. At each state, candidates that no
   * sample comes near are passed over unless all are.
   */
  public Solution maximize(Points candidates, Starts starts) {
    return solve(new Goal.Maximal(AllowedInputs.among(candidates)), starts);
  }

  /**
   * The best policy whose inputs may be anything in a box, and its probability. Planners that need
   * a list of candidates use an even grid on it.
   */
  public Solution maximize(double[] lowerInput, double[] upperInput, Starts starts) {
    return solve(new Goal.Maximal(AllowedInputs.box(lowerInput, upperInput)), starts);
  }

  /**
   * A {@link Goal.Cheapest} policy over candidates, for a cost of the state and the input alone.
   */
  public Solution cheapest(
      ToDoubleBiFunction<double[], double[]> cost,
      double probability,
      Points candidates,
      Starts starts) {
    return solve(
        new Goal.Cheapest(
            AllowedInputs.among(candidates),
            (step, state, input) -> cost.applyAsDouble(state, input),
            probability),
        starts);
  }

  /**
   * About a hundred starts across a set and on its boundary, as far as it lies near the samples.
   *
   * @deprecated use {@link #solveForWorst}
   */
  @Deprecated
  public Starts startsIn(Region set) {
    return spread(set);
  }

  private Starts spread(Region set) {
    return Starts.at(new WorstStart(embedding.samples(), set, seed).spread());
  }
}
