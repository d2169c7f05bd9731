package org.kreach.experiments.cluster;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.kreach.core.internal.parallel.Lazy;
import org.kreach.core.internal.parallel.Parallel;
import org.kreach.experiments.job.LoneSystem;
import org.kreach.experiments.job.Source;
import org.kreach.experiments.sweep.Journal;
import org.kreach.experiments.sweep.Sweep;
import org.kreach.io.internal.files.BadInput;
import org.kreach.io.internal.files.Folders;
import org.kreach.simulators.internal.batches.Disowned;
import org.kreach.simulators.internal.batches.Runner;

/**
 * An executor's copy of one experiment. It performs tasks from several threads, and keeps its
 * simulators between them.
 */
public final class Outpost {
  private final Path folder;
  private final Shipment shipment;
  private final Lazy<Source> source;
  private final Lazy<Sweep> sweep;
  private final Lazy<Runner> runner;

  /** Closing waits for the tasks under way, since it unloads what they run. */
  private final ReadWriteLock inUse = new ReentrantReadWriteLock();

  private volatile @Nullable LoneSystem system;

  /** Unpacks the archive into a new folder below {@code scratch}. */
  public Outpost(Path archive, Path scratch) throws IOException {
    folder = Files.createTempDirectory(scratch, "kreach");
    shipment = Shipment.unpack(archive, folder);
    source = new Lazy<>(shipment::source);
    sweep = new Lazy<>(() -> Sweep.of(source.get()));
    runner = new Lazy<>(this::serve);
  }

  private Runner serve() {
    LoneSystem opened = LoneSystem.of(source.get());
    system = opened;
    return opened.dispatcher().serve(opened.system());
  }

  /** Runs a task on so many threads. Only a failure that is not the input's is thrown. */
  public byte[] perform(byte[] task, int threads) {
    Message message = Message.read(task);
    inUse.readLock().lock();
    try {
      return outcome(
          () ->
              message.kind() == Message.Kind.POINT
                  ? point(message, threads)
                  : new Message(Message.Kind.DONE, runner.get().run(message.batch()).bytes()));
    } finally {
      inUse.readLock().unlock();
    }
  }

  private Message point(Message task, int threads) {
    Sweep.Point point = sweep.get().point(Integer.parseInt(task.text()));
    ForkJoinPool pool = new ForkJoinPool(threads);
    try {
      return Message.text(
          Message.Kind.DONE,
          shipment.restore(Parallel.within(pool, () -> Journal.outcome(point, null))));
    } finally {
      pool.shutdown();
    }
  }

  private byte[] outcome(Supplier<Message> work) {
    try {
      return work.get().bytes();
    } catch (BadInput | IllegalArgumentException e) {
      return Message.text(
              Disowned.isCauseOf(e) ? Message.Kind.DISOWNED : Message.Kind.REFUSED,
              shipment.restore(String.valueOf(e.getMessage())))
          .bytes();
    }
  }

  /** Stops the simulators, which may yet disown their replies, and deletes the copy. */
  public byte[] close() {
    inUse.writeLock().lock();
    try {
      return outcome(
          () -> {
            Optional.ofNullable(system).ifPresent(LoneSystem::close);
            return Message.text(Message.Kind.DONE, "");
          });
    } finally {
      Folders.delete(folder);
      inUse.writeLock().unlock();
    }
  }
}
