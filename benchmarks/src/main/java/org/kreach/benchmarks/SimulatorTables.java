package org.kreach.benchmarks;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.kreach.core.internal.text.Require;
import org.kreach.core.internal.text.Text;

/** Outside simulators: the pace of an FMU, the gain from workers, and the cost of Spark. */
final class SimulatorTables {
  private static final Path SCRATCH = Path.of("benchmarks/target/simulators").toAbsolutePath();
  private static final Path FMU = SCRATCH.resolve("arm.fmu");
  private static final Path LOG = SCRATCH.resolve("log");
  private static final String ARM = "examples/fmu/arm.yaml";

  private static final String SLEEPING = "benchmarks/sleeping.yaml";

  private record Cost(double seconds, double processorSeconds) {}

  private interface Starter {
    Process start(List<String> arguments) throws IOException, InterruptedException;
  }

  private SimulatorTables() {}

  static void printLocal() throws IOException, InterruptedException {
    prepare();
    Tables.head("FMU instances", "Seconds", "Transitions a second", "Ratio to the first");
    double first = 0;
    for (int workers : new int[] {1, 2}) {
      double seconds =
          cost(
                  SimulatorTables::local,
                  "sample",
                  ARM,
                  "system.file=" + FMU,
                  "samples.count=500000",
                  "system.workers=" + workers)
              .seconds;
      first = first == 0 ? seconds : first;
      Tables.row(workers, seconds, 500_000 / seconds, first / seconds);
    }
    Tables.head("Protocol", "Seconds", "Steps a second");
    double stepping = cost(SimulatorTables::local, "sample", "benchmarks/trivial.yaml").seconds;
    Tables.row("episodes", stepping, 500_000 / stepping);
    Tables.head("Workers", "Seconds", "Ratio to the first", "The same without start-up");
    double startUp = cost(SimulatorTables::local, "sample", SLEEPING, "samples.count=1").seconds;
    first = 0;
    for (int workers : new int[] {1, 4, 16}) {
      double seconds =
          cost(SimulatorTables::local, "sample", SLEEPING, "system.workers=" + workers).seconds;
      first = first == 0 ? seconds : first;
      Tables.row(workers, seconds, first / seconds, (first - startUp) / (seconds - startUp));
    }
  }

  static void printSpark() throws IOException, InterruptedException {
    prepare();
    try (LoopbackCluster cluster =
        new LoopbackCluster(Path.of("spark/home/target"), SCRATCH.resolve("spark"))) {
      cluster.start(2);
      Starter spark =
          arguments ->
              cluster.submit(
                  Path.of("").toAbsolutePath(),
                  LOG,
                  Stream.concat(Stream.of("spark/target/kreach-spark.jar"), arguments.stream())
                      .toArray());
      Tables.head("Sweep of 100 points", "Local, seconds", "Spark, seconds", "Ratio");
      String seeds = "sweep={seeds: " + IntStream.rangeClosed(1, 100).boxed().toList() + "}";
      String[][] sweeps = {
        {
          "The FMU's controller, learnt and validated",
          ARM,
          seeds,
          "system.file=" + FMU,
          "problem.horizon=4",
          "evaluate=[[0, 2]]"
        },
        {"A map of the double integrator", "examples/integrator.yaml", seeds}
      };
      for (String[] sweep : sweeps) {
        String[] settings = Arrays.copyOfRange(sweep, 2, sweep.length);
        double here = cost(SimulatorTables::local, "sweep", sweep[1], settings).seconds;
        double there = cost(spark, "sweep", sweep[1], settings).seconds;
        Tables.row(sweep[0], here, there, there / here);
      }
      Tables.head("Tasks of one transition", "Seconds", "Of the driver's processor");
      for (int count : new int[] {1, 10_000, 30_000}) {
        Cost cost =
            cost(
                spark,
                "sample",
                ARM,
                "system.file=" + FMU,
                "system.batch=1",
                "samples.count=" + count);
        Tables.row(Text.format("%,d", count), cost.seconds, cost.processorSeconds);
      }
    }
  }

  private static void prepare() throws IOException, InterruptedException {
    Files.createDirectories(SCRATCH);
    Require.that(
        new ProcessBuilder("sh", "examples/fmu/build", FMU.toString()).inheritIO().start().waitFor()
            == 0,
        "the FMU could not be built");
  }

  private static Process local(List<String> arguments) throws IOException {
    return new ProcessBuilder(Stream.concat(Stream.of("./kreach"), arguments.stream()).toList())
        .redirectErrorStream(true)
        .redirectOutput(LOG.toFile())
        .start();
  }

  /** Of a whole process, with a new place for its output so that nothing is resumed. */
  private static Cost cost(Starter starter, String command, String file, String... settings)
      throws IOException, InterruptedException {
    Path out = Files.createTempDirectory(SCRATCH, "run").resolve("out");
    List<String> arguments =
        new ArrayList<>(List.of(command, file, "--allow-commands", "--out", out.toString()));
    Arrays.stream(settings).forEach(setting -> arguments.add("--set=" + setting));
    long began = System.nanoTime();
    Process process = starter.start(arguments);
    double busy = 0;
    while (!process.waitFor(100, TimeUnit.MILLISECONDS)) {
      busy = process.info().totalCpuDuration().map(time -> time.toMillis() / 1e3).orElse(busy);
    }
    Require.that(
        process.exitValue() == 0 && !LoopbackCluster.read(LOG).contains("failed"),
        "%s failed: %s",
        arguments,
        LoopbackCluster.read(LOG));
    return new Cost((System.nanoTime() - began) / 1e9, busy);
  }
}
