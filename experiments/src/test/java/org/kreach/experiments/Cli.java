package org.kreach.experiments;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.ByteArrayInputStream;
import java.io.File;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.data.internal.logs.Tables;
import org.kreach.experiments.cli.Main;

/** One run of the command line, in this process. */
record Cli(int status, String out, String err) {
  /** A small, quick experiment; tests change it with --set. */
  static final String SMALL =
      """
      seed: 2
      system: {type: integrator-chain}
      samples:
        count: 300
        states: {type: uniform, lower: -1.1, upper: 1.1}
        inputs: {type: uniform, lower: -1, upper: 1}
      problem: {type: safety, horizon: 2, safe: {type: box, lower: -1, upper: 1}}
      policy: {type: constant, input: [0]}
      evaluate: [[0, 0], [0.8, 0.4]]
      """;

  static Cli run(Object... arguments) {
    return feeding("", arguments);
  }

  static Cli feeding(String input, Object... arguments) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    int status =
        Main.run(
            Arrays.stream(arguments).map(String::valueOf).toArray(String[]::new),
            new ByteArrayInputStream(input.getBytes(StandardCharsets.UTF_8)),
            new PrintWriter(out),
            new PrintWriter(err));
    return new Cli(status, out.toString(), err.toString());
  }

  /** Runs an experiment, with results in the folder {@code out} beside it. */
  static Cli solve(Path file, String... settings) {
    return run(
        Stream.concat(
                Stream.of("run", file, "--out", file.resolveSibling("out")),
                Arrays.stream(settings).map(s -> s.startsWith("--") ? s : "--set=" + s))
            .toArray());
  }

  Cli succeeds() {
    assertThat(status).as(err).isZero();
    return this;
  }

  void isRefused(String... phrases) {
    assertThat(err).contains(phrases).doesNotContain("Exception", "\tat ");
    assertThat(status).isEqualTo(2);
  }

  static Path write(Path file, String text) {
    try {
      return Files.writeString(file, text);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static double[] column(Path csv, String name) {
    return Matrix.of(Tables.points(csv, List.of(name))).data;
  }

  /** Skips a test that needs a missing program, except in CI. */
  static String program(String... names) {
    Optional<Path> found =
        Arrays.stream(names)
            .flatMap(
                name ->
                    Arrays.stream(System.getenv("PATH").split(File.pathSeparator))
                        .map(folder -> Path.of(folder, name)))
            .filter(Files::isExecutable)
            .findFirst();
    assumeTrue(found.isPresent() || System.getenv("CI") != null, names[0] + " is not installed");
    return found.orElseThrow().toString();
  }
}
