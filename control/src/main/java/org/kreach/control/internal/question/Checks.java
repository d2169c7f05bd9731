package org.kreach.control.internal.question;

import org.kreach.core.Points;
import org.kreach.core.Policy;
import org.kreach.core.ReachProblem;
import org.kreach.core.Region;
import org.kreach.core.internal.text.Require;

/** Size checks made before any work starts. */
public final class Checks {
  /** The most candidate inputs. */
  public static final int MAX_CANDIDATES = 4096;

  /** A fourth axis would leave a lattice too coarse for any noise. */
  public static final int MAX_LATTICE_DIMENSION = 3;

  /** Beyond this, a few hundred particles no longer span the states. */
  private static final int MAX_PLANNED_DIMENSION = 128;

  private Checks() {}

  public static void problem(ReachProblem problem, int stateDimension) {
    Require.that(
        problem.dimension() == Region.ANY_DIMENSION || problem.dimension() == stateDimension,
        "the sets have dimension %d, but the state has dimension %d",
        problem.dimension(),
        stateDimension);
  }

  public static void policy(
      Policy policy,
      ReachProblem problem,
      StartSet starts,
      int stateDimension,
      int inputDimension) {
    Require.size("a start", starts.points().dimension(), stateDimension);
    if (problem.horizon() > 0) {
      Require.size(
          "the policy's input",
          policy.input(problem.horizon() - 1, starts.points().point(0)).length,
          inputDimension);
    }
  }

  public static void candidates(
      Points candidates, StartSet starts, int stateDimension, int inputDimension) {
    Require.size("a start", starts.points().dimension(), stateDimension);
    Require.that(inputDimension > 0, "there are no inputs to maximise over");
    Require.size("a candidate input", candidates.dimension(), inputDimension);
    Require.that(
        candidates.count() >= 1 && candidates.count() <= MAX_CANDIDATES,
        "there must be between 1 and %d candidate inputs, not %d",
        MAX_CANDIDATES,
        candidates.count());
  }

  public static void plannerFits(int stateDimension) {
    Require.that(
        stateDimension <= MAX_PLANNED_DIMENSION,
        "a maximal policy takes up to %d dimensions with this estimator, and the state has %d",
        MAX_PLANNED_DIMENSION,
        stateDimension);
  }

  public static void latticeFits(int stateDimension) {
    Require.that(
        stateDimension <= MAX_LATTICE_DIMENSION,
        "a recursion on a grid takes up to %d dimensions, and the state has %d",
        MAX_LATTICE_DIMENSION,
        stateDimension);
  }
}
