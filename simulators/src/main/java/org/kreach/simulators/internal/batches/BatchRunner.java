package org.kreach.simulators.internal.batches;

import java.util.List;
import java.util.function.ObjIntConsumer;

/** Where batches are simulated: in this process, or on a cluster. */
public interface BatchRunner {
  /**
   * Hands on each reply with its index as it comes, from any thread, and returns after the last.
   */
  void run(List<Batch> batches, ObjIntConsumer<Batch> done);

  default Batch run(Batch request) {
    Batch[] reply = new Batch[1];
    run(List.of(request), (batch, index) -> reply[index] = batch);
    return reply[0];
  }

  /** Closes the workers, which may yet invalidate their replies. */
  void shutDown();
}
