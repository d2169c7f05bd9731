package org.kreach.experiments;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.kreach.core.internal.linear.Vectors;

/** An outside program on several workers, and after an interruption. */
class WorkersTest {
  /**
   * Notes each batch under its process id, and stops short once the file {@code budget} is spent.
   */
  private static final String SIMULATOR =
      """
      import os, random, sys
      budget = int(open('budget').read()) if os.path.exists('budget') else 10 ** 9
      for head in sys.stdin:
          count, seed = map(int, head.split())
          if (budget := budget - count) < 0:
              sys.exit('no licence')
          noise = random.Random(seed)
          with open('calls', 'a') as calls:
              print(os.getpid(), count, file=calls)
          print(*[0.9 * float(sys.stdin.readline()) + noise.gauss(0, 0.2) for _ in range(count)], sep='\\n', flush=True)
      """;

  private static final String EXPERIMENT =
      """
      system: {type: process, command: [python3, walk.py], states: [x]}
      samples: {count: 1500, states: {type: uniform, lower: -1, upper: 1}}
      problem: {type: safety, horizon: 3, safe: {type: box, lower: -0.7, upper: 0.7}}
      evaluate: [[0.5], [0]]
      validate: {runs: 700}
      """;

  @TempDir Path folder;
  private Path file;

  @org.junit.jupiter.api.BeforeEach
  void write() {
    Cli.program("python3");
    Cli.write(folder.resolve("walk.py"), SIMULATOR);
    file = Cli.write(folder.resolve("walk.yaml"), EXPERIMENT);
  }

  /** The transitions that each process simulated since the last call. */
  private Map<String, Integer> calls() throws IOException {
    List<String> lines = Files.readAllLines(folder.resolve("calls"));
    Files.delete(folder.resolve("calls"));
    return lines.stream()
        .map(line -> line.split(" "))
        .collect(Collectors.toMap(call -> call[0], call -> Integer.valueOf(call[1]), Integer::sum));
  }

  private int transitions() throws IOException {
    return calls().values().stream().mapToInt(count -> count).sum();
  }

  private String values(String... settings) throws IOException {
    Cli.solve(
            file,
            Stream.concat(Stream.of("--allow-commands"), Arrays.stream(settings))
                .toArray(String[]::new))
        .succeeds();
    return Files.readString(folder.resolve("out/values.csv"));
  }

  @Test
  void anyNumberOfWorkersGivesTheSameAnswer() throws IOException {
    String alone = values();
    assertThat(calls()).hasSize(1);
    assertThat(values("system.workers=3")).isEqualTo(alone);
    assertThat(calls()).hasSize(3);
  }

  @Test
  void splittingTakesWorkersAndResumes() throws IOException {
    String splitting = "validate={method: splitting, steps: 3000}";
    String whole = values(splitting);
    int all = transitions();
    assertThat(whole).contains("simulated-failure");
    Cli.write(folder.resolve("budget"), "4000");
    Cli.solve(file, "--allow-commands", splitting).isRefused("no licence");
    int done = transitions();
    Files.delete(folder.resolve("budget"));
    assertThat(values(splitting, "system.workers=3")).isEqualTo(whole);
    assertThat(transitions() - (all - done)).isBetween(0, 32);
  }

  @ParameterizedTest
  @ValueSource(ints = {700, 3000})
  void anInterruptedRunSimulatesOnlyTheRest(int budget) throws IOException {
    String whole = values();
    int all = transitions();
    Cli.write(folder.resolve("budget"), String.valueOf(budget));
    Cli.solve(file, "--allow-commands").isRefused("no licence");
    int done = transitions();
    assertThat(done).isBetween(budget - 32, budget);
    Files.delete(folder.resolve("budget"));
    // As if a kill had come while an entry was being written.
    Path journal = folder.resolve("out/simulator.journal");
    Files.write(
        journal,
        new byte[] {0, 0, 1, 0, 7, 7, 7, 7, 7, 7},
        java.nio.file.StandardOpenOption.APPEND);

    assertThat(Cli.solve(file, "--allow-commands", "system.workers=2").succeeds().err())
        .contains("sampling: resumed with");
    // One batch is asked for again, to see that the simulator is the same.
    assertThat(transitions() - (all - done)).isBetween(1, 32);
    assertThat(folder.resolve("out/values.csv")).hasContent(whole);
    assertThat(journal).doesNotExist();
  }

