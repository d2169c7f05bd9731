package org.kreach.experiments;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.core.internal.text.Text;
import org.kreach.io.internal.files.Folders;
import org.kreach.io.internal.formats.Node;
import org.kreach.io.internal.formats.Parser;

/** Runs the examples as they stand, against the success rates that the docs publish for them. */
class ExamplesTest {
  /**
   * Any table of the docs with this column publishes rates, for the example that each row names
   * first.
   */
  private static final String COLUMN = "Success on the true system";

  /** A true figure lies this many standard errors off about once in 16,000 tries. */
  private static final double STANDARD_ERRORS = 4;

  private static final Path EXAMPLES = Path.of("../examples");

  @TempDir Path folder;

  private static Map<String, String> publishedCells() throws IOException {
    Map<String, String> published = new HashMap<>();
    for (Path page : Folders.files(Path.of("../docs"))) {
      int column = -1;
      for (String line :
          page.toString().endsWith(".md") ? Files.readAllLines(page) : List.<String>of()) {
        List<String> cells = Arrays.stream(line.split("\\|", -1)).map(String::strip).toList();
        if (column >= 0 && line.startsWith("| `")) {
          String name = line.split("`", -1)[1];
          assertThat(published.put(name, cells.get(column)))
              .as("a second rate for " + name)
              .isNull();
        } else if (!line.startsWith("|--")) {
          column = cells.indexOf(COLUMN);
        }
      }
    }
    return published;
  }

  /** All but the plug-in's, which the tests of the distribution build and run. */
  private static List<String> all() {
    return Folders.files(EXAMPLES).stream()
        .map(file -> EXAMPLES.relativize(file).toString().replace('\\', '/'))
        .filter(name -> name.endsWith(".yaml") && !name.startsWith("plugin/"))
        .map(name -> name.replace(".yaml", ""))
        .toList();
  }

  /** {@code -Dexamples=docking,robot} picks some. */
  static List<String> chosen() {
    String names = System.getProperty("examples");
    return names == null ? all() : List.of(names.split(",", -1));
  }

  @Test
  void thePublishedRatesAreFoundAndTheReadmeRepeatsThem() throws IOException {
    Map<String, String> published = publishedCells();
    assertThat(published).containsKeys("docking", "quadrotor", "five-rooms");
    assertThat(all()).containsAll(published.keySet());
    assertThat(Path.of("../README.md"))
        .content()
        .contains(
            Text.format(
                "docks a spacecraft in %.1f%% of runs",
                100 * Double.parseDouble(figures(published.get("docking")).get(0))),
            Text.format(
                "flown to a point in %,.0f of 2,000 runs",
                2000 * Double.parseDouble(figures(published.get("quadrotor")).get(0))));
  }

  @Tag("long")
  @ParameterizedTest
  @MethodSource("chosen")
  void anExampleRunsAndSucceedsAsPublished(String name) throws Exception {
    Path file = EXAMPLES.resolve(name + ".yaml");
    Node.Mapping experiment = Parser.file(file);
    if (name.startsWith("fmu/")) {
      file = Files.copy(file, folder.resolve("arm.yaml"));
      Cli.program("cc");
      Rig.execute("sh", "../examples/fmu/build", folder.resolve("arm.fmu").toString());
    } else if (name.startsWith("process/") || name.startsWith("episodes/")) {
      Cli.program("python3");
    }
    Path out = folder.resolve("out");
    if (experiment.entries().containsKey("sweep")) {
      assertThat(Cli.run("sweep", file, "--out", out).succeeds().out()).doesNotContain("failed");
      return;
    }
    Cli.run("run", file, "--out", out, "--allow-commands").succeeds();
    assertThat(Arrays.stream(Cli.column(out.resolve("values.csv"), "probability")))
        .isNotEmpty()
        .allSatisfy(p -> assertThat(p).isBetween(0.0, 1.0));
    String cell = publishedCells().get(name);
    if (cell != null) {
      Map<?, ?> validate = (Map<?, ?>) experiment.entries().get("validate").plain();
      assertAgree(
          cell,
          Cli.column(out.resolve("values.csv"), "simulated"),
          Integer.parseInt((String) validate.get("runs")));
    }
  }

  /** A cell gives a rate for each start, or else the best and the mean. */
  private static void assertAgree(String cell, double[] simulated, int runs) {
    double[] found =
        cell.contains("at the best start")
            ? new double[] {Vectors.max(simulated), Vectors.mean(simulated)}
            : simulated;
    List<String> figures = figures(cell);
    assertThat(found).as(cell).hasSize(figures.size());
    for (int i = 0; i < found.length; i++) {
      assertThat(found[i])
          .as(cell)
          .isCloseTo(Double.parseDouble(figures.get(i)), within(tolerance(figures.get(i), runs)));
    }
  }

  private static List<String> figures(String cell) {
    return Pattern.compile("\\b[01]\\.\\d+")
        .matcher(cell)
        .results()
        .map(MatchResult::group)
        .toList();
  }

  /**
   * Another back end may draw other runs, so two independent binomial rates are compared, and the
   * published one is rounded. A rate of 1 has no variance of its own; one failure in the runs
   * stands in.
   */
  private static double tolerance(String figure, int runs) {
    double rate = Double.parseDouble(figure);
    double variance = Math.max(rate * (1 - rate), 1.0 / runs) / runs;
    return STANDARD_ERRORS * Math.sqrt(2 * variance) + 0.5 * Math.pow(10, 2 - figure.length());
  }
}
