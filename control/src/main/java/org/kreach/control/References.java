package org.kreach.control;

import java.util.Optional;
import java.util.function.ToDoubleFunction;
import org.kreach.control.internal.question.Checks;
import org.kreach.control.internal.question.Frame;
import org.kreach.control.internal.reference.ChanceAffine;
import org.kreach.control.internal.reference.ChanceConstraints;
import org.kreach.control.internal.reference.DynamicProgramming;
import org.kreach.core.Points;
import org.kreach.core.Policy;
import org.kreach.core.ReachProblem;
import org.kreach.core.StochasticSystem;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.parallel.Parallel;
import org.kreach.core.internal.text.Require;

/** Answers computed from a known model, to compare estimates with. */
public final class References {
  private References() {}

  /**
   * Dynamic programming on a grid, in up to three dimensions, under a fixed policy. Additive noise
   * is integrated by quadrature; any other system is averaged over 2,048 draws per node. With no
   * deadline it covers {@link ReachProblem#MAX_HORIZON} steps.
   */
  public static double[] dynamicProgramming(
      StochasticSystem system, ReachProblem problem, Policy policy, Starts starts) {
    Checks.policy(
        MaximalPolicy.unwrap(policy),
        problem,
        starts.set(),
        system.stateDimension(),
        system.inputDimension());
    Frame frame = DynamicProgramming.frame(system);
    return DynamicProgramming.evaluator(system, problem)
        .run(
            MaximalPolicy.onStates(policy, frame),
            frame.starts(starts.set(), 0, system.inputDimension()))
        .probabilities();
  }

  /** The same, for the best policy over candidate inputs. */
  public static double[] maximalDynamicProgramming(
      StochasticSystem system, ReachProblem problem, Points candidates, Starts starts) {
    Checks.candidates(candidates, starts.set(), system.stateDimension(), system.inputDimension());
    return DynamicProgramming.bestValues(
        DynamicProgramming.evaluator(system, problem),
        Matrix.of(candidates),
        DynamicProgramming.frame(system).starts(starts.set(), 0, system.inputDimension()));
  }

  /**
   * A lower bound on the best open-loop probability with inputs in a box, by Boole's inequality. It
   * needs an affine system with Gaussian noise, polytopic sets, and a terminal-hitting or safety
   * problem.
   */
  public static double[] chanceConstrained(
      StochasticSystem system,
      ReachProblem problem,
      double[] lowerInput,
      double[] upperInput,
      Starts starts) {
    requirePoints(system, problem, starts, "the chance-constrained bound");
    return atEach(starts, new ChanceConstraints(system, problem, lowerInput, upperInput)::bound);
  }

  /**
   * A lower bound on the probability under the best feedback, for the same kind of model: that of a
   * controller whose inputs are affine in the deviation from a trajectory, planned for each start.
   */
  public static double[] chanceAffine(
      StochasticSystem system,
      ReachProblem problem,
      double[] lowerInput,
      double[] upperInput,
      Starts starts) {
    requirePoints(system, problem, starts, "the chance-affine bound");
    return atEach(starts, new ChanceAffine(system, problem, lowerInput, upperInput)::bound);
  }

  /**
   * That controller itself, saturated at the bounds. For many starts it plans from a spread of up
   * to 64 and follows the nearest trajectory, so the bounds of {@link #chanceAffine} hold for a
   * single start only.
   */
  public static MaximalPolicy chanceAffinePolicy(
      StochasticSystem system,
      ReachProblem problem,
      double[] lowerInput,
      double[] upperInput,
      Starts starts) {
    Checks.problem(problem, system.stateDimension());
    Require.size("a start", starts.points().dimension(), system.stateDimension());
    return new MaximalPolicy(
        new ChanceAffine(system, problem, lowerInput, upperInput).plan(starts.set().points()),
        Optional::empty);
  }

  private static void requirePoints(
      StochasticSystem system, ReachProblem problem, Starts starts, String method) {
    Checks.problem(problem, system.stateDimension());
    Require.size("a start", starts.points().dimension(), system.stateDimension());
    Require.that(
        starts.distribution().isEmpty(),
        "%s needs points to start from, not a distribution",
        method);
  }

  private static double[] atEach(Starts starts, ToDoubleFunction<double[]> bound) {
    double[] bounds = new double[starts.count()];
    Parallel.forEach(
        "bounding", bounds.length, i -> bounds[i] = bound.applyAsDouble(starts.points().point(i)));
    return bounds;
  }
}
