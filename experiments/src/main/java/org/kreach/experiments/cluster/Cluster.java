package org.kreach.experiments.cluster;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.ObjIntConsumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.kreach.experiments.job.NamedFiles;
import org.kreach.experiments.job.Source;
import org.kreach.experiments.sweep.Sweep;
import org.kreach.io.internal.files.BadInput;
import org.kreach.io.internal.files.Folders;
import org.kreach.simulators.internal.batches.Batch;
import org.kreach.simulators.internal.batches.BatchRunner;

/** One command's use of a scheduler. Nothing is shipped, or started, before the first task. */
public final class Cluster implements BatchRunner, AutoCloseable {
  private final Scheduler scheduler;
  private final Invocation invocation;
  private final Source source;
  private @Nullable Path scratch;
  private boolean working;

  public Cluster(Scheduler scheduler, Invocation invocation, Source source) {
    this.scheduler = scheduler;
    this.invocation = invocation;
    this.source = source;
  }

  private synchronized void ship(Supplier<NamedFiles> files) {
    if (scratch == null) {

      try {
        scratch = Files.createTempDirectory("kreach");
      } catch (IOException e) {
        throw BadInput.of(Path.of(System.getProperty("java.io.tmpdir")), e);
      }
      // A scheduler may tell files by their names alone.
      Path archive = scratch.resolve(scratch.getFileName() + ".zip");
      JobArchive.write(invocation, files.get(), archive);
      scheduler.ship(archive);
      working = true;
    }
  }

  /** Runs points of the sweep, and hands on the text of each one's file as it comes. */
  public void runPoints(List<Sweep.Point> points, BiConsumer<Sweep.Point, String> done) {
    if (!points.isEmpty()) {
      ship(() -> NamedFiles.of(points.stream().map(Sweep.Point::source).toList()));
      scheduler.run(
          points.stream()
              .map(
                  point -> Message.text(Message.Kind.POINT, String.valueOf(point.number())).bytes())
              .toList(),
          (outcome, i) -> done.accept(points.get(i), Message.accept(outcome).text()));
    }
  }

  @Override
  public void run(List<Batch> batches, ObjIntConsumer<Batch> done) {
    ship(() -> NamedFiles.ofSystem(source));
    scheduler.run(
        batches.stream()
            .map(batch -> new Message(Message.Kind.BATCH, batch.bytes()).bytes())
            .toList(),
        (outcome, i) -> done.accept(Message.accept(outcome).batch(), i));
  }

  @Override
  public synchronized void shutDown() {
    if (working) {
      working = false;
      scheduler.shutDown().forEach(Message::accept);
    }
  }

  @Override
  public synchronized void close() {
    try {
      shutDown();
    } finally {
      Optional.ofNullable(scratch).ifPresent(Folders::delete);
    }
  }
}
