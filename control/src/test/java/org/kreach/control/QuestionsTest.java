package org.kreach.control;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.kreach.control.Cases.at;
import static org.kreach.control.Cases.normalCdf;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.kreach.core.Diagnostic;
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
import org.kreach.dynamics.Sampler;
import org.kreach.embedding.DirectEstimator;
import org.kreach.embedding.Embedding;
import org.kreach.embedding.Kernels;
import org.kreach.embedding.ResidualEstimator;

/** Questions beyond a fixed horizon, against closed forms. */
class QuestionsTest {
  private static final double FAR = Double.POSITIVE_INFINITY;

  /** Each state is the input plus a fresh standard normal. */
  private static final StochasticSystem FRESH =
      Cases.line(0, Distributions.gaussianOfVariance(1, 1));

  private static final Embedding LEARNT = Cases.learn(FRESH, 5, 8000, 1);

  @Test
  void withNoDeadlineOneTailRacesTheOther() {
    ReachProblem race =
        ReachProblem.firstHitting(Regions.cube(1, -1.5, FAR), Regions.cube(1, 1, FAR));
    double ends = normalCdf(-1) + normalCdf(-1.5);
    Solution solution = Reachability.of(LEARNT, race).evaluate(Cases.COAST, Starts.at(0));
    assertThat(solution.probabilities()[0]).isCloseTo(normalCdf(-1) / ends, within(0.03));
    assertThat(solution.expectedSteps()[0]).isCloseTo(1 / ends, within(0.3));
    assertThat(solution.unsettled()).isZero();
  }

  @Test
  void safetyForEverIsZeroAndHasATimeToFailure() {
    Solution solution =
        Reachability.of(LEARNT, ReachProblem.safety(Regions.cube(1, -2, 2)))
            .evaluate(Cases.COAST, Starts.at(0));
    assertThat(solution.probabilities()).containsExactly(0);
    assertThat(solution.expectedSteps()[0]).isCloseTo(1 / (2 * normalCdf(-2)), within(3.0));
    assertThat(solution.warnings()).anyMatch(warning -> warning.contains("for ever"));
  }

  @Test
  void runsThatAreGivenUpCountAgainstBothBounds() {
    Validation validation =
        Validation.run(
            FRESH, ReachProblem.safety(Regions.cube(1, -99, 99)), Cases.COAST, Starts.at(0), 20, 1);
    assertThat(validation.unsettled()).containsExactly(1);
    assertThat(validation.bounds(0.95).lower()).containsExactly(0);
    assertThat(validation.bounds(0.95).upper()).containsExactly(1);
  }

  /** Five steps at full speed get there; with no deadline, every other way is as certain. */
  @Test
  void aPolicyWithNoDeadlineDoesNotDawdle() {
    StochasticSystem walk = Cases.line(1, Distributions.gaussianOfVariance(1, 0.01));
    Solution solution =
        Reachability.of(
                Cases.learn(walk, 9, 1000, 1),
                ReachProblem.firstHitting(Regions.cube(1, -8, 8), Regions.cube(1, 4.5, 6)))
            .maximize(Cases.grid(1, 1, 5), Starts.at(0));
    assertThat(solution.expectedSteps()[0]).isBetween(4.9, 5.2);
    assertThat(solution.policy().input(1_000_000, at(0))).containsExactly(1);
  }

  /**
   * A leap fails the less often the nearer it begins, by 0.003 a step at most. Walking is certain.
   */
  @Test
  void aPolicyWithNoDeadlineTakesASlowWayThatIsSafer() {
    RandomGenerator random = new SplittableRandom(1);
    Matrix states = Matrix.fill(6000, 1, (i, j) -> random.nextDouble(-0.6, 1.6));
    Matrix leaps = Matrix.fill(6000, 1, (i, j) -> i % 2);
    Matrix next =
        Matrix.fill(
            6000, 1, (i, j) -> states.get(i, 0) + 2 * (i % 2) + random.nextGaussian(0.003, 0.01));
    int[] failed =
        Vectors.where(
            6000,
            i -> i % 2 == 1 && random.nextDouble() < 1 / (1 + Math.exp(4 * states.get(i, 0))));
    Solution solution =
        Reachability.of(
                new ResidualEstimator()
                    .fit(Transitions.of(states, leaps, next).withFailuresAt(failed)),
                ReachProblem.firstHitting(Regions.cube(1, -0.5, FAR), Regions.cube(1, 1.5, FAR)))
            .maximize(Points.of(at(0), at(1)), Starts.at(0));
    assertThat(solution.probabilities()[0]).isGreaterThan(0.95);
    assertThat(solution.policy().input(0, at(0))).containsExactly(0);
  }

