package org.kreach.simulators.internal.batches;

import org.kreach.core.EpisodicSystem;

/** Chooses the inputs of episodes as they run. A batch that has one asks for a single episode. */
public interface Script {
  /** Runs the episode that a request asks for, and returns what happened. */
  Batch play(EpisodicSystem copy, Batch request);

  /**
   * Whether it would have chosen the inputs of an earlier reply, given its readings, and stopped
   * there.
   */
  boolean wouldGive(Batch request, Batch reply);

  /** What another machine needs to make the same script. */
  byte[] bytes();
}
