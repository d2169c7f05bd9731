package org.kreach.core.internal.parallel;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.ForkJoinTask;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.IntConsumer;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Runs loops on the caller's {@link ForkJoinPool}, or on all cores if it has none. Only the
 * outermost loop is shared out. Callers cut work by its shape and never by the thread count, so
 * results are the same on any number of threads.
 */
public final class Parallel {
  private static final ThreadLocal<Boolean> NESTED = ThreadLocal.withInitial(() -> false);

  /** A pool that implements this is told how outermost labelled loops advance. */
  public interface Listener {
    void advanced(String label, int done, int total);
  }

  /** Work on the rows from {@code from} up to {@code to}. */
  public interface RangeTask {
    void run(int from, int to);
  }

  private Parallel() {}

  /** As {@link #forEach(int, IntConsumer)}, reporting progress. */
  public static void forEach(String label, int count, IntConsumer task) {
    Runnable advance = counter(label, count);
    forEach(
        count,
        i -> {
          task.accept(i);
          advance.run();
        });
  }

  /** Reports one more of so many steps each time that it is run, on any thread. */
  public static Runnable counter(String label, int total) {
    AtomicInteger done = new AtomicInteger();
    Listener listener = listener();
    return () -> listener.advanced(label, done.incrementAndGet(), total);
  }

  public static void forEach(int count, IntConsumer task) {
    int workers = count <= 1 || NESTED.get() ? 1 : Math.min(count, threads());
    if (workers == 1) {
      for (int i = 0; i < count; i++) {
        task.accept(i);
      }
      return;
    }
    AtomicInteger next = new AtomicInteger();
    AtomicReference<@Nullable Throwable> failure = new AtomicReference<>();
    Runnable worker =
        () -> {
          boolean before = NESTED.get();
          NESTED.set(true);
          try {
            for (int i = next.getAndIncrement(); i < count; i = next.getAndIncrement()) {
              task.accept(i);
            }
          } catch (RuntimeException | Error e) {
            failure.compareAndSet(null, e);
            next.set(count);
          } finally {
            NESTED.set(before);
          }
        };
    List<ForkJoinTask<?>> helpers = new ArrayList<>();
    for (int i = 1; i < workers; i++) {
      helpers.add(ForkJoinTask.adapt(worker).fork());
    }
    worker.run();
    helpers.forEach(ForkJoinTask::join);
    rethrow(failure.get());
  }

  public static void tiles(int count, int size, RangeTask task) {
    forEach(tileCount(count, size), t -> task.run(t * size, Math.min(count, (t + 1) * size)));
  }

  public static int tileCount(int count, int size) {
    return (count + size - 1) / size;
  }

  public static <T> List<T> map(int count, IntFunction<T> task) {
    AtomicReferenceArray<T> results = new AtomicReferenceArray<>(count);
    forEach(count, i -> results.set(i, task.apply(i)));
    return IntStream.range(0, count).mapToObj(results::get).toList();
  }

  /** Runs work on a thread of the pool, so that its loops use that pool, and waits for it. */
  public static <T> T within(ForkJoinPool pool, Supplier<T> work) {
    // Not a ForkJoinTask, which the waiting thread might run itself, outside the pool.
    CompletableFuture<T> result = new CompletableFuture<>();
    AtomicReference<@Nullable Throwable> failure = new AtomicReference<>();
    pool.execute(
        () -> {
          try {
            result.complete(work.get());
          } catch (RuntimeException | Error e) {
            failure.set(e);
            result.complete(null);
          }
        });
    T value = result.join();
    rethrow(failure.get());
    return value;
  }

  /** Throws what another thread caught, if it did. */
  public static void rethrow(@Nullable Throwable failure) {
    if (failure instanceof RuntimeException e) {
      throw e;
    }
    if (failure instanceof Error e) {
      throw e;
    }
  }

  /** Where a sequential loop reports its progress. */
  public static Listener listener() {
    return !NESTED.get() && ForkJoinTask.getPool() instanceof Listener listener
        ? listener
        : (label, done, total) -> {};
  }

  public static int threads() {
    ForkJoinPool pool = ForkJoinTask.getPool();
    return pool == null ? Runtime.getRuntime().availableProcessors() : pool.getParallelism();
  }
}
