package org.kreach.experiments;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class UnusedKeysTest {
  private static final String EXPERIMENT =
      """
      samples: {file: log.csv, state: [x]}
      problem: {type: safety, horizon: 2, safe: {type: box, lower: 0, upper: 1}}
      evaluate: [[0.5]]
      """;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "policy={type: constant, input: 2} | true",
        "policy={type: constant, input: []} | false",
        "problem.target={type: box, lower: 0.5} | true",
        "problem.target={type: box, lower: 0, upper: 1} | false"
      })
  void aKeyThatPlaysNoPartIsNamed(String setting, boolean warned, @TempDir Path folder) {
    Cli.write(
        folder.resolve("log.csv"),
        new SplittableRandom(1)
            .doubles(300)
            .mapToObj(String::valueOf)
            .collect(Collectors.joining("\n", "x\n", "\n")));
    Path file = Cli.write(folder.resolve("run.yaml"), EXPERIMENT);
    String checked = Cli.run("check", file, "--set", setting).succeeds().out();
    String run =
        Cli.run("run", file, "--set", setting, "--out", folder.resolve("out")).succeeds().out();
    assertThat(checked.contains("plays no part")).isEqualTo(warned);
    assertThat(run.contains("plays no part")).isEqualTo(warned);
  }
}
