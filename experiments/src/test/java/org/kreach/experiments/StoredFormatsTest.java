package org.kreach.experiments;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Files as each version of each format wrote them. They must open in every later release, so they
 * are never rewritten.
 */
class StoredFormatsTest {
  private static final Path STORED = Path.of("src/test/resources/formats/1");

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"experiment.yaml", "result.json"})
  void experimentsAndResultsRunAgain(String name) {
    Cli.run("run", STORED.resolve(name), "--out", folder).succeeds();
    assertThat(Cli.column(folder.resolve("values.csv"), "probability"))
        .containsExactly(Cli.column(STORED.resolve("values.csv"), "probability"), within(0.01));
  }

  @ParameterizedTest
  @ValueSource(strings = {"table", "fitted", "direct"})
  void policiesGiveTheInputsTheyGave(String kind) {
    Path decisions = STORED.resolve(kind + ".csv");
    Path answers =
        Cli.write(
            folder.resolve("answers.csv"),
            Cli.run("act", STORED.resolve(kind + ".kreach"), "--states", decisions)
                .succeeds()
                .out());
    assertThat(Cli.column(answers, "u1")).isEqualTo(Cli.column(decisions, "u1")).contains(-1, 1);
  }

  /** One tracks a trajectory with inputs from a box; the other remembers its readings. */
  @ParameterizedTest
  @ValueSource(strings = {"tracking", "memory"})
  void policiesOfVersionTwoActAndExplainAsTheyDid(String kind) {
    Path stored = STORED.resolveSibling("2");
    Path decisions = stored.resolve(kind + ".csv");
    Path answers =
        Cli.write(
            folder.resolve("answers.csv"),
            Cli.run(
                    "act",
                    stored.resolve(kind + ".kreach"),
                    "--states",
                    decisions,
                    "--episode",
                    "episode",
                    "--explain")
                .succeeds()
                .out());
    assertThat(Cli.column(answers, "u1"))
        .containsExactly(Cli.column(decisions, "u1"), within(1e-9));
    assertThat(Cli.column(answers, "probability"))
        .containsExactly(Cli.column(decisions, "probability"), within(0.05));
  }

  /** It has a clock, and follows a formula's mode. */
  @ParameterizedTest
  @ValueSource(strings = {"2", "3"})
  void aPolicyWithAClockAndAFormulaActsAsItDid(String version) {
    Path stored = STORED.resolveSibling(version);
    Path decisions = stored.resolve("tour.csv");
    String printed =
        Cli.run("act", stored.resolve("tour.kreach"), "--states", decisions, "--episode", "episode")
            .succeeds()
            .out();
    assertThat(Cli.column(Cli.write(folder.resolve("answers.csv"), printed), "u1"))
        .isEqualTo(Cli.column(decisions, "u1"))
        .contains(1, -1);
  }

  @Test
  void aPolicyOfVersionOneSaysWhyItCannotExplain() {
    assertThat(
            Cli.run(
                    "act",
                    STORED.resolve("table.kreach"),
                    "--states",
                    STORED.resolve("table.csv"),
                    "--explain")
                .err())
        .contains("needs the learnt model");
  }

  @Test
  void aSweepsPointIsReadBack() throws IOException {
    Object[] sweep = {"sweep", STORED.resolve("experiment.yaml"), "--out", folder};
    Cli.run(sweep).succeeds();
    File[] points = folder.resolve("points").toFile().listFiles();
    Files.copy(
        STORED.resolve("point.json"), points[0].toPath(), StandardCopyOption.REPLACE_EXISTING);
    Cli.run(sweep).succeeds();
    assertThat(Files.readString(STORED.resolve("point.json")))
        .contains("\"seconds\": " + Cli.column(folder.resolve("sweep.csv"), "seconds")[0]);
  }

  /** It was made when a program got each call as one batch, with one seed. */
  @Test
  void theResultOfAnOutsideProgramGetsItsSamplesAgain() {
    Cli.program("python3");
    Cli again =
        Cli.run("run", STORED.resolve("process.json"), "--out", folder, "--allow-commands")
            .succeeds();
    assertThat(again.out()).doesNotContain("The samples are not those");
  }
}
