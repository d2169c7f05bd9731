package org.kreach.benchmarks;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/** A Spark master and its workers, each a process of its own, on loopback. */
public final class LoopbackCluster implements AutoCloseable {
  private static final String HOST = "127.0.0.1";
  private static final String DEPLOY = "org.apache.spark.deploy.";
  private static final long PATIENCE = 180_000_000_000L;

  private final Path home;
  private final Path scratch;
  private final List<Process> processes = new ArrayList<>();
  private final List<Process> workers = new ArrayList<>();
  private String master = "";

  /**
   * The home has Spark's jars in {@code jars}. Logs and the executors' folders go to the scratch
   * folder.
   */
  public LoopbackCluster(Path home, Path scratch) {
    this.home = home.toAbsolutePath();
    this.scratch = scratch.toAbsolutePath();
  }

  /** Starts the master and so many workers of one core, and waits until they have met. */
  public void start(int count) throws IOException, InterruptedException {
    Path log = Files.createDirectories(scratch).resolve("master.log");
    Process started =
        launch(
            scratch,
            log,
            List.of(DEPLOY + "master.Master", "--host", HOST, "--port", "0", "--webui-port", "0"));
    Pattern address = Pattern.compile("Starting Spark master at (\\S+)\\s");
    await(started, () -> address.matcher(read(log)).find());
    master = address.matcher(read(log)).results().findFirst().orElseThrow().group(1);
    for (int i = 0; i < count; i++) {
      String name = "worker-" + i;
      workers.add(
          launch(
              scratch,
              scratch.resolve(name + ".log"),
              List.of(
                  DEPLOY + "worker.Worker",
                  "--host",
                  HOST,
                  "--webui-port",
                  "0",
                  "--cores",
                  "1",
                  "--memory",
                  "2g",
                  "--work-dir",
                  scratch.resolve(name).toString(),
                  master)));
    }
    await(
        started,
        () -> Pattern.compile("Registering worker").matcher(read(log)).results().count() >= count);
  }

  /**
   * Starts {@code spark-submit} in a folder. It begins its tasks once every worker has an executor.
   */
  public Process submit(Path folder, Path log, Object... arguments)
      throws IOException, InterruptedException {
    List<String> words =
        new ArrayList<>(
            List.of(
                DEPLOY + "SparkSubmit",
                "--master",
                master,
                "--executor-memory",
                "2g",
                "--total-executor-cores",
                String.valueOf(workers.stream().filter(Process::isAlive).count()),
                "--conf",
                "spark.scheduler.minRegisteredResourcesRatio=1",
                "--conf",
                "spark.executor.extraJavaOptions=-XX:+UseSerialGC",
                "--conf",
                "spark.ui.enabled=false"));
    Arrays.stream(arguments).map(String::valueOf).forEach(words::add);
    return launch(folder, log, words);
  }

  /** As Spark's own scripts do: its launcher prints the command, with a NUL after each word. */
  private Process launch(Path folder, Path log, List<String> words)
      throws IOException, InterruptedException {
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    List<String> asking =
        new ArrayList<>(List.of(java, "-cp", home + "/jars/*", "org.apache.spark.launcher.Main"));
    asking.addAll(words);
    Process launcher = builder(folder, asking).redirectError(log.toFile()).start();
    String answer = new String(launcher.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    if (launcher.waitFor() != 0) {
      throw new IOException("Spark's launcher failed: " + read(log));
    }
    List<String> command =
        Arrays.stream(answer.split("\0", -1))
            .filter(word -> !word.isBlank())
            .map(String::strip)
            .toList();
    Process process =
        builder(folder, command).redirectErrorStream(true).redirectOutput(log.toFile()).start();
    processes.add(process);
    return process;
  }

  private ProcessBuilder builder(Path folder, List<String> command) {
    ProcessBuilder builder = new ProcessBuilder(command).directory(folder.toFile());
    builder
        .environment()
        .putAll(
            Map.of(
                "JAVA_HOME",
                System.getProperty("java.home"),
                "SPARK_HOME",
                home.toString(),
                "SPARK_SCALA_VERSION",
                "2.13",
                "SPARK_LOCAL_IP",
                HOST,
                "SPARK_LOCAL_HOSTNAME",
                HOST,
                "SPARK_LOCAL_DIRS",
                scratch.toString(),
                "SPARK_DAEMON_JAVA_OPTS",
                "-XX:TieredStopAtLevel=1 -Dspark.master.rest.enabled=false"));
    return builder;
  }

  /** Kills a worker with its executor and simulators, as if its machine had gone. */
  public void killWorker(int index) throws InterruptedException {
    kill(workers.get(index));
  }

  private static void kill(Process process) throws InterruptedException {
    List<ProcessHandle> family = process.descendants().toList();
    process.destroyForcibly();
    family.forEach(ProcessHandle::destroyForcibly);
    process.waitFor();
  }

  /** Waits for something that a running process should bring about. */
  public static void await(Process process, java.util.function.BooleanSupplier condition)
      throws InterruptedException {
    long began = System.nanoTime();
    while (!condition.getAsBoolean()) {
      if (!process.isAlive() || System.nanoTime() - began > PATIENCE) {
        throw new IllegalStateException("waited in vain for " + process);
      }
      Thread.sleep(20);
    }
  }

  /** Empty if the file is not there yet. */
  public static String read(Path file) {
    try {
      return Files.exists(file) ? new String(Files.readAllBytes(file), StandardCharsets.UTF_8) : "";
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public void close() {
    try {
      for (Process process : processes) {
        kill(process);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
