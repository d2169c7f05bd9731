package org.kreach.simulators.internal.systems;

import java.util.random.RandomGenerator;
import org.kreach.core.Points;
import org.kreach.core.internal.linear.Matrix;

/** A named system that works on batches, of which a single step is the smallest. */
public interface BatchSystem extends NamedSystem {
  @Override
  Points step(Points states, Points inputs, RandomGenerator random);

  @Override
  default double[] step(double[] state, double[] input, RandomGenerator random) {
    return step(Matrix.row(state), Matrix.row(input), random).point(0);
  }
}
