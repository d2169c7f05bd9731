package org.kreach.experiments;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.kreach.core.internal.formula.Expression;
import org.kreach.core.internal.linear.Vectors;

class SimulatorsTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          1 + 2 * x - 8 / 4 / 2          | 6
          -x^2                           | -9
          2^3^2                          | 512
          2 ** -1 + k                    | 10.5
          if(x > 2, min(x, 1), 7)        | 1
          clamp(mod(-x, 2), 0, 0.5)      | 0.5
          cos(pi) * sqrt(abs(-1.6e1))    | -4
          """)
  void formulasFollowArithmetic(String formula, double value) {
    assertThat(
            Expression.compile(formula, List.of("x"), Map.of("k", 10.0))
                .applyAsDouble(new double[] {3}))
        .isCloseTo(value, within(1e-12));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"exit(1)", "x.getClass()", "x; 1", "2 x", "(x", "", "0 < x < 1", "sin(x, x)"})
  void anythingElseIsRefused(String formula) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Expression.compile(formula, List.of("x"), Map.of()));
  }

  private Cli sample(String system, String... flags) {
    Path file =
        Cli.write(
            folder.resolve("own.yaml"),
            "system: "
                + system
                + "\nsamples: {count: 3, states: {type: uniform, lower: 2, upper: 2}}\n");
    return Cli.run(
        Stream.concat(
                Stream.of("sample", file, "--out", folder.resolve("rows.csv")),
                Arrays.stream(flags))
            .toArray());
  }

  @Test
  void equationsRunInDiscreteAndContinuousTime() {
    sample(
            "{type: equations, states: [x], parameters: {k: 0.5}, derivatives: {x: -k * x},"
                + " sampling-time: 2}")
        .succeeds();
    assertThat(Cli.column(folder.resolve("rows.csv"), "y1"))
        .containsExactly(Vectors.filled(3, 2 / Math.E), within(1e-8));
    sample(
            "{type: equations, states: [x], disturbances: {w: {type: uniform, lower: 3, upper: 4}},"
                + " next: {x: x * w}}")
        .succeeds();
    assertThat(Arrays.stream(Cli.column(folder.resolve("rows.csv"), "y1")))
        .doesNotHaveDuplicates()
        .allMatch(y -> y >= 6 && y <= 8);
    sample("{type: equations, states: [speed], next: {speed: 2 * sped}}")
        .isRefused("own.yaml:1", "the nearest is 'speed'");
    sample("{type: equations, states: [x], next: {x: log(-x)}}")
        .isRefused("from [2]", "not finite");
  }

  @Test
  void theEquationsExampleAgreesWithItsSimulation() {
    Cli.run(
            "run",
            "../examples/equations.yaml",
            "--out",
            folder,
            "--set",
            "evaluate=[[0, 0], [0.4, 0.1], [0.7, 1]]",
            "--set",
            "validate.runs=2000")
        .succeeds();
    assertThat(Cli.column(folder.resolve("values.csv"), "probability"))
        .containsExactly(Cli.column(folder.resolve("values.csv"), "simulated"), within(0.06));
  }

  @Test
  void thePythonExampleRunsOnlyWhenAllowedAndRepeatsItself() throws IOException {
    Cli.program("python3");
    Cli.run("run", "../examples/process/cart.yaml", "--out", folder).isRefused("--allow-commands");
    for (String out : List.of("a", "b")) {
      Cli.run(
              "run",
              "../examples/process/cart.yaml",
              "--out",
              folder.resolve(out),
              "--allow-commands")
          .succeeds();
    }
    Path values = folder.resolve("a/values.csv");
    assertThat(values).hasSameTextualContentAs(folder.resolve("b/values.csv"));
    assertThat(Cli.column(values, "probability"))
        .containsExactly(Cli.column(values, "simulated"), within(0.06));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          import sys; sys.exit('no licence')       | 30  | no licence
          input(); print('ready'); input()         | 30  | with 'ready'
          input(); print('1 2'); input()           | 30  | 1 number(s)
          import time; time.sleep(60)              | 0.3 | timeout
          """)
  void aFaultySimulatorIsExplained(String script, double timeout, String cause) {
    Cli.program("python3");
    Cli.write(folder.resolve("faulty.py"), script);
    sample(
            "{type: process, command: [python3, faulty.py], states: [x], timeout: " + timeout + "}",
            "--allow-commands")
        .isRefused("faulty.py", cause);
    assertThat(folder.resolve("rows.csv")).doesNotExist();
  }

  private static final String ECHO =
      """
      import sys
      %s
      while head := sys.stdin.readline():
          print(*[input() for _ in range(int(head.split()[0]))], sep='\\n', flush=True)
      %s
      """;

  private Path echoing(String before, String after) {
    Cli.program("python3");
    Cli.write(folder.resolve("echo.py"), ECHO.formatted(before, after));
    return Cli.write(
        folder.resolve("echo.yaml"),
        """
        system: {type: process, command: [python3, echo.py], states: [x]}
        samples: {count: 40, states: {type: uniform, lower: 0, upper: 1}}
        problem: {type: safety, horizon: 1, safe: {type: box, lower: 0, upper: 1}}
        evaluate: [[0.5]]
        """);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "print(0.5)|pass|left over",
        "pass|print(1, end='')|left over",
        "pass|sys.exit(3)|status 3"
      })
  void repliesCountOnlyIfTheSimulatorEndsWell(String before, String after, String cause) {
    Cli.solve(echoing(before, after), "--allow-commands").isRefused("echo.py", cause);
    assertThat(folder.resolve("out")).doesNotExist();
  }

  @Test
  void theResultOfAnOutsideSimulatorRunsAgain() {
    Cli.solve(echoing("pass", "print('done')"), "--allow-commands").succeeds();
    Cli.solve(folder.resolve("out/result.json"), "--allow-commands").succeeds();
    assertThat(folder.resolve("out/out/values.csv"))
        .hasSameTextualContentAs(folder.resolve("out/values.csv"));
  }
}
