package org.kreach.embedding;

import org.kreach.core.Points;
import org.kreach.core.internal.linear.Matrix;

/** The expected value of one function of the next state. Safe to call from several threads. */
@FunctionalInterface
public interface Expectation {
  /** One value for each state, under the input in the same row. */
  double[] at(Points states, Points inputs);

  /** A row for each state, with one value per candidate input. */
  default Points over(Points states, Points candidates) {
    int count = candidates.count();
    return new Matrix(
        states.count(),
        count,
        at(Matrix.of(states).repeatEach(count), Matrix.of(candidates).repeatAll(states.count())));
  }
}
