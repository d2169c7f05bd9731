package org.kreach.experiments.cluster;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.ObjIntConsumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.kreach.core.internal.parallel.Parallel;
import org.kreach.experiments.job.NamedFiles;
import org.kreach.experiments.job.Source;
import org.kreach.experiments.sweep.Sweep;
import org.kreach.io.internal.files.BadInput;
import org.kreach.io.internal.files.Folders;
import org.kreach.simulators.internal.batches.Batch;
import org.kreach.simulators.internal.batches.BatchRunner;
import org.kreach.simulators.internal.batches.Script;

/** One command's use of a scheduler. Nothing is shipped, or started, before the first task. */
public final class Cluster implements BatchRunner, AutoCloseable {
  /** As many as the batches of a call for transitions. */
  private static final int MOST_EPISODE_TASKS = 32;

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

  /** Episodes all have one script, which may be large, so several share a task. */
  @Override
  public void run(List<Batch> batches, ObjIntConsumer<Batch> done) {
    Script script = batches.get(0).script();
    ship(() -> script == null ? NamedFiles.ofSystem(source) : NamedFiles.of(List.of(source)));
    byte[] shared = script == null ? new byte[0] : script.bytes();
    int each = script == null ? 1 : Parallel.tileCount(batches.size(), MOST_EPISODE_TASKS);
    scheduler.run(
        IntStream.range(0, Parallel.tileCount(batches.size(), each))
            .mapToObj(
                t ->
                    Message.of(
                            Message.Kind.BATCHES,
                            shared,
                            batches.subList(t * each, Math.min(batches.size(), (t + 1) * each)))
                        .bytes())
            .toList(),
        (outcome, t) -> {
          List<Batch> replies = Message.accept(outcome).batches();
          IntStream.range(0, replies.size())
              .forEach(i -> done.accept(replies.get(i), t * each + i));
        });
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
