package org.kreach.experiments.cli;

import java.io.InputStream;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.kreach.core.Diagnostic;
import org.kreach.core.internal.parallel.Lazy;
import org.kreach.core.internal.parallel.Parallel;
import org.kreach.core.internal.text.Text;
import org.kreach.experiments.cluster.Scheduler;
import org.kreach.experiments.config.Plugins;
import org.kreach.experiments.config.Registry;
import org.kreach.experiments.types.BuiltIns;
import org.kreach.io.internal.files.BadInput;
import org.kreach.io.internal.files.Log;
import picocli.CommandLine.Option;
import picocli.CommandLine.ScopeType;

/** The options that every command takes, and the streams and threads that it works with. */
final class Session {
  enum Engine {
    AUTO,
    TUNED,
    PORTABLE
  }

  @Option(
      names = "--plugins",
      paramLabel = "JAR_OR_DIR",
      scope = ScopeType.INHERIT,
      description = "Loads plug-ins; may be repeated.")
  private List<Path> plugins = new ArrayList<>();

  @Option(
      names = "--threads",
      paramLabel = "N",
      scope = ScopeType.INHERIT,
      description = "Threads to use; by default, one per core.")
  private int threads = Runtime.getRuntime().availableProcessors();

  @Option(
      names = "--backend",
      paramLabel = "auto|tuned|portable",
      scope = ScopeType.INHERIT,
      description = "OpenBLAS and vector loops: where they pay, always, or never.")
  private @Nullable Engine engine;

  @Option(
      names = "--quiet",
      scope = ScopeType.INHERIT,
      description = "Prints no summary and no progress; warnings and errors remain.")
  private boolean quiet;

  @Option(
      names = "--verbose",
      scope = ScopeType.INHERIT,
      description = "Logs each stage, and the stack trace of a failure.")
  private boolean verbose;

  private final InputStream in;
  private final @Nullable Scheduler scheduler;
  private PrintWriter out = new PrintWriter(Writer.nullWriter());
  private PrintWriter err = out;
  private final Lazy<Registry> registry = new Lazy<>(() -> BuiltIns.with(Plugins.load(plugins)));

  Session(InputStream in, @Nullable Scheduler scheduler) {
    this.in = in;
    this.scheduler = scheduler;
  }

  /** Present if the command was submitted to a cluster. */
  Optional<Scheduler> scheduler() {
    return Optional.ofNullable(scheduler);
  }

  List<Path> plugins() {
    return plugins;
  }

  void connect(PrintWriter results, PrintWriter messages) {
    out = results;
    err = messages;
  }

  InputStream in() {
    return in;
  }

  PrintWriter out() {
    return out;
  }

  Registry registry() {
    return registry.get();
  }

  /** A line of a summary. */
  void say(String label, String text) {
    if (!quiet) {
      out.println(Text.format("%-12s %s", label, printable(text)));
    }
  }

  void warn(Diagnostic diagnostic) {
    warn(diagnostic.text());
  }

  /** Part of the summary; if that is silenced, it goes to standard error. */
  void warn(String text) {
    if (quiet) {
      note(text);
    } else {
      say("WARNING", text);
    }
  }

  /** A message for standard error. */
  void note(String text) {
    err.println("kreach: " + printable(text));
  }

  /** Text from files must not steer the terminal. */
  private static String printable(String text) {
    return text.replaceAll("\\p{Cc}", " ");
  }

  /** Runs a command on its own threads, and turns any failure into a message and a status. */
  int execute(Supplier<Integer> command) {
    if (threads < 1 || threads > 1024) {
      note("--threads must be between 1 and 1024, not " + threads);
      return 2;
    }
    System.setProperty(Log.VERBOSE, String.valueOf(verbose));
    if (engine != null) {
      System.setProperty("kreach.backend", Text.kebab(engine.name()));
    }
    CommandPool pool =
        new CommandPool(
            threads, !quiet && CommandPool.hasTerminal(), quiet ? text -> {} : this::note);
    try {
      return Parallel.within(pool, command);
    } catch (RuntimeException | Error e) {
      pool.clear();
      return report(e);
    } finally {
      pool.clear();
      pool.shutdown();
    }
  }

  private int report(Throwable failure) {
    Log.debug("the failure in full", failure);
    if (failure instanceof BadInput bad) {
      bad.problems().forEach(this::note);
      return 2;
    }
    note(
        failure instanceof OutOfMemoryError
            ? "out of memory; use fewer samples or starts, or raise the heap with"
                + " KREACH_JAVA_OPTS=-Xmx..."
            : "failed: " + failure + " (--verbose shows where)");
    return 1;
  }
}
