package org.kreach.control;

import org.kreach.control.internal.question.Checks;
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
   * is integrated by quadrature; any other system is averaged over 2,048 draws per node.
   */
  public static double[] dynamicProgramming(
      StochasticSystem system, ReachProblem problem, Policy policy, Starts starts) {
    Checks.policy(policy, problem, starts.set(), system.stateDimension(), system.inputDimension());
    return DynamicProgramming.evaluator(system, problem)
        .run(MaximalPolicy.unwrap(policy), starts.set())
        .probabilities();
  }

  /** The same, for the best policy over candidate inputs. */
  public static double[] maximalDynamicProgramming(
      StochasticSystem system, ReachProblem problem, Points candidates, Starts starts) {
    Checks.candidates(candidates, starts.set(), system.stateDimension(), system.inputDimension());
    return DynamicProgramming.bestValues(
        DynamicProgramming.evaluator(system, problem), Matrix.of(candidates), starts.set());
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
    Checks.problem(problem, system.stateDimension());
    Require.size("a start", starts.points().dimension(), system.stateDimension());
    Require.that(
        starts.distribution().isEmpty(),
        "the chance-constrained bound needs points to start from, not a distribution");
    ChanceConstraints constraints = new ChanceConstraints(system, problem, lowerInput, upperInput);
    double[] bounds = new double[starts.count()];
    Parallel.forEach(
        "bounding", bounds.length, i -> bounds[i] = constraints.bound(starts.points().point(i)));
    return bounds;
  }
}
