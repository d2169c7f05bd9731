package org.kreach.experiments;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A reading that is the input, plus the sine of the time of day, plus noise of deviation 0.2. */
class CyclesTest {
  @TempDir Path folder;

  private Path experiment() {
    RandomGenerator random = new SplittableRandom(1);
    StringBuilder log = new StringBuilder("when,x,u\n");
    double x = 0;
    for (int hour = 0; hour < 2400; hour++) {
      double u = random.nextDouble(-1.2, 1.2);
      log.append(LocalDateTime.of(2026, 1, 1, 0, 0).plusHours(hour) + "," + x + "," + u + "\n");
      x = u + Math.sin(2 * Math.PI * hour / 24) + 0.2 * random.nextGaussian();
    }
    Cli.write(folder.resolve("log.csv"), log.toString());
    Cli.write(
        folder.resolve("now.csv"),
        "run,when,x,u\n1,2026-07-01T06:00,0.5,\n2,2026-07-01T12:00,0,\n");
    return Cli.write(
        folder.resolve("day.yaml"),
        """
        samples: {file: log.csv, state: [x], input: [u], time: when, cycles: [day]}
        problem: {type: terminal-hitting, horizon: 1, target: {type: box, lower: -0.4, upper: 0.4}}
        policy: {type: constant, input: 0}
        evaluate: {type: history, file: now.csv, episode: run}
        """);
  }

  private double[] probabilities() {
    return Cli.column(folder.resolve("out/values.csv"), "probability");
  }

  @Test
  void aHistoryTakesItsPhaseFromItsTime() {
    Path file = experiment();
    assertThat(Cli.solve(file, "backtest={}").succeeds().out()).doesNotContain("cycles");
    assertThat(probabilities()).containsExactly(new double[] {0.001, 0.954}, within(0.02));
  }

  /**
   * The mean of P(|sin + 0.2 z| < 0.4) over the hours is 0.27; a reading near 0 tells little of
   * them.
   */
  @Test
  void aBareReadingIsAnsweredOverTheDay() {
    Cli.solve(experiment(), "evaluate=[[0]]").succeeds();
    assertThat(probabilities()[0]).isCloseTo(0.27, within(0.08));
  }

  @Test
  void aPolicyIsToldTheTime() {
    Path file = experiment();
    Cli.solve(
            file,
            "policy={type: maximal, inputs: {type: box, lower: -1.2, upper: 1.2}}",
            "evaluate=[[0]]")
        .succeeds();
    assertThat(probabilities()[0]).isCloseTo(0.954, within(0.04));
    Object[] act = {
      "act",
      folder.resolve("out/policy.kreach"),
      "--step",
      0,
      "--states",
      "-",
      "--time=2026-07-01T18:00"
    };
    assertThat(Double.parseDouble(Cli.feeding("0\n", act).succeeds().out().lines().toList().get(1)))
        .isCloseTo(1, within(0.15));
    Cli.solve(file, "policy={type: saved, file: out/policy.kreach}").succeeds();
    assertThat(probabilities()).containsExactly(new double[] {0.954, 0.954}, within(0.06));
  }

  @ParameterizedTest
  @CsvSource({"samples.cycles=[month], none of day", "samples.cycles=[24], two steps or more"})
  void aCycleThatCannotBeMeantIsRefused(String setting, String reason) {
    Cli.solve(experiment(), setting).isRefused(reason);
  }
}
