package org.kreach.experiments;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Rare failures through experiment files. */
class RareFilesTest {

  private static final String WALK =
      """
      system: {type: equations, states: [x], disturbances: {w: {type: gaussian, std: 0.1}}, next: {x: x + w}}
      samples: {count: 8000, states: {type: uniform, lower: -3, upper: 3}}
      problem:
        type: terminal-hitting
        horizon: 16
        safe: {type: box, lower: -3, upper: 3}
        target: {type: box, lower: -2, upper: 2}
      evaluate: [[0]]
      """;

  /** 2 Φ(-5), since the last state has a deviation of 0.4. */
  private static final double TRUTH = 5.733e-7;

  @TempDir Path folder;

  private Cli solve(String... settings) {
    return Cli.solve(Cli.write(folder.resolve("walk.yaml"), WALK), settings);
  }

  private double value(String column) {
    return Cli.column(folder.resolve("out/values.csv"), column)[0];
  }

  @Test
  void samplesAndTheSystemBothTellTheFailure() throws IOException {
    String summary =
        solve(
                "output={failure: true}",
                "intervals={}",
                "validate={method: splitting, steps: 400000, threshold: 0.99999}",
                "--verdict-status")
            .succeeds()
            .out();
    assertThat(TRUTH).isBetween(value("failure-lower"), value("failure-upper"));
    assertThat(value("failure") / TRUTH).isBetween(0.1, 10.0);
    assertThat(value("simulated-failure") / TRUTH).isBetween(0.7, 1.4);
    assertThat(value("simulated-failure-upper") / value("simulated-failure-lower"))
        .isBetween(1.05, 2.0);
    assertThat(summary)
        .containsPattern("Probability +1 - \\S+e-0?[67]")
        .contains("holds for a probability of at least 0.99999", "approximate")
        .doesNotContain("1.000", "exact bound");
    assertThat(Files.readString(folder.resolve("out/report.html"))).contains("Ways to fail");
  }

  @Test
  void aThresholdThatIsMissedSetsTheExitStatus() {
    assertThat(
            solve(
                    "validate={method: splitting, steps: 100000, threshold: 0.999999999}",
                    "--verdict-status")
                .status())
        .isEqualTo(3);
  }

  @Test
  void aMapIsDrawnOnALogScale() throws IOException {
    solve("output={failure: true}", "evaluate={type: grid, lower: -1, upper: 1, points: 41}")
        .succeeds();
    assertThat(Files.readString(folder.resolve("out/report.html")))
        .contains("Probability of failure", "On a log scale");
  }

  @Test
  void whatCannotWorkIsRefusedAtOnce() {
    solve("validate={method: splitting, steps: 1000}").isRefused("at least 4096 steps");
    solve("validate={steps: 100000}").isRefused("steps is for method: splitting");
    solve("output={failure: true}", "estimator={type: direct}").isRefused("a failure probability");
  }
}
