package org.kreach.core;

import java.util.random.RandomGenerator;
import org.kreach.core.internal.diagnostics.Divergence;
import org.kreach.core.internal.linear.Matrix;

/**
 * A discrete-time system that can be simulated. Implementations must be safe to call from several
 * threads, and take all their randomness from the generator they are given.
 */
public interface StochasticSystem {
  int stateDimension();

  int inputDimension();

  /** Draws the next state, which is not finite if the step fails. Must not change its arguments. */
  double[] step(double[] state, double[] input, RandomGenerator random);

  /** Draws one next state per row, independently. Override it where batches are faster. */
  default Points step(Points states, Points inputs, RandomGenerator random) {
    return Matrix.generate(
        "the system's next state",
        states.count(),
        stateDimension(),
        i ->
            Divergence.orFailure(
                stateDimension(), () -> step(states.point(i), inputs.point(i), random)));
  }
}