  /** Out and back: at 0, only the mode tells which way to go. */
  @Test
  void aSavedPolicyForAFormulaRemembersItsMode() throws IOException {
    StochasticSystem walk = Cases.line(1, Distributions.gaussianOfVariance(1, 0.04));
    ReachProblem tour =
        ReachProblem.temporal(
            8,
            Regions.cube(1, -5, 5),
            "F (right & F left)",
            Map.of(
                "right",
                Regions.formula("x >= 1.5", List.of("x")),
                "left",
                Regions.cube(1, -FAR, -2)));
    Solution solution =
        Reachability.of(Cases.learn(walk, 6, 2000, 1), tour)
            .maximize(Cases.grid(1, 1, 5), Starts.at(0));
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    solution.maximalPolicy().orElseThrow().write(out);
    MaximalPolicy saved = MaximalPolicy.read(new ByteArrayInputStream(out.toByteArray()));
    Controller controller = saved.controller();
    assertThat(controller.input(0, at(0))).containsExactly(1);
    controller.input(1, at(1.6));
    assertThat(controller.input(2, at(0))[0]).isNegative();
    assertThat(controller.explain().probability()).isGreaterThan(0.95);
    // Without the visit to the right, four steps are too few for the tour.
    controller.input(4, at(0));
    assertThat(controller.explain().probability()).isLessThan(0.05);
    assertThat(Validation.run(walk, tour, saved, Starts.at(0), 2000, 1).frequencies()[0])
        .isGreaterThan(0.97)
        .isCloseTo(solution.probabilities()[0], within(0.02));
  }

  @Test
  void aFormulaHasItsProbabilityIntervalsAndBacktest() {
    ReachProblem twice =
        ReachProblem.temporal(
            2, Regions.everywhere(), "X (up & X !up)", Map.of("up", Regions.cube(1, 0, FAR)));
    Transitions log =
        Sampler.of(FRESH, Cases.cube(1, 1), Cases.COAST).trajectories(100, 20, 1).withoutInputs();
    Solution solution =
        Reachability.of(new ResidualEstimator().fit(log), twice)
            .evaluate(Policies.none(), Starts.at(0));
    Intervals intervals = solution.intervals(0.99);
    assertThat(0.25).isBetween(intervals.lower()[0], intervals.upper()[0]);
    assertThat(solution.support().isSupported(0)).isTrue();
    assertThat(Backtest.run(new ResidualEstimator(), log, twice, 2, 1).brierScore())
        .isCloseTo(0.25 * 0.75, within(0.02));
  }

  /** Φ(u) reaches 0.7 at u = 0.524, so the least candidate that does is 0.6. */
  @Test
  void theCheapestInputIsTheLeastThatSuffices() {
    Reachability learnt =
        Reachability.of(
            LEARNT, ReachProblem.terminalHitting(1, Regions.everywhere(), Regions.cube(1, 0, FAR)));
    Solution solution =
        learnt.cheapest((x, u) -> u[0] * u[0], 0.7, Cases.grid(1, 1, 11), Starts.at(0));
    assertThat(solution.expectedCost((x, u) -> u[0] * u[0])[0]).isCloseTo(0.36, within(1e-9));
    assertThat(solution.warnings()).isEmpty();
    Solution beyond =
        learnt.cheapest((x, u) -> u[0] * u[0], 0.99, Cases.grid(1, 1, 11), Starts.at(0));
    assertThat(beyond.probabilities()[0]).isCloseTo(normalCdf(1), within(0.02));
    assertThat(beyond.warnings()).anyMatch(warning -> warning.contains("out of reach"));
  }

