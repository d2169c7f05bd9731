package org.kreach.control;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;
import static org.kreach.control.Cases.at;

import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicLong;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.kreach.core.Diagnostic;
import org.kreach.core.Distribution;
import org.kreach.core.Points;
import org.kreach.core.Policies;
import org.kreach.core.ReachProblem;
import org.kreach.core.Region;
import org.kreach.core.Regions;
import org.kreach.core.StochasticSystem;
import org.kreach.core.Transitions;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.dynamics.Distributions;
import org.kreach.dynamics.Systems;
import org.kreach.embedding.ResidualEstimator;

/** Failure probabilities of Gaussian walks, whose last state has a closed form. */
class RareFailureTest {
  private static final int STEPS = 25;
  private static final double NOISE = 0.1;

  /** The deviation of the last state. */
  private static final double SPREAD = NOISE * Math.sqrt(STEPS);

  private static final StochasticSystem WALK =
      line(1, Distributions.gaussianOfVariance(1, NOISE * NOISE));
  private static final Region ANYWHERE = Regions.everywhere();

  private static StochasticSystem line(double a, Distribution noise) {
    return Systems.linear(new double[][] {{a}}, new double[1][0], new double[1], noise);
  }

  private static Region below(double limit) {
    return Regions.cube(1, Double.NEGATIVE_INFINITY, limit);
  }

  private static ReachProblem endingBelow(double limit) {
    return ReachProblem.terminalHitting(STEPS, ANYWHERE, below(limit));
  }

  private static Solution solve(StochasticSystem system, ReachProblem problem, Starts starts) {
    return Reachability.of(Cases.learn(system, 4.5, 10_000, 1), problem)
        .evaluate(Policies.none(), starts);
  }

  private static void assertTells(FailureEstimate found, double truth) {
    Intervals ends = found.intervals(0.95);
    assertThat(found.probabilities()[0] / truth).isBetween(0.1, 10.0);
    assertThat(truth).isBetween(ends.lower()[0], ends.upper()[0]);
    assertThat(ends.upper()[0] / truth).isLessThan(1000);
  }

  private static double tail(double z) {
    return Cases.normalCdf(-z);
  }

  @ParameterizedTest
  @ValueSource(doubles = {3, 7})
  void samplesTellARareFailureFromACommonOne(double deviations) {
    assertTells(
        solve(WALK, endingBelow(deviations * SPREAD), Starts.at(0)).failure(), tail(deviations));
  }

  @Test
  void theWaysToFailLeadFromTheStartPastTheLimit() {
    FailureEstimate found =
        solve(WALK, ReachProblem.safety(STEPS, below(5 * SPREAD)), Starts.at(0)).failure();
    assertThat(found.diagnostics()).isEmpty();
    assertThat(found.ways(0))
        .hasSizeGreaterThan(8)
        .allSatisfy(
            way -> {
              assertThat(way.point(0)).containsExactly(0);
              assertThat(way.point(way.count() - 1)[0]).isGreaterThan(5 * SPREAD);
              assertThat(way.point(way.count() - 2)[0])
                  .isBetween(5 * SPREAD - 6 * NOISE, 5 * SPREAD);
            });
  }

  /**
   * A walk with a drift d and a deviation s ever passes a limit b against it with a chance near
   * exp(-2 d (b + 0.583 s) / s²).
   */
  static Stream<ReachProblem> settledByDrift() {
    Region safe = below(1.5);
    Region home = below(-1);
    return Stream.of(
        ReachProblem.firstHitting(170, safe, home),
        ReachProblem.firstHitting(safe, home),
        ReachProblem.safety(80, safe),
        ReachProblem.temporal(
            170, safe, "F (half & F home)", Map.of("half", below(-0.5), "home", home)));
  }

  @Tag("long")
  @ParameterizedTest
  @MethodSource("settledByDrift")
  void everyKindOfProblemMatchesSiegmundsFormula(ReachProblem problem) {
    double drift = 0.05;
    StochasticSystem sinking = line(1, Distributions.gaussianOfStd(at(-drift), at(NOISE)));
    double truth = Math.exp(-2 * drift * (1.5 + 0.583 * NOISE) / (NOISE * NOISE));
    Solution solution =
        Reachability.of(Cases.learn(sinking, 8, 20_000, 1), problem)
            .evaluate(Policies.none(), Starts.at(0));
    assertThat(solution.failure().probabilities()[0] / truth).isBetween(0.2, 5.0);
    assertThat(solution.split(sinking, Policies.none(), 2_000_000).probabilities()[0] / truth)
        .isBetween(0.7, 1.4);
  }

