package org.kreach.experiments;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The further questions, as experiment files pose them. */
class QuestionFilesTest {
  /**
   * The wind at step k is k / 10, so after four steps of no input the mean is 0.6 and the deviation
   * 0.2.
   */
  private static final String WINDY =
      """
      seed: 1
      system: {type: equations, states: [x], inputs: [u], clock: k, next: {x: x + u + k/10}, noise: {type: gaussian, std: 0.1}}
      samples: {count: 3000, states: {type: uniform, lower: -1, upper: 1.5}, inputs: {type: uniform, lower: -0.5, upper: 0.5}}
      problem: {type: terminal-hitting, horizon: 4, target: {type: box, bounds: {x: [null, 0.8]}}}
      policy: {type: constant, input: 0}
      evaluate: [[0]]
      """;

  @TempDir Path folder;

  private double probability() {
    return Cli.column(folder.resolve("out/values.csv"), "probability")[0];
  }

  @Test
  void aClockComesFromEquationsOrFromALog() {
    Path file = Cli.write(folder.resolve("windy.yaml"), WINDY);
    Cli.solve(file, "validate={runs: 4000}", "output.quantiles=[0.5]").succeeds();
    assertThat(probability()).isCloseTo(0.841, within(0.04));
    assertThat(Cli.column(folder.resolve("out/values.csv"), "simulated")[0])
        .isCloseTo(0.841, within(0.02));
    assertThat(Cli.column(folder.resolve("out/forecast.csv"), "x"))
        .containsExactly(new double[] {0, 0, 0.1, 0.3, 0.6}, within(0.03));
    Cli.run("sample", file, "--out", folder.resolve("log.csv")).succeeds();
    Cli.solve(
            file,
            "system=",
            "samples={file: log.csv, state: [1], clock: 2, input: [3], next: [4]}",
            "problem.target={type: box, upper: 0.8}")
        .succeeds();
    assertThat(probability()).isCloseTo(0.841, within(0.04));
  }

  @Test
  void aPolicyFoundWithAClockTakesTheStepInItsPlace() {
    Path file = Cli.write(folder.resolve("windy.yaml"), WINDY);
    String tube = "problem={type: safety, horizon: 4, safe: {type: formula, holds: abs(x) <= 0.4}}";
    Cli.solve(file, tube, "policy={type: maximal, inputs: {type: box, lower: -0.5, upper: 0.5}}")
        .succeeds();
    Path policy = folder.resolve("out/policy.kreach");
    String input = Cli.feeding("0\n", "act", policy, "--step", 3, "--states", "-").succeeds().out();
    assertThat(Double.parseDouble(input.lines().toList().get(1))).isCloseTo(-0.3, within(0.08));
    Cli.solve(file, tube, "policy={type: saved, file: out/policy.kreach}").succeeds();
    assertThat(probability()).isGreaterThan(0.98);
  }

  @Test
  void aClockGoesWithAReferenceLaterStepsAndTheWorstStart() {
    Path file = Cli.write(folder.resolve("windy.yaml"), WINDY);
    Path values = folder.resolve("out/values.csv");
    Cli.solve(file, "reference=dynamic-programming", "output.steps=true", "evaluate=[[0], [0.5]]")
        .succeeds();
    assertThat(Cli.column(values, "reference")[0]).isCloseTo(0.841, within(0.02));
    // From 0.5 at step 3, the last wind leads to the edge.
    assertThat(Cli.column(values, "probability-3")[1]).isCloseTo(0.5, within(0.05));
    assertThat(Cli.column(values, "k")).containsExactly(0, 0);
    Cli.solve(file, "evaluate={type: worst, set: {type: box, lower: -0.5, upper: 0.2}}").succeeds();
    assertThat(probability()).isCloseTo(0.5, within(0.06));
  }

