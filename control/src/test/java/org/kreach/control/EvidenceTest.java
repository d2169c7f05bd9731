package org.kreach.control;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.kreach.control.Cases.COAST;
import static org.kreach.control.Cases.INTEGRATOR;
import static org.kreach.control.Cases.at;
import static org.kreach.control.Cases.learn;
import static org.kreach.control.Cases.line;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.kreach.core.Distribution;
import org.kreach.core.Points;
import org.kreach.core.Policies;
import org.kreach.core.Policy;
import org.kreach.core.ReachProblem;
import org.kreach.core.Regions;
import org.kreach.core.StochasticSystem;
import org.kreach.core.Transitions;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.dynamics.Distributions;
import org.kreach.dynamics.Sampler;
import org.kreach.dynamics.Systems;
import org.kreach.embedding.DirectEstimator;
import org.kreach.embedding.Embedding;
import org.kreach.embedding.Kernels;
import org.kreach.embedding.ResidualEstimator;

class EvidenceTest {
  private static final Distribution NOISE = Distributions.gaussianOfVariance(1, 0.04);
  private static final StochasticSystem WALK = line(1, NOISE);
  private static final ReachProblem STAY = ReachProblem.safety(3, Regions.cube(1, -0.5, 0.5));

  @Test
  void supportFollowsThePathsAndNamesTheGap() {
    Embedding embedding = learn(line(1, Distributions.gaussianOfVariance(1, 1e-4)), 1, 2000, 1);
    Support support =
        Reachability.of(embedding, ReachProblem.safety(4, Regions.cube(1, -9, 9)))
            .evaluate(
                Policies.constant(0.4), Starts.at(Points.of(at(-0.8), at(0.6), at(-3), at(20))))
            .support();
    assertThat(IntStream.range(0, 4).mapToObj(support::isSupported))
        .containsExactly(true, false, false, true);
    assertThat(support.gap().orElseThrow().get(1, 0)).isCloseTo(1.8, within(0.1));
  }

  @Test
  void closedLoopSamplesSupportTheirOwnPolicyAndNoOther() {
    Policy feedback =
        Policies.saturated(Policies.linear(new double[][] {{-12, -4}}), at(-1), at(1));
    Embedding embedding =
        new ResidualEstimator()
            .fit(Sampler.of(INTEGRATOR, Cases.cube(2, 1.1), feedback).transitions(1000, 1));
    Reachability problem = Reachability.of(embedding, ReachProblem.safety(3, Cases.SQUARE));
    assertThat(problem.evaluate(feedback, Starts.at(0, 0)).support().isSupported(0)).isTrue();
    assertThat(problem.evaluate(COAST, Starts.at(0.5, 0.3)).support().isSupported(0)).isFalse();
  }

  @Test
  void anInputBetweenTheOnlyTwoLevelsTriedIsFlaggedAmongManyStates() {
    StochasticSystem chain =
        Systems.integratorChain(8, 0.1, Distributions.gaussianOfVariance(8, 1e-4));
    Embedding embedding =
        new ResidualEstimator()
            .fit(
                Sampler.of(
                        chain,
                        Cases.cube(8, 1),
                        (Policy) (step, x) -> at(Math.signum(Math.sin(1e4 * x[0]))))
                    .transitions(600, 1));
    Reachability problem =
        Reachability.of(embedding, ReachProblem.safety(2, Regions.cube(8, -1, 1)));
    assertThat(
            problem
                .evaluate(Policies.constant(1), Starts.at(new double[8]))
                .support()
                .isSupported(0))
        .isTrue();
    assertThat(problem.evaluate(COAST, Starts.at(new double[8])).support().isSupported(0))
        .isFalse();
  }

  @Test
  void inputsThatReactedToTheNoiseAreNotReplayed() {
    Transitions logs =
        Sampler.of(
                line(1.2, NOISE),
                Cases.cube(1, 0.5),
                Policies.saturated(Policies.linear(new double[][] {{-1}}), at(-0.6), at(0.6)))
            .trajectories(100, 10, 1);
    Backtest backtest = Backtest.run(new ResidualEstimator(), logs, STAY, 2, 1);
    assertThat(backtest.isClosedLoop()).isTrue();
    assertThat(backtest.brierScore()).isLessThan(1.1 * backtest.constantBrierScore());
  }

  @Test
  void aKernelThatReachesNoSampleIsFlagged() {
    Transitions samples =
        Cases.samples(
            Systems.integratorChain(200, 0.25, Distributions.gaussianOfVariance(200, 0.01)),
            0.4,
            200,
            1);
    Embedding embedding =
        new DirectEstimator().withKernel(Kernels.gaussian(0.1)).withRegularization(1).fit(samples);
    assertThat(
            Reachability.of(embedding, ReachProblem.safety(2, Regions.cube(200, -1, 1)))
                .evaluate(COAST, Starts.at(new double[200]))
                .support()
                .isSupported(0))
        .isFalse();
  }

