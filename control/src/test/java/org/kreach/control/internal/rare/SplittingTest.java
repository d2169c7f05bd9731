package org.kreach.control.internal.rare;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.hipparchus.distribution.continuous.NormalDistribution;
import org.junit.jupiter.api.Test;
import org.kreach.control.internal.question.Automaton;
import org.kreach.control.internal.question.StartSet;
import org.kreach.control.internal.solve.Runs;
import org.kreach.core.Policies;
import org.kreach.core.ReachProblem;
import org.kreach.core.Regions;
import org.kreach.core.StochasticSystem;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.dynamics.Distributions;
import org.kreach.dynamics.Systems;

/**
 * A Gaussian walk that must end between two limits, whose chance of missing them has a closed form.
 */
class SplittingTest {
  private static final int STEPS = 16;
  private static final NormalDistribution NORMAL = new NormalDistribution();
  private static final double NO_LIMIT = 1000;

  /** Limits are in deviations of the last state. */
  private static Populations estimate(double below, double above, Guide guide, int count) {
    StochasticSystem walk =
        Systems.linear(
            new double[][] {{1}},
            new double[1][0],
            new double[1],
            Distributions.gaussianOfVariance(1, 1.0 / STEPS));
    Automaton automaton =
        Automaton.of(
            ReachProblem.terminalHitting(
                STEPS, Regions.everywhere(), Regions.cube(1, -below, above)));
    return new Splitting(new Runs.Loop(walk, Policies.none(), automaton), guide, null)
        .repeat(StartSet.at(Matrix.row(new double[1])), count, 1000, 1, "a test");
  }

  private static double tail(double z) {
    return NORMAL.cumulativeProbability(-z);
  }

  /** The true chance of ending with a margin below zero. */
  private static Guide guide(DoubleUnaryOperator margin) {
    return runs ->
        Vectors.of(
            runs.count(),
            i ->
                tail(
                    margin.applyAsDouble(runs.readings().get(i, 0))
                        / Math.sqrt(1 - (double) runs.step() / STEPS)));
  }

  private static void assertUnbiased(Populations found, double truth, double mostError) {
    assertThat(found.relativeError()).isLessThan(mostError);
    assertThat(found.failure() / truth).isCloseTo(1, within(3.5 * found.relativeError()));
  }

  @Test
  void aGoodGuideFindsOneFailureInATrillion() {
    assertUnbiased(estimate(NO_LIMIT, 7, guide(x -> 7 - x), 100), tail(7), 0.2);
  }

  @Test
  void aGuideThatPointsAwayCostsVarianceAndNoBias() {
    Populations misled = estimate(NO_LIMIT, 4.5, guide(x -> 4.5 + x), 400);
    assertUnbiased(misled, tail(4.5), 0.1);
    assertThat(estimate(NO_LIMIT, 4.5, guide(x -> 4.5 - x), 400).relativeError())
        .isLessThan(misled.relativeError() / 2);
  }

  @Test
  void aWayToFailThatTheGuideLacksIsStillFound() {
    assertUnbiased(estimate(4.8, 5, guide(x -> 5 - x), 400), tail(4.8) + tail(5), 0.1);
  }

  @Test
  void intervalsHoldAboutAsOftenAsTheySay() {
    var results = estimate(NO_LIMIT, 5, guide(x -> 5 - x), 16 * 40).results();
    assertThat(
            IntStream.range(0, 40)
                .mapToObj(
                    k -> new Populations(results.subList(16 * k, 16 * k + 16)).interval(0.025))
                .filter(ends -> ends[0] <= tail(5) && tail(5) <= ends[1] && ends[1] < 3 * ends[0]))
        .hasSizeGreaterThanOrEqualTo(34);
  }

  @Test
  void whereNothingFailsTheUpperEndIsAboveZero() {
    Populations found = estimate(NO_LIMIT, NO_LIMIT, Guide.FLAT, 16);
    assertThat(found.failure()).isZero();
    assertThat(found.interval(0.025)[1]).isBetween(3.0 / 16_000, 0.01);
  }

  @Test
  void oneLightFailureDoesNotLowerTheUpperEnd() {
    var results = new ArrayList<>(estimate(NO_LIMIT, NO_LIMIT, Guide.FLAT, 16).results());
    double unseen = new Populations(results).interval(0.025)[1];
    results.set(0, new Splitting.Result(1e-10, 1e-10, results.get(0).heaviest(), 0));
    assertThat(new Populations(results).interval(0.025)[1]).isGreaterThan(unseen);
  }

  @Test
  void aPopulationThatDwindlesForAThousandStepsKeepsItsAnswer() {
    StochasticSystem noise =
        Systems.linear(
            new double[][] {{0}},
            new double[1][0],
            new double[1],
            Distributions.gaussianOfVariance(1, 1));
    Automaton automaton =
        Automaton.of(
            ReachProblem.firstHitting(
                1000, Regions.cube(1, -NO_LIMIT, 2), Regions.cube(1, -NO_LIMIT, 0.5)));
    assertUnbiased(
        new Splitting(new Runs.Loop(noise, Policies.none(), automaton), Guide.FLAT, null)
            .repeat(StartSet.at(Matrix.row(new double[] {1})), 16, 300, 1, "a test"),
        tail(2) / (tail(2) + tail(-0.5)),
        0.1);
  }
}
