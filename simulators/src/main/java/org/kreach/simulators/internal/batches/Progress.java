package org.kreach.simulators.internal.batches;

import java.nio.file.Path;

/** A pool that implements this is told how simulation in batches advances. */
public interface Progress {
  /** So many transitions of a stage are done, which ends at {@code most} or before. */
  void simulated(String stage, long done, long most);

  /** So many transitions of a stage came from the journal of an earlier run. */
  void resumed(String stage, long count, Path journal);
}
