package org.kreach.spark;

import java.io.IOException;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.spark.SparkFiles;
import org.apache.spark.TaskContext;
import org.kreach.experiments.cluster.Outpost;
import scala.collection.Iterator;
import scala.runtime.AbstractFunction2;

/**
 * What an executor does with a partition. It is no lambda, which Spark would take apart for every
 * job.
 */
final class Errand extends AbstractFunction2<TaskContext, Iterator<byte[]>, byte[]>
    implements Serializable {
  /** The task that closes the outpost, and its outcome where there was none. */
  static final byte[] DISMISSAL = new byte[0];

  private static final long serialVersionUID = 1;
  private static final Map<String, Outpost> OUTPOSTS = new ConcurrentHashMap<>();

  private final String archive;

  Errand(String archive) {
    this.archive = archive;
  }

  @Override
  public byte[] apply(TaskContext context, Iterator<byte[]> partition) {
    byte[] task = partition.next();
    if (task.length > 0) {
      return OUTPOSTS.computeIfAbsent(archive, Errand::open).perform(task, context.cpus());
    }
    Outpost outpost = OUTPOSTS.remove(archive);
    return outpost == null ? DISMISSAL : outpost.close();
  }

  private static Outpost open(String archive) {
    try {
      return new Outpost(Path.of(SparkFiles.get(archive)), Path.of(SparkFiles.getRootDirectory()));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
