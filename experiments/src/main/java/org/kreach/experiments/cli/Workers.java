package org.kreach.experiments.cli;

import java.time.Duration;
import java.util.concurrent.ForkJoinPool;
import me.tongfei.progressbar.DelegatingProgressBarConsumer;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarBuilder;
import me.tongfei.progressbar.ProgressBarStyle;
import org.jspecify.annotations.Nullable;
import org.kreach.core.internal.parallel.Parallel;

/** The threads of one command. On a terminal, a stage that takes over a second gets a bar. */
final class Workers extends ForkJoinPool implements Parallel.Listener {
  private static final long PATIENCE = 1_000_000_000;
  private static final int WIDTH = 78;

  private final boolean visible;
  private String stage = "";
  private long began;
  private @Nullable ProgressBar bar;

  Workers(int threads, boolean visible) {
    super(threads);
    this.visible = visible;
  }

  /** The launcher knows whether standard error is a terminal; Java can only guess. */
  @SuppressWarnings("SystemConsoleNull")
  static boolean hasTerminal() {
    String told = System.getProperty("kreach.terminal");
    return told != null ? Boolean.parseBoolean(told) : System.console() != null;
  }

  @Override
  public synchronized void advanced(String label, int done, int total) {
    // A stage within an unfinished one would wipe its bar.
    if (!visible || (!stage.isEmpty() && !label.equals(stage))) {
      return;
    }
    if (!label.equals(stage) || done >= total) {
      clear();
      stage = done >= total ? "" : label;
      began = System.nanoTime();
    } else if (bar != null) {
      bar.maxHint(total).stepTo(done);
    } else if (System.nanoTime() - began > PATIENCE) {
      bar =
          new ProgressBarBuilder()
              .setTaskName(label)
              .setInitialMax(total)
              .startsFrom(done, Duration.ofNanos(System.nanoTime() - began))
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
