package org.kreach.embedding;

import org.kreach.core.Transitions;

/** Learns the distribution of the next state from transitions alone. */
@FunctionalInterface
public interface Estimator {
  Embedding fit(Transitions samples);
}
