package org.kreach.experiments;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.kreach.core.internal.linear.FactorRoom;
import org.kreach.embedding.internal.spi.Footprint;
import org.kreach.experiments.cli.Main;
import org.kreach.experiments.config.Registry;
import org.kreach.experiments.types.SavedPolicies;
import org.kreach.io.internal.formats.Parser;

/** Inputs survive a run, and a failure to deliver its output is told. */
class NothingLostTest {
  @TempDir Path folder;

  private static PrintWriter broken() {
    return new PrintWriter(
        new Writer() {
          @Override
          public void write(char[] text, int from, int length) throws IOException {
            throw new IOException("no space left");
          }

          @Override
          public void flush() {}

          @Override
          public void close() {}
        });
  }

  @Test
  void aFailedWriteToStandardOutputIsAFailure() {
    StringWriter err = new StringWriter();
    assertThat(
            Main.run(
                new String[] {"list"},
                InputStream.nullInputStream(),
                broken(),
                new PrintWriter(err)))
        .isEqualTo(1);
    assertThat(err.toString()).contains("standard output");
  }

  @Test
  void actStopsWhenItsReaderHasGone() throws IOException {
    String policy = "src/test/resources/formats/1/table.kreach";
    int states =
        SavedPolicies.load(Path.of(policy), () -> new Registry(List.of())).stateNames().size();
    InputStream in =
        new ByteArrayInputStream(
            Logs.utf8((String.join(",", Collections.nCopies(states, "0")) + "\n").repeat(50_000)));
    assertThat(
            Main.run(
                new String[] {"act", policy, "--step", "0", "--states", "-"},
                in,
                broken(),
                new PrintWriter(new StringWriter())))
        .isEqualTo(1);
    assertThat(in.available()).isPositive();
  }

  @Test
  void anInputInTheOutputFolderIsNotOverwritten() throws IOException {
    Path file = Cli.write(folder.resolve("small.yaml"), Cli.SMALL);
    Path starts =
        Cli.write(
            Files.createDirectory(folder.resolve("out")).resolve("values.csv"), "x1,x2\n0,0\n");
    Cli.solve(file, "evaluate={file: out/values.csv}").isRefused("values.csv", "not overwritten");
    assertThat(starts).hasContent("x1,x2\n0,0");
    assertThat(folder.resolve("out/result.json")).doesNotExist();
  }

  @Test
  void runningAgainOnChangedDataWarns() {
    String rows =
        new SplittableRandom(1)
            .doubles(40)
            .mapToObj(x -> x + "\n")
            .collect(Collectors.joining("", "x\n", ""));
    Cli.write(folder.resolve("log.csv"), rows);
    Cli.solve(
            Cli.write(
                folder.resolve("log.yaml"),
                """
                samples: {file: {x: log.csv}, state: x}
                problem: {type: safety, horizon: 1, safe: {type: box, lower: 0, upper: 0.9}}
                evaluate: [[0.5]]
                """))
        .succeeds();
    Path result = folder.resolve("out/result.json");
    assertThat(Cli.solve(result).succeeds().out()).doesNotContain("has changed");
    Cli.write(folder.resolve("log.csv"), rows + "0.5\n");
    assertThat(Cli.solve(result).succeeds().out()).contains("has changed");
  }

  @Test
  void refitsCountTowardsTheMemoryOfAJob() {
    // One Gram matrix of this many samples takes two thirds of the room.
    int count = (int) Math.sqrt(FactorRoom.bytes() / 1.5 / Footprint.ofGram(1));
    org.junit.jupiter.api.Assumptions.assumeTrue(
        count <= 40_000, "the limit on samples comes first");
    Path file =
        Cli.write(
            folder.resolve("large.yaml"),
            Cli.SMALL.replace("300", "" + count) + "estimator: direct\n");
    Cli.run("check", file).succeeds();
    Cli.run("check", file, "--set", "intervals={}").isRefused("with its refits", "GB");
    Cli.run("check", file, "--set", "intervals={}", "--set", "estimator.approximation=nystrom")
        .succeeds();
  }

  @Test
  void yamlHasMergeListsAndOtherBases() {
    assertThat(Parser.document("merged", "<<: [{a: 1, b: 1}, {b: 2, c: 2}]\na: 0").plain())
        .isEqualTo(Map.of("a", "0", "b", "1", "c", "2"));
    Path file = Cli.write(folder.resolve("small.yaml"), Cli.SMALL);
    for (String count : List.of("0x1F", "0o37", "0b1_1111")) {
      assertThat(Cli.run("check", file, "--set", "samples.count=" + count).succeeds().out())
          .contains("31 transitions");
    }
  }
}
