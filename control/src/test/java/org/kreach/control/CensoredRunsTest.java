package org.kreach.control;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.ToIntFunction;
import java.util.random.RandomGenerator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.kreach.control.internal.evidence.Windows;
import org.kreach.control.internal.question.Frame;
import org.kreach.core.Policies;
import org.kreach.core.ReachProblem;
import org.kreach.core.Regions;
import org.kreach.core.Transitions;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.embedding.ResidualEstimator;

/**
 * Each state is a fresh standard normal number, so a window stays safe with the chance Φ(2)^steps.
 */
class CensoredRunsTest {
  private static final double LIMIT = 2;
  private static final int STEPS = 15;
  private static final ReachProblem STAY = ReachProblem.safety(STEPS, Regions.cube(1, -99, LIMIT));
  private static final double TRUTH = Math.pow(Cases.normalCdf(LIMIT), STEPS);

  /** What the logger does when a run passes the limit. */
  enum AtFailure {
    LOSES_THE_STATE,
    STOPS,
    GOES_ON
  }

  private static Transitions log(
      int runs, ToIntFunction<RandomGenerator> length, AtFailure logger) {
    RandomGenerator random = new SplittableRandom(1);
    List<double[]> steps = new ArrayList<>();
    for (int run = 0; run < runs; run++) {
      double state = Math.min(LIMIT, random.nextGaussian());
      for (int left = length.applyAsInt(random); left > 0; left--) {
        double next = random.nextGaussian();
        boolean lost = next > LIMIT && logger == AtFailure.LOSES_THE_STATE;
        steps.add(new double[] {state, lost ? Double.NaN : next});
        if (next > LIMIT && logger != AtFailure.GOES_ON) {
          break;
        }
        state = next;
      }
    }
    Matrix rows = Matrix.generate("steps", steps.size(), 2, steps::get);
    return Transitions.withFailures(
        rows.leading(1), new Matrix(rows.rows, 0), rows.columns(new int[] {1}));
  }

  @Test
  void aWeightIsTheChanceThatTheLoggerWouldHaveGoneOn() {
    // The first run fails at once. Of four that are open, one is cut off after a step, and of the
    // three left, one after two steps.
    Transitions log =
        Transitions.of(new Matrix(10, 1), Matrix.fill(10, 1, (row, j) -> row == 0 ? LIMIT + 1 : 0))
            .withEpisodeStarts(1, 2, 4, 7);
    Windows windows =
        Windows.of(log, Frame.of(log), ReachProblem.safety(3, Regions.cube(1, -1, 1)));
    assertThat(windows.all()).containsExactly(0, 4, 7);
    assertThat(windows.weight(0, 3)).isCloseTo(3 / 4.0 * 2 / 3, within(1e-12));
    assertThat(windows.weight(2, 3)).isZero();
    assertThat(windows.weight(4, 3)).isOne();
  }

  /** The rate's standard error is about 0.015, as some 1,000 runs give the windows. */
  @ParameterizedTest
  @EnumSource
  void aBacktestObservesTheTrueRate(AtFailure logger) {
    Transitions log = log(2000, random -> random.nextInt(4, 30), logger);
    Backtest backtest = Backtest.run(new ResidualEstimator().withoutMemory(), log, STAY, 2, 1);
    double[] weights = backtest.weights();
    double[] outcomes =
        Vectors.of(weights.length, i -> backtest.forecasts().get(i).succeeded() ? 1 : 0);
    double rate = Vectors.dot(weights, outcomes) / Vectors.sum(weights);
    assertThat(rate).isCloseTo(TRUTH, within(0.045));
    assertThat(Vectors.mean(outcomes)).as("without weights").isLessThan(TRUTH - 0.1);
    assertThat(backtest.constantBrierScore()).isCloseTo(rate * (1 - rate), within(1e-9));
    assertThat(backtest.brierScore()).isCloseTo(TRUTH * (1 - TRUTH), within(0.025));
    assertThat(backtest.reliability())
        .filteredOn(bin -> bin.windows() > 500)
        .isNotEmpty()
        .allSatisfy(bin -> assertThat(bin.frequency()).isCloseTo(TRUTH, within(0.07)));
  }

  @Test
  void runsThatWereGivenOneLengthCountAlike() {
    Transitions log = log(200, random -> 25, AtFailure.STOPS);
    assertThat(Backtest.run(new ResidualEstimator().withoutMemory(), log, STAY, 2, 1).weights())
        .containsOnly(1);
  }

  /** Most runs are cut off within the horizon, so most known outcomes are failures. */
  @ParameterizedTest
  @EnumSource
  void theSelfCheckLetsARightModelStand(AtFailure logger) {
    Transitions log = log(1500, random -> random.nextInt(3) == 0 ? 16 : 12, logger);
    ForecastCheck check =
        Reachability.of(new ResidualEstimator().withoutMemory().fit(log), STAY)
            .evaluate(Policies.none(), Starts.at(0))
            .forecastCheck()
            .orElseThrow();
    assertThat(check.steps()).isEqualTo(STEPS);
    assertThat(check.refutation()).isEmpty();
  }
}
