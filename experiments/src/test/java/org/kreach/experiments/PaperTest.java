package org.kreach.experiments;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PaperTest {
  @Tag("long")
  @Test
  void thePublishedErrorArisesOnlyWithTheFainterNoise(@TempDir Path folder) throws IOException {
    Cli.run("paper", "--quick", "--out", folder).succeeds();
    double[] direct = Cli.column(folder.resolve("figures.csv"), "direct");
    double[] residual = Cli.column(folder.resolve("figures.csv"), "residual");
    assertThat(direct[0]).isCloseTo(0.074, within(0.025));
    assertThat(direct[2]).isGreaterThan(0.18);
    assertThat(residual[2]).isLessThan(0.08);
    assertThat(Files.readString(folder.resolve("report.html")))
        .contains(
            "Figure 1",
            "Figure 2 (top)",
            "Figure 2 (bottom)",
            "Figure 3(a)",
            "Figure 3(b)",
            "Table I",
            "stands in");
  }
}
