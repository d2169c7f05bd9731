package org.kreach.experiments;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** From a log to a first experiment, and to a certificate. */
class EvidenceFilesTest {
  @TempDir Path folder;

  /** Runs of a heater, from random temperatures. */
  private Path log() {
    RandomGenerator random = new SplittableRandom(1);
    StringBuilder text = new StringBuilder("Run;Time (s);Note;Temp, C;Heater\n");
    for (int run = 0; run < 400; run++) {
      double level = random.nextDouble(-1, 1);
      for (int step = 0; step < 12; step++) {
        int heater = random.nextInt(2);
        text.append("r" + run + ";" + step + ";ok;" + level + ";" + heater + "\n");
        level = 0.7 * level + 0.1 * heater + 0.1 * random.nextGaussian();
      }
    }
    return Cli.write(folder.resolve("rig.csv"), text.toString());
  }

  private Path draft() {
    Path file = folder.resolve("rig.yaml");
    Cli.run("init", "--from", log(), "--out", file).succeeds();
    return file;
  }

  @Test
  void aDraftRunsAsItStandsAndLeadsToACertificate() throws IOException {
    Path file = draft();
    assertThat(Files.readString(file))
        .contains(
            "state: [\"Temp, C\"]   # GUESS",
            "input: [\"Heater\"]",
            "episode: \"Run\"",
            "time: \"Time (s)\"");
    String out = Cli.solve(file, "certify={probability: 0.8}", "--verdict-status").succeeds().out();
    assertThat(
            List.of(
                out.replaceAll("\\s+", " "),
                Files.readString(folder.resolve("out/result.json")),
                Files.readString(folder.resolve("out/report.html"))))
        .allMatch(
            text -> text.contains("With 95% confidence, runs that start in the certified set"));
    assertThat(
            Cli.run(
                    "certified",
                    folder.resolve("out/certificate.kreach"),
                    "--states",
                    Cli.write(folder.resolve("states.csv"), "\"Temp, C\"\n0.1\n7\n"))
                .succeeds()
                .out())
        .isEqualTo("certified\ntrue\nfalse\n");
  }

  @Test
  void anotherPolicyIsRefusedAndNoSetIsUndecided() {
    Path file = draft();
    Cli.solve(file, "certify={probability: 0.8}", "policy={type: constant, input: 1}")
        .isRefused("only for the policy that drove them");
    assertThat(
            Cli.solve(
                    file,
                    "certify={probability: 0.8}",
                    "problem.safe.upper=0.1",
                    "intervals=",
                    "backtest=",
                    "--verdict-status")
                .status())
        .isEqualTo(4);
  }

  @Test
  void aStoredCertificateOfVersionOneOpens() {
    assertThat(
            Cli.run(
                    "certified",
                    "src/test/resources/formats/1/certificate.kreach",
                    "--states",
                    Cli.write(folder.resolve("states.csv"), "x1\n0.5\n3\n"))
                .succeeds()
                .out())
        .isEqualTo("certified\ntrue\nfalse\n");
  }

  @Test
  void startsThatDifferNeverPrintAlike() {
    assertThat(
            Cli.solve(
                    Cli.write(folder.resolve("small.yaml"), Cli.SMALL),
                    "evaluate=[[0.500001, 0], [0.500002, 0]]")
                .succeeds()
                .out())
        .contains("[0.500001, 0]", "[0.500002, 0]")
        .doesNotContain("up to 0.000", "within 0.000");
  }
}
