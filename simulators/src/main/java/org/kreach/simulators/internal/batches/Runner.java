package org.kreach.simulators.internal.batches;

import java.util.List;
import java.util.function.ObjIntConsumer;

/** Where batches are simulated: in this process, or on a cluster. */
public interface Runner {
  /**
   * Hands on each reply with its index as it comes, from any thread, and returns after the last.
   */
  void run(List<Batch> batches, ObjIntConsumer<Batch> done);

  /** Closes the workers, which may yet disown their replies. */
  void dismiss();
}