  private Cli sample() {
    return Cli.run("sample", file, "--out", folder.resolve("rows.csv"), "--allow-commands");
  }

  @ParameterizedTest
  @ValueSource(strings = {"walk.py", "parts/gain.txt"})
  void theRepliesOfAChangedSimulatorAreNotReused(String changed) throws IOException {
    Files.createDirectory(folder.resolve("parts"));
    Cli.write(folder.resolve("parts/gain.txt"), "1");
    Cli.write(file, EXPERIMENT.replace("states: [x]", "states: [x], files: [parts]"));
    Cli.write(folder.resolve("budget"), "700");
    sample().isRefused("no licence");
    assertThat(folder.resolve("rows.csv.journal")).exists();
    calls();
    Files.delete(folder.resolve("budget"));
    Cli.write(folder.resolve(changed), SIMULATOR + "# mended");
    sample().succeeds();
    assertThat(transitions()).isEqualTo(1500);
  }

  @Test
  void aChangeThatNoKeyNamesIsSeenInTheReplies() throws IOException {
    Cli.write(folder.resolve("walk.py"), SIMULATOR.replace("0.9", "float(open('gain').read())"));
    Cli.write(folder.resolve("gain"), "0.9");
    // A file that the program writes must not pass for a part of it.
    Cli.write(file, EXPERIMENT.replace("walk.py", "walk.py, calls"));
    Cli.write(folder.resolve("budget"), "700");
    sample().isRefused("no licence");
    assertThat(sample().err()).contains("resumed with");
    Files.delete(folder.resolve("budget"));
    Cli.write(folder.resolve("gain"), "100");
    assertThat(sample().succeeds().err()).doesNotContain("resumed");
    double[] states = Cli.column(folder.resolve("rows.csv"), "x1");
    assertThat(Cli.column(folder.resolve("rows.csv"), "y1"))
        .containsExactly(Vectors.of(1500, i -> 100 * states[i]), within(1.5));
  }

  @Test
  void anotherFileInTheJournalsPlaceIsLeftAlone() {
    Path mine = Cli.write(folder.resolve("rows.csv.journal"), "Dear diary");
    sample().isRefused("rows.csv.journal", "not a journal");
    assertThat(mine).hasContent("Dear diary");
  }

  @Test
  void aSweepResumesWithOtherWorkersButNotWithOtherFiles() throws IOException {
    Files.createDirectory(folder.resolve("parts"));
    Cli.write(
        file,
        EXPERIMENT.replace("states: [x]", "states: [x], files: [parts]") + "sweep: {seeds: [1]}");
    Cli.run("sweep", file, "--out", folder, "--allow-commands").succeeds();
    assertThat(
            Cli.run("sweep", file, "--out", folder, "--allow-commands", "--set=system.workers=2")
                .succeeds()
                .out())
        .contains("1 of them from an earlier run");
    assertThat(folder.resolve("points").toFile().list()).hasSize(1);
    for (String changed : List.of("walk.py", "parts/gain.txt")) {
      Cli.write(folder.resolve(changed), SIMULATOR + "# mended");
      assertThat(Cli.run("sweep", file, "--out", folder, "--allow-commands").succeeds().out())
          .contains("0 of them from an earlier run");
    }
    Cli.run("sweep", file, "--out", folder.resolve("parts/out"), "--allow-commands")
        .isRefused("which the experiment reads");
  }
}
