package org.kreach.simulators.internal.batches;

import java.nio.file.Path;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.ForkJoinTask;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.kreach.core.internal.parallel.Parallel;

/** Sampling or validation, while its threads mostly wait for batches. */
final class Stage {
  private final String name;
  private final long most;
  private final @Nullable Progress progress;
  private long done;
  private long resumed;
  private @Nullable Path journal;

  Stage(String name, long most) {
    this.name = name;
    this.most = most;
    progress = ForkJoinTask.getPool() instanceof Progress pool ? pool : null;
  }

  /** Runs the work on at least so many threads, which is how many of its tiles are under way. */
  <T> T run(int threads, Supplier<T> work) {
    ForkJoinPool pool = new ForkJoinPool(Math.max(threads, Parallel.threads()));
    try {
      return Parallel.within(pool, work);
    } finally {
      pool.shutdown();
      end();
    }
  }

  synchronized void simulated(int rows) {
    done += rows;
    if (progress != null && done < most) {
      progress.simulated(name, done, most);
    }
  }

  synchronized void resumed(int rows, Path from) {
    resumed += rows;
    journal = from;
    simulated(rows);
  }

  private synchronized void end() {
    if (progress != null) {
      progress.simulated(name, most, most);
      if (journal != null) {
        progress.resumed(name, resumed, journal);
      }
    }
  }
}