  /**
   * With few rollouts, the reported probability often exceeds the most that the planner expects.
   */
  @Test
  void aCheapestPolicyThatIgnoresItsCostSaysSo() {
    Reachability rough =
        Reachability.of(
                LEARNT,
                ReachProblem.terminalHitting(1, Regions.everywhere(), Regions.cube(1, 0, FAR)))
            .withMethod(Reachability.Method.ROLLOUTS)
            .withTolerance(0.05);
    Points inputs = Cases.grid(1, 1, 3);
    Reachability lucky =
        IntStream.range(0, 40)
            .mapToObj(rough::withSeed)
            .filter(seeded -> seeded.maximize(inputs, Starts.at(0)).probabilities()[0] > 0.88)
            .findFirst()
            .orElseThrow();
    assertThat(lucky.cheapest((x, u) -> u[0] * u[0], 0.88, inputs, Starts.at(0)).diagnostics())
        .extracting(Diagnostic::code)
        .containsExactly("cost-not-lowered");
  }

  @Test
  void theWorstStartIsTheCornerThatDriftsOut() {
    Reachability learnt =
        Reachability.of(
            Cases.learn(Cases.INTEGRATOR, 1.1, 4000, 1),
            ReachProblem.safety(1, Regions.box(at(-9, -9), at(1, 9))));
    Region set = Regions.box(at(-0.5, -0.5), at(0.8, 0.6));
    Solution worst = learnt.solveForWorst(new Goal.Given(Cases.COAST), set);
    assertThat(worst.starts().point(0)).containsExactly(at(0.8, 0.6), within(0.02));
    assertThat(worst.probabilities()[0]).isCloseTo(normalCdf(0.5), within(0.03));
  }

  @Test
  void bandsGoOnAfterTheOutcomeIsSettled() {
    Forecast forecast =
        Reachability.of(LEARNT, ReachProblem.safety(3, Regions.cube(1, 0, 1)))
            .evaluate(Policies.constant(0.5), Starts.at(0.2))
            .forecast(0.5, normalCdf(1));
    assertThat(forecast.quantiles(0, 0, 1)).containsExactly(0.2);
    assertThat(forecast.quantiles(0, 3, 0)[0]).isCloseTo(0.5, within(0.06));
    assertThat(forecast.quantiles(0, 3, 1)[0]).isCloseTo(1.5, within(0.06));
  }

  @Test
  void theDirectEstimatorPlansForAFormula() {
    ReachProblem twice =
        ReachProblem.temporal(
            2, Regions.everywhere(), "X (up & X !up)", Map.of("up", Regions.cube(1, 0, FAR)));
    Solution solution =
        Reachability.of(
                new DirectEstimator()
                    .withKernel(Kernels.gaussian(50, 2))
                    .withRegularization(1e-4)
                    .fit(Cases.samples(FRESH, 5, 1500, 1)),
                twice)
            .maximize(Cases.grid(1, 1, 3), Starts.at(0));
    double most = normalCdf(1) * normalCdf(1);
    assertThat(solution.heldOutProbabilities()[0]).isCloseTo(most, within(0.08));
    assertThat(solution.support().isSupported(0)).isTrue();
    assertThat(
            Validation.run(FRESH, twice, solution.policy(), Starts.at(0), 20_000, 1)
                .frequencies()[0])
        .isCloseTo(most, within(0.01));
  }

  /**
   * Each step ends a run with the chance q, so a window of n steps wins with p (1 - (1 - q)^n) / q.
   */
  @Test
  void aBacktestNeedsNoDeadline() {
    Transitions log =
        Sampler.of(FRESH, Cases.cube(1, 1), Cases.COAST).trajectories(50, 60, 1).withoutInputs();
    ReachProblem race =
        ReachProblem.firstHitting(Regions.cube(1, -1.5, FAR), Regions.cube(1, 1, FAR));
    Backtest backtest = Backtest.run(new ResidualEstimator(), log, race, 2, 1);
    double ends = normalCdf(-1) + normalCdf(-1.5);
    double left = Math.pow(1 - ends, backtest.steps());
    assertThat(left).isBetween(0.03, 0.15);
    assertThat(
            backtest.forecasts().stream()
                .mapToDouble(Backtest.Window::forecast)
                .average()
                .orElseThrow())
        .isCloseTo(normalCdf(-1) / ends * (1 - left), within(0.04));
  }
}