  /** From time 2, two steps of wind add 0.5; from time 0, they add 0.1. */
  @Test
  void aHistoryBeginsAtItsOwnTime() {
    Path file = Cli.write(folder.resolve("windy.yaml"), WINDY);
    Cli.write(folder.resolve("past.csv"), "run,k,x,u\n1,1,0.2,0\n1,2,0.3,\n2,0,0.7,\n");
    String[] asked = {
      "samples.states={type: uniform, lower: -1, upper: 1.5}",
      "evaluate={type: history, file: past.csv, episode: run}",
      "problem={type: terminal-hitting, horizon: 2, target: {type: box, lower: 0, upper: 0.8}}",
      "samples.length=4",
      "validate={runs: 4000}"
    };
    Cli.solve(file, asked).succeeds();
    Path values = folder.resolve("out/values.csv");
    assertThat(Cli.column(values, "k")).containsExactly(2, 0);
    assertThat(Cli.column(values, "probability"))
        .containsExactly(new double[] {0.5, 0.5}, within(0.06));
    assertThat(Cli.column(values, "simulated"))
        .containsExactly(new double[] {0.5, 0.5}, within(0.03));
    asked[0] = "policy={type: maximal, inputs: {type: grid, lower: -0.5, upper: 0.5, points: 21}}";
    Cli.solve(file, asked).succeeds();
    assertThat(Cli.column(values, "simulated")).containsExactly(new double[] {1, 1}, within(0.01));
    Object[] act = {
      "act", folder.resolve("out/policy.kreach"), "--step", 1, "--states", "-", "--time=2"
    };
    assertThat(
            Double.parseDouble(Cli.feeding("0.4\n", act).succeeds().out().lines().toList().get(1)))
        .isCloseTo(-0.3, within(0.11));
    assertThat(Cli.feeding("0.4\n", Arrays.copyOf(act, 6)).err()).contains("must be told the time");
  }

  /** Only the last input is free, and the target needs 0.4 of push against the wind. */
  @Test
  void aCostMayDependOnTheStep() {
    Cli.solve(
            Cli.write(folder.resolve("windy.yaml"), WINDY),
            "problem.target={type: box, upper: 0.5}",
            "policy={type: cheapest, cost: abs(u) * (j < 3), clock: j, probability: 0.9, inputs:"
                + " {type: grid, lower: -0.5, upper: 0.5, points: 11}}")
        .succeeds();
    assertThat(probability()).isGreaterThan(0.9);
    assertThat(Cli.column(folder.resolve("out/values.csv"), "cost")[0]).isLessThan(0.01);
  }

  @Test
  void aResultWithNoDeadlineRunsAgain() {
    assertThat(
            Cli.solve(
                    Cli.write(folder.resolve("small.yaml"), Cli.SMALL),
                    "problem.horizon=.inf",
                    "evaluate={type: grid, lower: -1, upper: 1, points: 5}")
                .succeeds()
                .out())
        .contains("stay safe for ever", "Fails after");
    Cli.run("run", folder.resolve("out/result.json"), "--out", folder.resolve("again")).succeeds();
    assertThat(Cli.column(folder.resolve("again/values.csv"), "time-to-failure"))
        .isEqualTo(Cli.column(folder.resolve("out/values.csv"), "time-to-failure"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "estimator=direct; can be sampled",
        "reference={type: chance-constrained, lower: -1, upper: 1}; needs a deadline",
        "policy={type: cheapest, cost: k, clock: k, probability: 0.9}; needs a deadline",
        "policy={type: cheapest, cost: u1^2, probability: 0.9}; never settled",
        "problem={type: temporal, horizon: .inf, formula: G a, sets: {a: {type: box}}}; finite path"
      })
  void checkRefusesWhatCannotWorkWithNoDeadline(String setting, String reason) {
    Cli.run(
            "check",
            Cli.write(folder.resolve("small.yaml"), Cli.SMALL),
            "--set",
            "problem.horizon=.inf",
            "--set",
            setting)
        .isRefused(reason);
  }
}
