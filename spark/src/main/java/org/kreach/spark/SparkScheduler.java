package org.kreach.spark;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.ObjIntConsumer;
import java.util.function.Supplier;
import org.apache.spark.api.java.JavaSparkContext;
import org.jspecify.annotations.Nullable;
import org.kreach.core.internal.parallel.Parallel;
import org.kreach.experiments.cluster.Scheduler;
import org.kreach.io.internal.files.BadInput;
import scala.reflect.ClassTag;
import scala.runtime.BoxedUnit;

/** Makes a job of each list of tasks, with a partition for each task. */
final class SparkScheduler implements Scheduler {
  private final Supplier<JavaSparkContext> context;

  /** What ended the first job that failed. The others are cancelled, and report the same. */
  private final AtomicReference<@Nullable RuntimeException> failure = new AtomicReference<>();

  private volatile String archive = "";
  private volatile boolean reachable = true;

  SparkScheduler(Supplier<JavaSparkContext> context) {
    this.context = context;
  }

  @Override
  public void ship(Path file) {
    archive = String.valueOf(file.getFileName());
    try {
      context.get().addFile(file.toString());
    } catch (Exception e) {
      throw new BadInput("Spark could not be started: " + reason(e), e);
    }
  }

  @Override
  public void run(List<byte[]> tasks, ObjIntConsumer<byte[]> done) {
    Parallel.rethrow(failure.get());
    submit(
        tasks,
        (outcome, index) -> {
          // This runs on Spark's own thread, which would log what is thrown and let the tasks go
          // on.
          try {
            done.accept(outcome, index);
          } catch (RuntimeException e) {
            failure.compareAndSet(null, e);
            context.get().cancelJobGroup(archive);
          }
        });
    Parallel.rethrow(failure.get());
  }

  /** One task for each slot. With all slots free, Spark deals them out to every executor. */
  @Override
  public List<byte[]> shutDown() {
    List<byte[]> outcomes = Collections.synchronizedList(new ArrayList<>());
    if (reachable) {
      submit(
          Collections.nCopies(context.get().defaultParallelism(), SparkTask.SHUTDOWN),
          (outcome, index) -> outcomes.add(outcome));
      if (!reachable) {
        Parallel.rethrow(failure.get());
      }
    }
    return outcomes.stream().filter(outcome -> outcome.length > 0).toList();
  }

  /** Outcomes are handed on as tasks end, so that a driver that is killed has recorded them. */
  private void submit(List<byte[]> tasks, ObjIntConsumer<byte[]> done) {
    JavaSparkContext spark = context.get();
    try {
      spark.setJobGroup(archive, "kreach");
      spark
          .sc()
          .runJob(
              spark.parallelize(tasks, tasks.size()).rdd(),
              new SparkTask(archive),
              (Object index, byte[] outcome) -> {
                done.accept(outcome, (Integer) index);
                return BoxedUnit.UNIT;
              },
              ClassTag.<byte[]>apply(byte[].class));
    } catch (Exception e) {
      // Scala declares no exceptions. After a failure, this is only the cancellation.
      if (failure.compareAndSet(
          null, new IllegalStateException("Spark gave up: " + reason(e), e))) {
        reachable = false;
        spark.cancelJobGroup(archive);
      }
    }
  }

  /** Spark's messages go on with stack traces. */
  private static String reason(Exception e) {
    return String.valueOf(e.getMessage()).lines().findFirst().orElse("");
  }
}
