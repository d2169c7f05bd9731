package org.kreach.simulators.internal.batches;

import java.util.List;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.IntConsumer;
import java.util.function.ObjIntConsumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.kreach.core.internal.parallel.Parallel;

/**
 * Workers in this process, started as they are needed. After one has failed, none takes more work.
 */
final class WorkerPool implements BatchRunner {
  /** As many workers as there are batches at once. */
  static final int ANY_SIZE = Integer.MAX_VALUE;

  /** Native code expects the stack of a main thread. */
  private static final long STACK = 16 << 20;

  private final Supplier<Worker> factory;
  private final ExecutorService threads;
  private final Queue<Worker> idle = new ConcurrentLinkedQueue<>();
  private final AtomicReference<@Nullable Throwable> failure = new AtomicReference<>();

  WorkerPool(int size, Supplier<Worker> factory) {
    this.factory = factory;
    threads =
        size == ANY_SIZE
            ? Executors.newCachedThreadPool(WorkerPool::thread)
            : Executors.newFixedThreadPool(size, WorkerPool::thread);
  }

  private static Thread thread(Runnable task) {
    Thread thread = new Thread(null, task, "worker", STACK);
    thread.setDaemon(true);
    return thread;
  }

  @Override
  public void run(List<Batch> batches, ObjIntConsumer<Batch> done) {
    runAll(
        batches.size(),
        i -> {
          if (failure.get() == null) {
            done.accept(advance(batches.get(i)), i);
          }
        });
    Parallel.rethrow(failure.get());
  }

  private Batch advance(Batch batch) {
    Worker worker = Objects.requireNonNullElseGet(idle.poll(), factory);
    try {
      return worker.advance(batch);
    } finally {
      idle.add(worker);
    }
  }

  private void runAll(int count, IntConsumer task) {
    IntStream.range(0, count)
        .mapToObj(i -> CompletableFuture.runAsync(() -> attempt(task, i), threads))
        .toList()
        .forEach(CompletableFuture::join);
  }

  private void attempt(IntConsumer task, int index) {
    try {
      task.accept(index);
    } catch (RuntimeException | Error e) {
      failure.compareAndSet(null, e);
    }
  }

  @Override
  public void shutDown() {
    // An earlier failure has been thrown already, and must not hide one that invalidates the
    // replies.
    Throwable earlier = failure.getAndSet(null);
    List<Worker> all = List.copyOf(idle);
    idle.clear();
    runAll(all.size(), i -> all.get(i).close());
    threads.shutdown();
    Parallel.rethrow(failure.getAndSet(earlier));
  }
}
