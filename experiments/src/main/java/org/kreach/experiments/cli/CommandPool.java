package org.kreach.experiments.cli;

import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.ForkJoinPool;
import java.util.function.Consumer;
import me.tongfei.progressbar.DelegatingProgressBarConsumer;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarBuilder;
import me.tongfei.progressbar.ProgressBarStyle;
import org.jspecify.annotations.Nullable;
import org.kreach.core.internal.parallel.Parallel;
import org.kreach.core.internal.text.Text;
import org.kreach.simulators.internal.batches.Progress;

/**
 * The threads of one command. On a terminal, a stage that takes over a second gets a bar.
 * Elsewhere, a long one gets a line now and then.
 */
final class CommandPool extends ForkJoinPool implements Parallel.Listener, Progress {
  private static final long BAR_DELAY = 1_000_000_000;

  /**
   * A line comes once a stage has taken this long, and again at each doubling, up to LONGEST_PAUSE.
   */
  private static final long FIRST_PAUSE = 5_000_000_000L;

  private static final long LONGEST_PAUSE = 300_000_000_000L;
  private static final int WIDTH = 78;

  private final boolean visible;
  private final Consumer<String> notes;
  private long nextLine;
  private String stage = "";
  private long began;
  private @Nullable ProgressBar bar;

  CommandPool(int threads, boolean visible, Consumer<String> notes) {
    super(threads);
    this.visible = visible;
    this.notes = notes;
  }

  /** The launcher knows whether standard error is a terminal; Java can only guess. */
  @SuppressWarnings("SystemConsoleNull")
  static boolean hasTerminal() {
    String told = System.getProperty("kreach.terminal");
    return told != null ? Boolean.parseBoolean(told) : System.console() != null;
  }

  @Override
  public void simulated(String label, long done, long most) {
    show(label, done, most, " of at most " + most + " transitions");
  }

  @Override
  public void resumed(String label, long count, Path journal) {
    notes.accept(
        Text.format(
            "%s: resumed with %s from %s",
            label, count == 1 ? "1 transition" : count + " transitions", journal));
  }

  @Override
  public void advanced(String label, int done, int total) {
    show(label, done, total, " of " + total);
  }

  private synchronized void show(String label, long done, long total, String ofTotal) {
    long now = System.nanoTime();
    // A stage within an unfinished one would wipe its bar.
    if (!stage.isEmpty() && !label.equals(stage)) {
      return;
    }
    if (!label.equals(stage) || done >= total) {
      clear();
      stage = done >= total ? "" : label;
      began = now;
      nextLine = FIRST_PAUSE;
    } else if (!visible) {
      if (now - began > nextLine) {
        nextLine = now - began + Math.min(now - began, LONGEST_PAUSE);
        notes.accept(
            Text.format(
                "%s: %d%s (%d%%) after %.0f s",
                label, done, ofTotal, (int) (100.0 * done / total), (now - began) / 1e9));
      }
    } else if (bar != null) {
      bar.maxHint(total).stepTo(done);
    } else if (now - began > BAR_DELAY) {
      bar =
          new ProgressBarBuilder()
              .setTaskName(label)
              .setInitialMax(total)
              .startsFrom(done, Duration.ofNanos(now - began))
              .setStyle(ProgressBarStyle.ASCII)
              .setUpdateIntervalMillis(200)
              .setConsumer(
                  new DelegatingProgressBarConsumer(text -> System.err.print("\r" + text), WIDTH))
              .build();
    }
  }

  synchronized void clear() {
    if (bar != null) {
      bar.close();
      bar = null;
      System.err.print("\r" + " ".repeat(WIDTH) + "\r");
    }
  }
}
