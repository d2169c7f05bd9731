package org.kreach.simulators.internal.process;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.kreach.core.internal.text.Require;
import org.kreach.core.internal.text.Text;
import org.kreach.io.internal.files.BadInput;
import org.kreach.simulators.internal.batches.InvalidReplies;

/** One copy of an outside program, which answers lines with lines. It starts on first use. */
final class Program implements AutoCloseable {
  private static final Pattern SEPARATOR = Pattern.compile("[\\s,]+");
  private static final Pattern NOT_FINITE = Pattern.compile("(?i)[-+]?(nan|inf)");

  /** A request this short fits any pipe, so writing it cannot wait on the program. */
  private static final int SHORT_REQUEST = 4096;

  private static final int LONGEST_LINE = 1 << 24;

  /**
   * The seconds that a simulator has to exit once its input ends, unless its timeout is shorter.
   */
  private static final double EXIT_TIMEOUT = 10;

  private final List<String> command;
  private final Path folder;

  /** Says which other protocol may suit a program that fails before its first good reply. */
  private final String hint;

  private final double timeout;

  /**
   * Makes the error for a reply that is no numbers, which may or may not cast doubt on earlier
   * ones.
   */
  private final Function<String, BadInput> onNonsense;

  /** Replies; an empty one marks the end of the output. */
  private final BlockingQueue<Optional<String>> replies = new LinkedBlockingQueue<>(1 << 16);

  private final Deque<String> errorLines = new java.util.concurrent.ConcurrentLinkedDeque<>();
  private final ExecutorService threads =
      Executors.newCachedThreadPool(
          task -> {
            Thread thread = new Thread(task, "simulator");
            thread.setDaemon(true);
            return thread;
          });

  /** Runs when kreach itself is told to end, as by a signal. */
  private final Thread onExit = new Thread(this::exit, "simulator-stopper");

  private volatile @Nullable Process process;
  private volatile boolean exiting;
  private @Nullable BadInput failure;
  private boolean understood;
  private long deadline;

  Program(
      List<String> command,
      Path folder,
      double timeout,
      String hint,
      Function<String, BadInput> onNonsense) {
    this.onNonsense = onNonsense;
    this.command = command;
    this.folder = folder.toAbsolutePath();
    this.hint = hint;
    this.timeout = timeout;
  }

  /** Sends a request, whose replies must all come within the timeout. */
  void ask(String request) {
    if (failure != null) {
      throw failure;
    }
    Process running = process == null ? start() : process;
    Optional<String> stray = replies.peek();
    if (stray != null && stray.isPresent()) {
      throw invalidate(leftOver(stray.get()));
    }
    deadline = System.nanoTime() + (long) (Math.min(timeout, 1e9) * 1e9);
    if (request.length() <= SHORT_REQUEST) {
      send(running, request);
    } else {
      // Written apart from the reading, or both sides could wait on a full pipe.
      threads.execute(() -> send(running, request));
    }
  }

  private Process start() {
    List<String> words = new ArrayList<>(command);
    if (words.get(0).contains("/")) {
      words.set(0, folder.resolve(words.get(0)).toString());
    }
    try {
      Runtime.getRuntime().addShutdownHook(onExit);
      Process started = new ProcessBuilder(words).directory(folder.toFile()).start();
      process = started;
      threads.execute(
          () -> {
            pump(
                started.getInputStream(),
                line -> line.isBlank() || replies.offer(Optional.of(line)));
            replies.offer(Optional.empty());
          });
      threads.execute(
          () ->
              pump(
                  started.getErrorStream(),
                  line ->
                      errorLines.add(line)
                          && (errorLines.size() <= 4 || errorLines.poll() != null)));
      return started;
    } catch (IOException e) {
      throw fail(
          "cannot be started (" + Objects.requireNonNullElse(e.getCause(), e).getMessage() + ")");
    }
  }

  /** Hands each line on until the stream ends or the taker has had enough. */
  private void pump(InputStream stream, Predicate<String> taker) {
    StringBuilder line = new StringBuilder();
    try (Reader in = new BufferedReader(new InputStreamReader(stream, StandardCharsets.UTF_8))) {
      // The last line may lack its end.
      for (int c = in.read(); c >= 0 || !line.isEmpty(); c = in.read()) {
        if (c >= 0 && c != '\n' && line.length() < LONGEST_LINE) {
          line.append((char) c);
        } else if (taker.test(line.toString().strip())) {
          line.setLength(0);
        } else {
          return;
        }
      }

    } catch (IOException gone) {
      errorLines.add(String.valueOf(gone.getMessage()));
    }
  }

  private void send(Process running, String request) {
    try {
      running.getOutputStream().write(request.getBytes(StandardCharsets.US_ASCII));
      running.getOutputStream().flush();
    } catch (IOException notReading) {
      replies.offer(Optional.empty());
    }
  }

