package org.kreach.experiments.cluster;

import java.nio.file.Path;
import java.util.List;
import java.util.function.ObjIntConsumer;

/** What kreach needs of a cluster. Placing tasks, and running lost ones again, is its business. */
public interface Scheduler {
  /**
   * Has every executor open a {@link TaskExecutor} on a copy of this archive before its first task.
   */
  void ship(Path archive);

  /**
   * Hands on each outcome of {@link TaskExecutor#perform} with its task's index as it comes, and
   * returns after the last. What {@code done} throws ends the job, and is thrown from here.
   */
  void run(List<byte[]> tasks, ObjIntConsumer<byte[]> done);

  /** The outcomes of {@link TaskExecutor#close} on the executors that are left. */
  List<byte[]> shutDown();
}
