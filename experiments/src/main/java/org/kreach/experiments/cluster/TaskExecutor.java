package org.kreach.experiments.cluster;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.kreach.core.internal.parallel.Lazy;
import org.kreach.core.internal.parallel.Parallel;
import org.kreach.experiments.job.Source;
import org.kreach.experiments.job.StandaloneSystem;
import org.kreach.experiments.sweep.PointStore;
import org.kreach.experiments.sweep.Sweep;
import org.kreach.io.internal.files.BadInput;
import org.kreach.io.internal.files.Folders;
import org.kreach.simulators.internal.batches.Batch;
import org.kreach.simulators.internal.batches.BatchRunner;
import org.kreach.simulators.internal.batches.InvalidReplies;
import org.kreach.simulators.internal.batches.Script;

/**
 * An executor's copy of one experiment. It performs tasks from several threads, and keeps its
 * simulators between them.
 */
public final class TaskExecutor {
  private final Path folder;
  private final JobArchive unpacked;
  private final Lazy<Source> source;
  private final Lazy<Sweep> sweep;
  private final Lazy<BatchRunner> runner;

  /** Closing waits for the tasks under way, since it unloads what they run. */
  private final ReadWriteLock inUse = new ReentrantReadWriteLock();

  private volatile @Nullable StandaloneSystem system;

  /** Unpacks the archive into a new folder below {@code scratch}. */
  public TaskExecutor(Path archive, Path scratch) throws IOException {
    folder = Files.createTempDirectory(scratch, "kreach");
    unpacked = JobArchive.unpack(archive, folder);
    source = new Lazy<>(unpacked::source);
    sweep = new Lazy<>(() -> Sweep.of(source.get()));
    runner = new Lazy<>(this::serve);
  }

  private BatchRunner serve() {
    StandaloneSystem opened = StandaloneSystem.of(source.get());
    system = opened;
    return opened.dispatcher().serve(opened.system());
  }

  /** Runs a task on so many threads. Only a failure that is not the input's is thrown. */
  public byte[] perform(byte[] task, int threads) {
    Message message = Message.read(task);
    inUse.readLock().lock();
    try {
      return outcome(
          () -> message.kind() == Message.Kind.POINT ? point(message, threads) : batches(message));
    } finally {
      inUse.readLock().unlock();
    }
  }

  private Message batches(Message task) {
    BatchRunner workers = runner.get();
    Script script =
        task.script().length == 0 ? null : Objects.requireNonNull(system).script(task.script());
    return Message.of(
        Message.Kind.DONE,
        new byte[0],
        task.batches().stream()
            .map(batch -> workers.run(new Batch(batch.seed(), batch.rows(), script)))
            .toList());
  }

  private Message point(Message task, int threads) {
    Sweep.Point point = sweep.get().point(Integer.parseInt(task.text()));
    ForkJoinPool pool = new ForkJoinPool(threads);
    try {
      return Message.text(
          Message.Kind.DONE,
          unpacked.restore(Parallel.within(pool, () -> PointStore.outcome(point, null))));
    } finally {
      pool.shutdown();
    }
  }

  private byte[] outcome(Supplier<Message> work) {
    try {
      return work.get().bytes();
    } catch (BadInput | IllegalArgumentException e) {
      return Message.text(
              InvalidReplies.isCauseOf(e) ? Message.Kind.INVALID_REPLIES : Message.Kind.REFUSED,
              unpacked.restore(String.valueOf(e.getMessage())))
          .bytes();
    }
  }

  /** Stops the simulators, which may yet invalidate their replies, and deletes the copy. */
  public byte[] close() {
    inUse.writeLock().lock();
    try {
      return outcome(
          () -> {
            Optional.ofNullable(system).ifPresent(StandaloneSystem::close);
            return Message.text(Message.Kind.DONE, "");
          });
    } finally {
      Folders.delete(folder);
      inUse.writeLock().unlock();
    }
  }
}
