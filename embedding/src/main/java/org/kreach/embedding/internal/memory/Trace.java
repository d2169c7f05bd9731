package org.kreach.embedding.internal.memory;

/**
 * One number of a memory: a channel's value {@code lag} steps ago, or with a lag of 0 its running
 * average. That forgets at a rate, and is divided by its weight so far plus one, so that it starts
 * from the channel's mean and a short episode counts.
 */
record Echo(int channel, int lag, double rate) {
  /** The channel of an average's weight. */
  private static final int WEIGHT = -1;

  static Echo lagged(int channel, int lag) {
    return new Echo(channel, lag, 0);
  }

  static Echo averaged(int channel, double rate) {
    return new Echo(channel, 0, rate);
  }

  /** The weight so far of this average. */
  Echo weight() {
    return averaged(WEIGHT, rate);
  }

  boolean isWeight() {
    return channel == WEIGHT;
  }

  /** An average after one more value, from its weight before that. */
  double next(double average, double weight, double value) {
    return (average * (weight + 1) * (1 - rate) + value) / (nextWeight(weight) + 1);
  }

  double nextWeight(double weight) {
    return (1 - rate) * weight + 1;
  }
}
