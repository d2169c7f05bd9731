package org.kreach.embedding;

import org.kreach.core.Points;
import org.kreach.core.StochasticSystem;

/** An embedding whose atoms move with the query, so that next states can also be drawn. */
public interface ResidualEmbedding extends Embedding, StochasticSystem {
  /** The expected next state for each row. */
  Points mean(Points states, Points inputs);
}
