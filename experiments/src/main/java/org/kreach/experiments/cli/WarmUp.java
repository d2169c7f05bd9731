package org.kreach.experiments.cli;

import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.kreach.core.internal.text.Text;

/**
 * The usual jobs in small, run once so that the launcher can archive the classes that they load.
 */
final class WarmUp {
  /** The system property that asks for it, and names a scratch folder. */
  static final String FOLDER = "kreach.warmup";

  private WarmUp() {}

  static int run(Path folder) throws IOException {
    String drawn = folder.resolve("drawn.yaml").toString();
    String logged = folder.resolve("logged.yaml").toString();
    Files.writeString(
        folder.resolve("log.csv"),
        IntStream.range(0, 200)
            .mapToObj(i -> Text.format("%d,%d,%.3f,%d%n", i / 100, i, Math.sin(i * i), i % 3))
            .collect(Collectors.joining("", "run,time,x,u\n", "")));
    Files.writeString(
        Path.of(logged), "samples: {file: log.csv, state: [x], input: [u], episode: run}");
    return command("init", "steering", "--out", drawn)
        | command(
            "run",
            drawn,
            "--out",
            folder.toString(),
            "--backend=tuned",
            "--set=samples.count=200",
            "--set=evaluate.points=5",
            "--set=problem.horizon=2")
        | command("sample", logged, "--out", folder.resolve("rows.csv").toString());
  }

  private static int command(String... arguments) {
    PrintWriter nowhere = new PrintWriter(Writer.nullWriter());
    return Main.run(arguments, InputStream.nullInputStream(), nowhere, nowhere);
  }
}
