package org.kreach.embedding.internal.spi;

import org.kreach.core.StochasticSystem;
import org.kreach.core.internal.encoding.Encoder;

/** A learnt system without its samples, in a form that a saved policy can hold. */
public interface StoredSystem extends StochasticSystem {
  void write(Encoder out);
}
