package org.kreach.core;

import org.kreach.core.internal.linear.Matrix;

/** A feedback law. Implementations must be deterministic and safe to call from several threads. */
@FunctionalInterface
public interface Policy {
  /** The input to apply at a step, counted from 0. Must not change the state. */
  double[] input(int step, double[] state);

  /** One input per state. Override it where batches are faster. */
  default Points inputs(int step, Points states) {
    double[] first = input(step, states.point(0));
    return Matrix.generate(
        "the policy's input",
        states.count(),
        first.length,
        i -> i == 0 ? first : input(step, states.point(i)));
  }
}
