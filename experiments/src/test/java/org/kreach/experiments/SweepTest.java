package org.kreach.experiments;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.kreach.core.internal.linear.Vectors;

class SweepTest {
  @TempDir Path folder;

  private Cli sweep(String section, Object... flags) {
    Path file = Cli.write(folder.resolve("sweep.yaml"), Cli.SMALL + "sweep: " + section);
    return Cli.run(
        Stream.concat(
                Stream.of("sweep", file, "--out", folder.resolve("out")), Arrays.stream(flags))
            .toArray());
  }

  @Test
  void aFailedPointIsRecordedAndTheRestGoOn() throws IOException {
    assertThat(
            sweep("{samples.count: [3, 100], problem.horizon: [1, 2], seeds: [1, 2]}")
                .succeeds()
                .out())
        .contains("4 of 8 points failed");
    List<String> rows = Files.readAllLines(folder.resolve("out/sweep.csv"));
    assertThat(rows).hasSize(9);
    assertThat(rows.get(1)).startsWith("1,3,1,1,failed").contains("at least 12");
    assertThat(rows.get(8)).startsWith("8,100,2,2,ok");
    assertThat(folder.resolve("out/report.html")).content().contains("Medians and quartiles");
  }

  @Test
  void anInterruptedSweepResumesAndAPointEqualsItsOwnRun() throws IOException {
    String section = "{problem.horizon: [1, 2], seeds: [1, 2]}";
    sweep(section, "--point", 4).succeeds();
    Cli.write(folder.resolve("out/points/.killed.json.1.part"), "{\"point-for");
    assertThat(sweep(section).succeeds().out())
        .contains("4 points, 1 of them from an earlier run")
        .doesNotContain("4/4");
    String table = Files.readString(folder.resolve("out/sweep.csv"));
    assertThat(sweep(section).succeeds().out()).contains("4 of them from an earlier run");
    assertThat(folder.resolve("out/sweep.csv")).hasContent(table);

    Cli.solve(folder.resolve("sweep.yaml")).succeeds();
    assertThat(Cli.column(folder.resolve("out/sweep.csv"), "mean-probability")[3])
        .isEqualTo(Vectors.mean(Cli.column(folder.resolve("out/values.csv"), "probability")));
    assertThat(sweep(section, "--set", "samples.count=50").succeeds().out())
        .contains("0 of them from an earlier run");
  }

  @Test
  void aMisspeltKeyIsRefusedBeforeAnyPointRuns() {
    sweep("{problem.horizn: [1, 2]}").isRefused("the nearest is 'horizon'");
    assertThat(folder.resolve("out")).doesNotExist();
  }

  @Test
  void aFileThatOnlyASweptValueNamesIsNotOverwritten(@TempDir Path place) {
    Path starts = Cli.write(place.resolve("sweep.csv"), "x1,x2\n0,0\n");
    Path file =
        Cli.write(
            place.resolve("study.yaml"),
            Cli.SMALL.replace("[[0, 0], [0.8, 0.4]]", "{type: file}")
                + "sweep: {evaluate.file: [sweep.csv]}");
    Cli.run("sweep", file, "--out", place).isRefused("not overwritten");
    assertThat(starts).hasContent("x1,x2\n0,0\n");
  }
}