  /** The next line. For an error, the progress is like "3 of 8 replies". */
  String reply(Supplier<String> progress) {
    Process running = Objects.requireNonNull(process);
    try {
      Optional<String> line = replies.poll(deadline - System.nanoTime(), TimeUnit.NANOSECONDS);
      if (line == null) {
        throw fail(
            Text.format(
                "gave %s within the timeout of %s s; it must flush its output after each request",
                progress.get(), Text.number(timeout)));
      } else if (line.isEmpty()) {
        boolean ended = running.waitFor(2, TimeUnit.SECONDS);
        threads.shutdown();
        threads.awaitTermination(1, TimeUnit.SECONDS);
        throw fail(
            (ended ? "exited with status " + running.exitValue() : "closed its input or output")
                + " after "
                + progress.get());
      }
      return line.get();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw fail("was interrupted");
    }
  }

  /** A step that diverged is answered with nan or inf, in any language's spelling. */
  private static double number(String word) {
    return word.length() <= 4 && NOT_FINITE.matcher(word).matches()
        ? Double.NaN
        : Double.parseDouble(word);
  }

  /** The numbers of a reply, of which there must be so many. The request is for the error. */
  double[] parse(String line, int count, Supplier<String> request) {
    try {
      double[] values = numbers(line);
      Require.size("the reply", values.length, count);
      understood = true;
      return values;
    } catch (IllegalArgumentException e) {
      throw fail(
          "answered "
              + request.get()
              + " with '"
              + shorten(line)
              + "', but "
              + count
              + " number(s) were expected; messages belong on standard error",
          onNonsense);
    }
  }

  private static String leftOver(String line) {
    return "wrote more lines than were asked for, so its replies may be shifted; '"
        + shorten(line)
        + "' was left over. Messages belong on standard error";
  }

  private static String shorten(String line) {
    return line.length() > 200 ? line.substring(0, 200) + "..." : line;
  }

  private BadInput fail(String what) {
    return fail(what, BadInput::new);
  }

  private BadInput invalidate(String what) {
    return fail(what, InvalidReplies::refusal);
  }

  private BadInput fail(String what, Function<String, BadInput> refusal) {
    if (exiting) {
      // Not the simulator's fault, so it must not be recorded as one.
      throw new java.util.concurrent.CancellationException("kreach was told to stop");
    }
    failure =
        refusal.apply(
            "the simulator "
                + command
                + " "
                + what
                + (understood || process == null ? "" : "; " + hint)
                + (errorLines.isEmpty()
                    ? ""
                    : "; it last said: "
                        + errorLines.stream()
                            .map(Program::shorten)
                            .collect(Collectors.joining(" | "))));
    stop();
    return failure;
  }

  private void exit() {
    exiting = true;
    kill();
  }

  private void kill() {
    Process running = process;
    if (running != null) {
      // Listed first, since the children of a dead process are no longer its descendants.
      List<ProcessHandle> family = running.descendants().toList();
      running.toHandle().destroyForcibly();
      family.forEach(ProcessHandle::destroyForcibly);
    }
  }

  private void stop() {
    kill();
    threads.shutdownNow();
    try {
      Runtime.getRuntime().removeShutdownHook(onExit);
    } catch (IllegalStateException alreadyExiting) {
      errorLines.add("kreach was told to stop");
    }
  }

  /**
   * Ends the simulator's input and waits for it to exit. Its replies count only once this has
   * returned: a reply that is left over shows that all were shifted, and a failing exit invalidates
   * them.
   */
  @Override
  public void close() {
    Process running = process;
    if (running == null || failure != null) {
      return;
    }
    List<ProcessHandle> family = running.descendants().toList();
    try {
      endInput(running);
      boolean ended =
          running.waitFor((long) (1000 * Math.min(timeout, EXIT_TIMEOUT)), TimeUnit.MILLISECONDS);
      kill();
      family.forEach(ProcessHandle::destroyForcibly);
      threads.shutdown();
      threads.awaitTermination(1, TimeUnit.SECONDS);
      Optional<String> surplus =
          replies.stream().flatMap(Optional::stream).filter(Program::isNumbers).findFirst();
      if (surplus.isPresent()) {
        throw invalidate(leftOver(surplus.get()));
      } else if (ended && running.exitValue() != 0) {
        throw invalidate(
            "exited with status "
                + running.exitValue()
                + ", so its replies are not used; it must exit with 0 when its input ends");
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw fail("was interrupted");
    } finally {
      stop();
    }
  }

  private void endInput(Process running) {
    try {
      running.getOutputStream().close();
    } catch (IOException alreadyGone) {
      errorLines.add(String.valueOf(alreadyGone.getMessage()));
    }
  }

  private static boolean isNumbers(String line) {
    try {
      return numbers(line).length > 0;
    } catch (NumberFormatException words) {
      return false;
    }
  }

  private static double[] numbers(String line) {
    return Arrays.stream(SEPARATOR.split(line, -1)).mapToDouble(Program::number).toArray();
  }
}
