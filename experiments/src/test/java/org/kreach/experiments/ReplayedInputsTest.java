package org.kreach.experiments;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.kreach.core.internal.linear.Vectors;

/** The inputs all but fix each outcome, so only a backtest that replays them scores near 0. */
class ReplayedInputsTest {
  @TempDir Path folder;

  /** A lag, on which a share of the input acts from the end of the step. */
  private void writeLog(String name, double late, long seed) {
    RandomGenerator random = new SplittableRandom(seed);
    StringBuilder log = new StringBuilder("x,u\n");
    double state = 0;
    double input = 0;
    for (int row = 0; row < 600; row++) {
      log.append(state).append(',').append(input).append('\n');
      double next = 0.7 * input + 0.7 * random.nextGaussian();
      state =
          0.6 * state + 0.4 * ((1 - late) * input + late * next) + 0.005 * random.nextGaussian();
      input = next;
    }
    Cli.write(folder.resolve(name), log.toString());
  }

  private double brierScore(double late, String sections) {
    writeLog("log.csv", late, 1);
    writeLog("second.csv", late, 2);
    Cli.solve(
            Cli.write(
                folder.resolve("lag.yaml"),
                """
                samples: {file: log.csv, state: [x], input: [u]}
                problem: {type: safety, horizon: 5, safe: {type: box, lower: -1, upper: 1}}
                evaluate: {type: points, points: [[0]]}
                """
                    + sections))
        .succeeds();
    Path table = folder.resolve("out/backtest.csv");
    double[] forecasts = Cli.column(table, "forecast");
    double[] outcomes = Cli.column(table, "outcome");
    assertThat(Cli.column(table, "weight")).containsOnly(1);
    assertThat(Vectors.mean(outcomes)).isBetween(0.3, 0.8);
    return Vectors.mean(Vectors.of(outcomes.length, i -> Math.pow(forecasts[i] - outcomes[i], 2)));
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 0.5})
  void aRecordedPolicyDoesNotHideTheInputs(double late) {
    assertThat(brierScore(late, "policy: {type: recorded}\nbacktest: {folds: 2}")).isLessThan(0.02);
  }

  @Test
  void aSecondRecordIsReplayedWithTheNextRowsInput() {
    assertThat(
            brierScore(0.5, "policy: {type: constant, input: [0]}\nbacktest: {file: second.csv}"))
        .isLessThan(0.02);
  }

  @Test
  void anEstimatorWithNoBandwidthForTheInputsIsBacktestedWithoutThem() {
    Cli.write(folder.resolve("log.csv"), twoStates());
    Cli.solve(
            Cli.write(
                folder.resolve("two.yaml"),
                """
                samples: {file: log.csv, state: [x, y], input: [u]}
                problem: {type: safety, horizon: 2, safe: {type: box, lower: -1, upper: 1}}
                evaluate: {type: points, points: [[0, 0]]}
                policy: {type: recorded}
                estimator: {type: direct, kernel: {type: gaussian, bandwidth: [0.5, 0.7]}}
                backtest: {folds: 2}
                """))
        .succeeds();
    assertThat(Cli.column(folder.resolve("out/backtest.csv"), "forecast")).isNotEmpty();
  }

  private static String twoStates() {
    RandomGenerator random = new SplittableRandom(1);
    StringBuilder log = new StringBuilder("x,y,u\n");
    for (int row = 0; row < 200; row++) {
      log.append(
          random.nextGaussian() + "," + random.nextGaussian() + "," + random.nextGaussian() + "\n");
    }
    return log.toString();
  }
}