  @Tag("long")
  @Test
  void soDoesTheSumOfEightWalks() {
    int states = 8;
    StochasticSystem walks =
        Systems.linear(
            IntStream.range(0, states)
                .mapToObj(i -> Vectors.of(states, j -> i == j ? 1 : 0))
                .toArray(double[][]::new),
            new double[states][0],
            new double[states],
            Distributions.gaussianOfVariance(states, NOISE * NOISE));
    Region target =
        Regions.polytope(
            new double[][] {Vectors.filled(states, 1)}, at(5 * SPREAD * Math.sqrt(states)));
    Solution solution =
        solve(
            walks,
            ReachProblem.terminalHitting(STEPS, ANYWHERE, target),
            Starts.at(new double[states]));
    assertTells(solution.failure(), tail(5));
    assertThat(solution.split(walks, Policies.none(), 1_000_000).probabilities()[0] / tail(5))
        .isBetween(0.7, 1.4);
  }

  @Test
  void aMapIsRightOverTwelveDecades() {
    Points starts = Cases.grid(1, 2, 81);
    double[] found = solve(WALK, endingBelow(1.5), Starts.at(starts)).failure().probabilities();
    for (int i = 0; i < found.length; i++) {
      assertThat(Math.log10(found[i]))
          .as("start " + i)
          .isCloseTo(Math.log10(tail((1.5 - starts.point(i)[0]) / SPREAD)), within(1.0));
    }
  }

  /**
   * The reading is x' = 0.5 x + w + 0.8 w before, whose deviation settles at √(1 + 1.3² / 0.75) of
   * the noise's.
   */
  @Tag("long")
  @Test
  void aMemoryCountsTheShocksThatLast() {
    RandomGenerator random = new SplittableRandom(1);
    double[] x = new double[20_001];
    double before = 0;
    for (int k = 1; k < x.length; k++) {
      double shock = NOISE * random.nextGaussian();
      x[k] = 0.5 * x[k - 1] + shock + 0.8 * before;
      before = shock;
    }
    Transitions log =
        Transitions.of(
            Matrix.fill(x.length - 1, 1, (i, j) -> x[i]),
            Matrix.fill(x.length - 1, 1, (i, j) -> x[i + 1]));
    double limit = 4 * NOISE * Math.sqrt(1 + 1.3 * 1.3 / 0.75);
    assertTells(
        Reachability.of(new ResidualEstimator().fit(log), endingBelow(limit))
            .evaluate(Policies.none(), Starts.at(0))
            .failure(),
        tail(4));
  }

  /**
   * With no memory of its state, a noise of Student's law with two degrees fails by one shock, of a
   * size that no sample has.
   */
  @Test
  void aHeavyTailIsNamedAndTheUpperEndAllowsForIt() {
    StochasticSystem jolted =
        line(0, Distributions.scaled(Distributions.studentT(1, 2), at(0), at(NOISE)));
    double t = 400;
    double truth = STEPS * (0.5 - t / (2 * Math.sqrt(2 + t * t)));
    FailureEstimate found =
        solve(jolted, ReachProblem.safety(STEPS, below(t * NOISE)), Starts.at(0)).failure();
    assertThat(found.diagnostics()).extracting(Diagnostic::code).contains("unseen-tail");
    assertThat(found.intervals(0.95).upper()[0]).isBetween(truth, 100 * truth);
  }

  /**
   * Every input leaves under one failure in a thousand, and the lowest, held throughout, is best.
   */
  @Tag("long")
  @Test
  void aMaximalPolicyTellsNearlySafeInputsApart() {
    StochasticSystem pushed =
        Systems.linear(
            new double[][] {{1}},
            new double[][] {{0.03}},
            new double[1],
            Distributions.gaussianOfVariance(1, NOISE * NOISE));
    Solution best =
        Reachability.of(Cases.learn(pushed, 4.5, 10_000, 1), endingBelow(2.35))
            .maximize(Cases.grid(1, 1, 5), Starts.at(0));
    double truth = tail((2.35 + STEPS * 0.03) / SPREAD);
    assertThat(best.split(pushed, best.policy(), 1_000_000).probabilities()[0] / truth)
        .isBetween(0.6, 2.0);
    FailureEstimate failure = best.failure();
    assertThat(failure.probabilities()[0] / truth).isBetween(0.1, 10.0);
    assertThat(failure.diagnostics()).extracting(Diagnostic::code).contains("optimistic-failure");
  }

