package org.kreach.embedding;

import org.kreach.core.Points;
import org.kreach.core.internal.linear.Vectors;

/** A real function of the state. Must be safe to call from several threads. */
@FunctionalInterface
public interface StateFunction {
  double value(double[] state);

  /** One value per state. Override it where batches are faster. */
  default double[] values(Points states) {
    return Vectors.of(states.count(), i -> value(states.point(i)));
  }
}