  @Test
  void intervalsCoverTheTruthAndAreNoWiderThanTheyNeedBe() {
    Starts start = Starts.at(0.3);
    double truth = References.dynamicProgramming(WALK, STAY, COAST, start)[0];
    Matrix runs =
        Matrix.generate(
            "a run",
            30,
            3,
            seed -> {
              Solution solution =
                  Reachability.of(learn(WALK, 1, 400, seed), STAY).evaluate(COAST, start);
              Intervals intervals = solution.intervals(0.95);
              return at(
                  solution.probabilities()[0],
                  intervals.upper()[0] - intervals.lower()[0],
                  intervals.lower()[0] <= truth && truth <= intervals.upper()[0] ? 1 : 0);
            });
    assertThat(Vectors.sum(runs.column(2))).isGreaterThanOrEqualTo(25);
    assertThat(Vectors.mean(runs.column(1)))
        .isCloseTo(2 * 1.96 * Vectors.deviation(runs.column(0)), withinPercentage(40));
  }

  /** A hundred runs from each start, all of which often succeed. */
  @Test
  void intervalsAllowForFewRolloutsNearCertainty() {
    StochasticSystem fresh = line(0, Distributions.gaussianOfVariance(1, 1));
    Intervals intervals =
        Reachability.of(
                learn(fresh, 5, 8000, 1),
                ReachProblem.terminalHitting(1, Regions.everywhere(), Regions.cube(1, -9, 1.75)))
            .withMethod(Reachability.Method.ROLLOUTS)
            .withTolerance(0.05)
            .evaluate(COAST, Starts.at(Cases.grid(1, 1, 400)))
            .intervals(0.95);
    double truth = Cases.normalCdf(1.75);
    assertThat(
            Vectors.where(400, i -> intervals.lower()[i] <= truth && truth <= intervals.upper()[i]))
        .hasSizeGreaterThan(368);
  }

  @Test
  void theDirectEstimatorsIntervalsNarrowWithMoreSamples() {
    double[] widths =
        IntStream.of(100, 1000)
            .mapToDouble(
                count -> {
                  Embedding embedding =
                      new DirectEstimator()
                          .withKernel(Kernels.gaussian(0.2))
                          .withRegularization(1)
                          .fit(Cases.samples(WALK, 1, count, 1));
                  Intervals intervals =
                      Reachability.of(embedding, STAY)
                          .evaluate(COAST, Starts.at(0.3))
                          .intervals(0.9);
                  return intervals.upper()[0] - intervals.lower()[0];
                })
            .toArray();
    assertThat(widths[1]).isPositive().isLessThan(0.6 * widths[0]);
  }

  /** With no failure in n runs, the lower bound is (α / 2)^(1 / n). */
  @Test
  void boundsAreClopperAndPearsons() {
    Validation sure =
        Validation.run(
            WALK,
            ReachProblem.safety(1, Regions.cube(1, -99, 99)),
            COAST,
            Starts.at(Points.of(at(0), at(1))),
            100,
            1);
    assertThat(sure.bounds(0.95).lower()[0]).isCloseTo(Math.pow(0.025, 0.01), within(1e-9));
    assertThat(sure.jointBounds(0.95).lower()[0]).isCloseTo(Math.pow(0.0125, 0.01), within(1e-9));
    assertThat(sure.verdict(0.9, 0.95)).isEqualTo(Validation.Verdict.HOLDS);
    assertThat(sure.verdict(0.99, 0.95)).isEqualTo(Validation.Verdict.UNDECIDED);

    Validation mixed = Validation.run(WALK, STAY, COAST, Starts.at(0.3), 60, 1);
    int successes = (int) Math.round(60 * mixed.frequencies()[0]);
    assertThat(
            new org.hipparchus.distribution.discrete.BinomialDistribution(
                    60, mixed.bounds(0.9).upper()[0])
                .cumulativeProbability(successes))
        .isCloseTo(0.05, within(1e-7));
    assertThat(mixed.verdict(0.95, 0.95)).isEqualTo(Validation.Verdict.FAILS);
  }

  @Test
  void aBacktestOfALearnableSystemIsCalibrated() {
    Transitions logs =
        Sampler.of(line(0.8, NOISE), Cases.cube(1, 0.5), Cases.cube(1, 0.3))
            .trajectories(200, 20, 1);
    Backtest backtest = Backtest.run(new ResidualEstimator(), logs, STAY, 4, 1);
    assertThat(backtest.isClosedLoop()).isFalse();
    assertThat(backtest.brierScore()).isLessThan(0.9 * backtest.constantBrierScore());
    // Windows overlap about threefold, which widens the standard error.
    assertThat(backtest.reliability())
        .hasSizeGreaterThan(5)
        .allSatisfy(
            bin ->
                assertThat(bin.frequency())
                    .isCloseTo(
                        bin.meanForecast(), within(3 * Math.sqrt(0.25 * 3 / bin.windows()))));
    assertThatThrownBy(
            () -> Backtest.run(new ResidualEstimator(), Cases.samples(WALK, 1, 100, 1), STAY, 4, 1))
        .hasMessageContaining("3 consecutive transitions");
  }
}