  @Test
  void splittingKeepsItsBudgetAndIsRightOnAnotherSystemThanWasLearnt() {
    AtomicLong steps = new AtomicLong();
    StochasticSystem noisier =
        new StochasticSystem() {
          @Override
          public int stateDimension() {
            return 1;
          }

          @Override
          public int inputDimension() {
            return 0;
          }

          @Override
          public double[] step(double[] state, double[] input, RandomGenerator random) {
            steps.incrementAndGet();
            return at(state[0] + 1.4 * NOISE * random.nextGaussian());
          }
        };
    SplittingEstimate found =
        solve(WALK, endingBelow(7 * SPREAD), Starts.at(0)).split(noisier, Policies.none(), 500_000);
    assertThat(steps.get()).isBetween(400_000L, 500_000L);
    assertThat(found.probabilities()[0] / tail(5)).isBetween(0.6, 1.6);
    assertThat(tail(5))
        .isBetween(found.intervals(0.99).lower()[0], found.intervals(0.99).upper()[0]);
    assertThat(found.verdict(1 - 1e-5, 0.95)).isEqualTo(Validation.Verdict.HOLDS);
    assertThat(found.verdict(1 - 1e-8, 0.95)).isEqualTo(Validation.Verdict.FAILS);
  }

  @Test
  void theTailOfARandomStartIsAllowedFor() {
    StochasticSystem calm = line(0.1, Distributions.gaussianOfVariance(1, NOISE * NOISE));
    Solution solution =
        solve(
            calm,
            ReachProblem.safety(5, below(4.6)),
            Starts.drawnFrom(Distributions.gaussianOfVariance(1, 1)));
    assertThat(solution.failure().intervals(0.95).upper()[0]).isGreaterThan(tail(4.6));
    assertThat(solution.split(calm, Policies.none(), 50_000).verdict(1 - tail(4.6) / 2, 0.95))
        .isNotEqualTo(Validation.Verdict.HOLDS);
  }

  @Test
  void withNoDeadlineASlowSystemHasNotFailedAndSafetyIsRefused() {
    Distribution noise = Distributions.gaussianOfVariance(1, 1e-4);
    Solution solution =
        solve(line(0.3, noise), ReachProblem.firstHitting(below(4), below(0.5)), Starts.at(3));
    assertThat(solution.split(line(0.999, noise), Policies.none(), 50_000).verdict(0.9, 0.95))
        .isEqualTo(Validation.Verdict.UNDECIDED);
    Solution lasting = solve(WALK, ReachProblem.safety(below(1)), Starts.at(0));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> lasting.split(WALK, Policies.none(), 1_000_000))
        .withMessageContaining("set a horizon");
  }

  /** Nothing moves, and a step fails with a chance that rises along the line. */
  @Test
  void aMapFollowsTheRiskOfAFailedStep() {
    RandomGenerator random = new SplittableRandom(1);
    Matrix states = Matrix.fill(40_000, 1, (i, j) -> random.nextDouble(-1, 1));
    Matrix next =
        Matrix.fill(
            states.rows,
            1,
            (i, j) ->
                random.nextDouble() < 0.003 * Math.exp(2 * states.get(i, 0))
                    ? Double.NaN
                    : states.get(i, 0) + 0.01 * random.nextGaussian());
    Points starts = Cases.grid(1, 0.8, 60);
    double[] found =
        Reachability.of(
                new ResidualEstimator()
                    .fit(Transitions.withFailures(states, new Matrix(states.rows, 0), next)),
                ReachProblem.safety(2, below(9)))
            .evaluate(Policies.none(), Starts.at(starts))
            .failure()
            .probabilities();
    for (int i = 0; i < found.length; i++) {
      assertThat(found[i] / (0.006 * Math.exp(2 * starts.point(i)[0]))).isBetween(0.4, 2.5);
    }
  }
}
