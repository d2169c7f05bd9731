package org.kreach.embedding.internal.memory;

/**
 * One number of a memory: a channel's value {@code lag} steps ago, or with a lag of 0 its
 * exponential moving average, with a forgetting rate.
 *
 * @param prior the weight with which an average is drawn toward the channel's mean, so that a short
 *     episode counts for little
 */
record LaggedTerm(int channel, int lag, double rate, double prior) {
  /** The channel of an average's weight. */
  private static final int WEIGHT = -1;

  static LaggedTerm lagged(int channel, int lag) {
    return new LaggedTerm(channel, lag, 0, 0);
  }

  static LaggedTerm averaged(int channel, double rate, double prior) {
    return new LaggedTerm(channel, 0, rate, prior);
  }

  /** The weight so far of this average. */
  LaggedTerm weight() {
    return averaged(WEIGHT, rate, 0);
  }

  boolean isWeight() {
    return channel == WEIGHT;
  }

  /** An average after one more value, from its weight before that. */
  double next(double average, double weight, double value) {
    return (average * (weight + prior) * (1 - rate) + value) / (nextWeight(weight) + prior);
  }

  double nextWeight(double weight) {
    return (1 - rate) * weight + 1;
  }
}
