package org.kreach.control;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Map;
import org.junit.jupiter.api.Test;
import org.kreach.core.ReachProblem;
import org.kreach.core.Region;
import org.kreach.core.Regions;
import org.kreach.core.StochasticSystem;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.dynamics.Distributions;
import org.kreach.dynamics.Systems;
import org.kreach.embedding.Embedding;

/** Questions that no lattice can hold, on a mass in the plane: two positions and two speeds. */
class ManyStatesTest {
  private static final double FAR = Double.POSITIVE_INFINITY;
  private static final StochasticSystem MASS =
      Systems.linear(
          new double[][] {{1, 0, 0.5, 0}, {0, 1, 0, 0.5}, {0, 0, 1, 0}, {0, 0, 0, 1}},
          new double[][] {{0.125, 0}, {0, 0.125}, {0.5, 0}, {0, 0.5}},
          new double[4],
          Distributions.gaussianOfVariance(4, 1e-4));
  private static final Embedding LEARNT = Cases.learn(MASS, 3, 2000, 1);
  private static final Region FIELD = place(-2.5, -2.5, 2.5, 2.5);
  private static final Starts REST = Starts.at(0, 0, 0, 0);
  private static final AllowedInputs BOX = AllowedInputs.box(Cases.at(-1, -1), Cases.at(1, 1));

  private static Region place(double left, double bottom, double right, double top) {
    return Regions.box(Cases.at(left, bottom, -FAR, -FAR), Cases.at(right, top, FAR, FAR));
  }

  private static double outcome(ReachProblem problem, Solution solution) {
    return Validation.run(MASS, problem, solution.policy(), REST, 2000, 1).frequencies()[0];
  }

  /**
   * An input at step k moves the last position by b_k = (N - k - 1/2) / 4. Without noise, the least
   * sum of w_k u_k² that moves it by d is d² / Σ b_k² / w_k.
   */
  @Test
  void theCheapestPolicySpendsWhenItsCostIsLow() {
    ReachProblem problem = ReachProblem.terminalHitting(8, FIELD, place(2, -2, 2.4, 2));
    Cost fuel = (step, x, u) -> (step < 2 ? 10 : 1) * (u[0] * u[0] + u[1] * u[1]);
    Solution solution =
        Reachability.of(LEARNT, problem).solve(new Goal.Cheapest(BOX, fuel, 0.9), REST);
    double least =
        4 / Vectors.sum(Vectors.of(8, k -> Math.pow((7.5 - k) / 4, 2) / (k < 2 ? 10 : 1)));
    assertThat(solution.expectedCost(fuel)[0]).isBetween(least, 1.15 * least);
    assertThat(outcome(problem, solution)).isBetween(0.86, 0.95);
  }

  /** The least sum of |u| is one push at the start, of d / b_0. Correcting the noise adds to it. */
  @Test
  void theLeastImpulseIsOneEarlyPush() {
    ReachProblem problem = ReachProblem.terminalHitting(8, FIELD, place(1.5, -2, 2.4, 2));
    Cost impulse = (step, x, u) -> Math.abs(u[0]) + Math.abs(u[1]);
    Solution solution =
        Reachability.of(LEARNT, problem).solve(new Goal.Cheapest(BOX, impulse, 0.9), REST);
    assertThat(solution.expectedCost(impulse)[0]).isBetween(0.8, 1.3 * 0.8);
  }

  @Test
  void aFormulaIsPlannedStageByStage() {
    ReachProblem tour =
        ReachProblem.temporal(
            14,
            FIELD,
            "F (east & F north)",
            Map.of("east", place(1, -0.5, 2, 0.5), "north", place(-0.5, 1, 0.5, 2)));
    Solution solution = Reachability.of(LEARNT, tour).maximize(Cases.grid(2, 1, 3), REST);
    assertThat(outcome(tour, solution))
        .isGreaterThan(0.9)
        .isCloseTo(solution.probabilities()[0], within(0.05));
  }

  @Test
  void aTargetIsReachedWithNoDeadline() {
    ReachProblem problem = ReachProblem.firstHitting(FIELD, place(1.5, 1.5, 2, 2));
    Solution solution = Reachability.of(LEARNT, problem).solve(new Goal.Maximal(BOX), REST);
    assertThat(outcome(problem, solution)).isGreaterThan(0.99);
    assertThat(solution.probabilities()[0]).isGreaterThan(0.99);
  }

  /** Left alone, the mass drifts out within a few hundred steps. */
  @Test
  void aPolicyForEverOutlastsItsPlan() {
    Solution solution =
        Reachability.of(LEARNT, ReachProblem.safety(FIELD)).solve(new Goal.Maximal(BOX), REST);
    assertThat(outcome(ReachProblem.safety(1000, FIELD), solution)).isGreaterThan(0.99);
  }
}
