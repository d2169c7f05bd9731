package org.kreach.control;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.kreach.control.internal.question.Automaton;
import org.kreach.control.internal.solve.Precision;
import org.kreach.control.internal.solve.SteadyState;
import org.kreach.core.Points;
import org.kreach.core.Policy;
import org.kreach.core.ReachProblem;
import org.kreach.core.Region;
import org.kreach.core.Regions;
import org.kreach.core.Tube;
import org.kreach.dynamics.Distributions;
import org.kreach.dynamics.Sampler;
import org.kreach.dynamics.Systems;
import org.kreach.embedding.Embedding;
import org.kreach.embedding.ResidualEstimator;

/** Long horizons stop early, and must give what every step would. */
class SteadyStateTest {
  private static final int HORIZON = 300;
  private static final Points CANDIDATES = Points.of(new double[][] {{-1}, {0}, {1}});
  private static final Starts STARTS = Starts.at(Points.of(new double[][] {{-2.5}, {0}, {2}}));
  private static final Embedding WALK =
      new ResidualEstimator()
          .fit(
              Sampler.of(
                      Systems.linear(
                          new double[][] {{1}},
                          new double[][] {{0.5}},
                          new double[1],
                          Distributions.gaussianOfVariance(1, 0.36)),
                      Distributions.uniform(new double[] {-4}, new double[] {4}),
                      Distributions.uniform(new double[] {-1}, new double[] {1}))
                  .transitions(2000, 1));

  /** With {@code changing}, each step has a set of its own, so that none is skipped. */
  private static Reachability question(boolean firstHitting, boolean changing) {
    Region box = Regions.cube(1, -3, 3);
    Tube safe = changing ? step -> Regions.cube(1, -3, 3 + 1e-12 * step) : box;
    return Reachability.of(
            WALK,
            firstHitting
                ? ReachProblem.firstHitting(HORIZON, safe, Regions.cube(1, 2.7, 2.9))
                : ReachProblem.terminalHitting(HORIZON, safe, Regions.cube(1, 0, 1)))
        .withMethod(Reachability.Method.RECURSION);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void thePlanIsAsGood(boolean firstHitting) {
    double[] whole = question(firstHitting, true).maximize(CANDIDATES, STARTS).probabilities();
    assertThat(whole[1]).isBetween(0.2, 0.95);
    assertThat(question(firstHitting, false).maximize(CANDIDATES, STARTS).probabilities())
        .containsExactly(whole, within(0.005));
  }

  /** The policy lets go for five steps, long after the values have settled. */
  @ParameterizedTest
  @ValueSource(ints = {-9, 0, 20})
  void aPolicyThatChangesEarlyIsFollowed(int lapse) {
    Policy policy =
        (step, x) ->
            new double[] {
              step >= lapse && step < lapse + 5 ? 1 : Math.max(-1, Math.min(1, -0.5 * x[0]))
            };
    double[] whole = question(false, true).evaluate(policy, STARTS).probabilities();
    assertThat(whole[1]).isBetween(0.05, 0.95);
    assertThat(question(false, false).evaluate(policy, STARTS).probabilities())
        .containsExactly(whole, within(0.002));
  }

  @Test
  void theMoreStepsAreLeftTheCloserTheValuesMustBe() {
    ReachProblem problem = ReachProblem.safety(HORIZON, Regions.cube(1, -3, 3));
    SteadyState steady = new SteadyState(Automaton.of(problem), Precision.FINE, false);
    double[] later = {0.5, 0.25};
    assertThat(steady.factor(100, new double[] {0.45, 0.225}, later).orElseThrow())
        .isCloseTo(0.9, within(1e-12));
    assertThat(steady.factor(100, new double[] {0.45, 0.2251}, later)).isEmpty();
    assertThat(steady.factor(10, new double[] {0.45, 0.2251}, later)).isPresent();
  }
}
