package org.kreach.core;

/**
 * A simulator or a rig that can only be reset and stepped. Its state cannot be set, and its
 * readings need not show all of it.
 */
public interface EpisodicSystem {
  /** The number of readings. */
  int stateDimension();

  int inputDimension();

  /**
   * Begins an episode, all of whose randomness comes from the seed.
   *
   * @param seed from 0 to 2³¹ - 1
   */
  Episode reset(long seed);

  /** For each reading, its period, or 0 if it does not wrap. */
  default double[] periods() {
    return new double[stateDimension()];
  }

  /** How many episodes may be under way at once, each on its own thread. */
  default int workers() {
    return 1;
  }

  /** How an episode stands after a step. */
  enum Status {
    RUNNING,
    /** It has ended, and its last reading is valid. */
    DONE,
    /** It has lost, whatever the problem and the reading. */
    FAILED
  }

  /** One run. It is closed before the same thread begins another. */
  interface Episode extends AutoCloseable {
    /** The present reading. One that is not finite after a step counts as a failure. */
    double[] reading();

    /** Applies an input for one step. Must not change its argument. */
    Status step(double[] input);

    @Override
    default void close() {}
  }
}
