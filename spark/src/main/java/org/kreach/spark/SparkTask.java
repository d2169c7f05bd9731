package org.kreach.spark;

import java.io.IOException;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.spark.SparkFiles;
import org.apache.spark.TaskContext;
import org.kreach.experiments.cluster.TaskExecutor;
import scala.collection.Iterator;
import scala.runtime.AbstractFunction2;

/**
 * What an executor does with a partition. It is a class, since Spark's closure cleaner would
 * inspect a lambda for every job.
 */
final class SparkTask extends AbstractFunction2<TaskContext, Iterator<byte[]>, byte[]>
    implements Serializable {
  /** The task that closes the executor, and its outcome where there was none. */
  static final byte[] SHUTDOWN = new byte[0];

  private static final long serialVersionUID = 1;
  private static final Map<String, TaskExecutor> EXECUTORS = new ConcurrentHashMap<>();

  private final String archive;

  SparkTask(String archive) {
    this.archive = archive;
  }

  @Override
  public byte[] apply(TaskContext context, Iterator<byte[]> partition) {
    byte[] task = partition.next();
    if (task.length > 0) {
      return EXECUTORS.computeIfAbsent(archive, SparkTask::open).perform(task, context.cpus());
    }
    TaskExecutor executor = EXECUTORS.remove(archive);
    return executor == null ? SHUTDOWN : executor.close();
  }

  private static TaskExecutor open(String archive) {
    try {
      return new TaskExecutor(
          Path.of(SparkFiles.get(archive)), Path.of(SparkFiles.getRootDirectory()));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
