package org.kreach.experiments;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.kreach.core.internal.linear.Vectors;

class LogKeysTest {
  @TempDir Path folder;

  private Cli sample(String log, String keys) {
    Cli.write(folder.resolve("log.csv"), log.replace(' ', '\n'));
    return Cli.run(
        "sample",
        Cli.write(
            folder.resolve("read.yaml"), "samples: {file: log.csv, state: [x], " + keys + "}"),
        "--out",
        folder.resolve("out.csv"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          x,d 1,0 2,1 3,0 4,0            | done: d                           | 1,2 3,4
          x,f 1,0 2,true 3,0 4,0         | failed: f                         | 1,2 2,NaN 3,4
          x,f 1,0 2,0 3,0 4,1 5,0 6,0    | failed: f, stride: 2              | 1,3 3,NaN
          x,y,f 1,2,0 2,,1 3,9,1         | next: [y], failed: f              | 1,2 2,NaN 3,NaN
          x,u 1,10 2,20 3,30             | input: [u], input-acts: same-row  | 1,20,2 2,30,3
          x 1 2 -127 3 4 85 5            | missing-values: [-127, 85], missing: drop | 1,2 3,4
          x 350 370 -30                  | period: {X: 360}                  | -10,10 10,-30
          """)
  void aKeyGivesTheseTransitions(String log, String keys, String expected) throws IOException {
    sample(log, keys).succeeds();
    assertThat(
            Files.readAllLines(folder.resolve("out.csv")).stream()
                .skip(1)
                .map(line -> line.replace(".0", "")))
        .containsExactly(expected.split(" "));
  }

  @Test
  void aWrongKeyOrACodeIsRefusedWithItsPlace() {
    sample("x 1 -127 2", "missing-values: [-127]")
        .isRefused("log.csv: line 3", "listed under missing-values");
    sample("x 1 2", "period: {y: 360}").isRefused("read.yaml:1", "'y' is no column of the state");
    sample("x,y 1,2", "next: [y], input-acts: same-row").isRefused("leave out next");
  }

  @Test
  void anUnnamedEpisodeOrTimeColumnIsNamedOnlyWhereItMatters() {
    assertThat(sample("Run,x a,1 a,2 a,3 b,4 b,5 b,6", "stride: 1").out())
        .contains("line 5", "'episode: Run'");
    assertThat(sample("t,x 0,1 1,2 2,3 9,4 10,5 11,6", "stride: 1").out())
        .contains("line 5", "'time: t'");
    assertThat(sample("t,run,x 0,a,1 1,a,2 2,a,3", "stride: 1").out()).doesNotContain("WARNING");
  }

  /** An integrator whose input acts two steps late. */
  private Path delayed(String sections) {
    for (int file = 1; file <= 2; file++) {
      RandomGenerator random = new SplittableRandom(file);
      StringBuilder log = new StringBuilder("run,x,u\n");
      double[] inputs = random.doubles(1202, -1, 1).toArray();
      double x = 0;
      for (int k = 0; k < 1200; k++) {
        log.append(k / 100 + "," + x + "," + inputs[k + 2] + "\n");
        x = 0.8 * x + 0.3 * inputs[k] + 0.03 * random.nextGaussian();
      }
      Cli.write(folder.resolve("log" + file + ".csv"), log.toString());
    }
    return Cli.write(
        folder.resolve("delayed.yaml"),
        """
        samples: {file: log1.csv, episode: run, state: [x], input: [u]}
        problem: {type: safety, horizon: 4, safe: {type: box, lower: -0.3, upper: 0.3}}
        """
            + sections);
  }

  @Test
  void historiesAreAnsweredFromTheirLastRowWhoseInputMayBeEmpty() {
    Cli.write(folder.resolve("past.csv"), "run,x,u\na,0,0\na,0,0\na,0,\nb,0,0.9\nb,0,0.9\nb,0,\n");
    Path file =
        delayed(
            "policy: {type: constant, input: [0]}\n"
                + "evaluate: {type: history, file: past.csv}\n"
                + "backtest: {file: log2.csv}");
    assertThat(Cli.solve(file).succeeds().out())
        .contains("the input acts 2 steps late", "Self-check   no fault")
        .doesNotContain("Do not trust");
    assertThat(Cli.column(folder.resolve("out/values.csv"), "probability"))
        .containsExactly(new double[] {1, 0}, within(0.01));
    double[] logged = Cli.column(folder.resolve("log2.csv"), "x");
    double[] lines = Cli.column(folder.resolve("out/backtest.csv"), "line");
    assertThat(Cli.column(folder.resolve("out/backtest.csv"), "outcome"))
        .containsExactly(
            Vectors.of(
                lines.length,
                w ->
                    Arrays.stream(logged)
                            .skip((long) lines[w] - 2)
                            .limit(5)
                            .allMatch(x -> Math.abs(x) <= 0.3)
                        ? 1
                        : 0));
    Cli.write(folder.resolve("past.csv"), "x,u\n0,\n0,1\n");
    Cli.solve(file).isRefused("past.csv", "line 2", "an input is missing");
  }

  @Test
  void aRefutedModelSaysSoInTheFirstLine() {
    Path file =
        delayed(
            "policy: {type: constant, input: [0]}\n"
                + "evaluate: [[0]]\n"
                + "estimator: {type: residual, memory: none}");
    RandomGenerator random = new SplittableRandom(1);
    Cli.write(
        folder.resolve("log1.csv"),
        IntStream.range(0, 3000)
            .mapToObj(
                k ->
                    "1,"
                        + (0.6 * Math.sin(k / 10.0) + 0.002 * random.nextGaussian())
                        + ","
                        + random.nextDouble(-1, 1)
                        + "\n")
            .collect(Collectors.joining("", "run,x,u\n", "")));
    assertThat(Cli.solve(file, "problem.horizon=10").succeeds().out())
        .startsWith("Do not trust")
        .contains("NOT TO BE TRUSTED");
  }

  @Tag("long")
  @Test
  void aPolicyRemembersByEpisodeAndWhenStreaming() {
    Cli.solve(
            delayed(
                "policy: {type: maximal, inputs: {type: grid, lower: -1, upper: 1, points: 9}}\n"
                    + "evaluate: [[0]]"),
            "problem.horizon=8")
        .succeeds();
    Path policy = folder.resolve("out/policy.kreach");
    Path rows = Cli.write(folder.resolve("rows.csv"), "run,x\na,0.25\nb,0.25\na,0.25\nb,0.25\n");
    List<String> inputs =
        Cli.run("act", policy, "--states", rows, "--episode", "run")
            .succeeds()
            .out()
            .lines()
            .skip(1)
            .toList();
    assertThat(inputs).containsExactly(inputs.get(0), inputs.get(0), inputs.get(2), inputs.get(2));
    assertThat(
            Cli.feeding("0,0.25\n1,0.25\n0,0.25\n", "act", policy, "--states", "-")
                .succeeds()
                .out()
                .lines()
                .skip(1))
        .containsExactly(inputs.get(0), inputs.get(2), inputs.get(0));
    String bare =
        Cli.feeding("0.25\n", "act", policy, "--step", 1, "--states", "-")
            .succeeds()
            .out()
            .lines()
            .toList()
            .get(1);
    assertThat(Double.parseDouble(inputs.get(2)))
        .as("a correction is already on its way")
        .isGreaterThan(Double.parseDouble(bare));
  }
}
