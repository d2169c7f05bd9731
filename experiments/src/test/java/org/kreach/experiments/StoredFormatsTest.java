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
 * Files as version 1 of each format wrote them. They must open in every later release, so they are
 * never rewritten.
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
}
