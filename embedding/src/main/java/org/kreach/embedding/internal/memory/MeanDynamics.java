package org.kreach.embedding.internal.memory;

import org.kreach.core.internal.linear.Matrix;

/** The expected next reading of a system with memory, with periodic coordinates left unwrapped. */
@FunctionalInterface
public interface MeanDynamics {
  Matrix next(Matrix readings, Matrix carried, Matrix inputs);

  /**
   * The readings at each of so many further steps under constant inputs, side by side. An angle is
   * followed through its seam.
   */
  default Matrix path(Memory memory, Matrix readings, Matrix carried, Matrix inputs, int steps) {
    Matrix path = new Matrix(readings.rows, 0);
    Matrix now = readings;
    Matrix held = carried;
    for (int step = 0; step < steps; step++) {
      Matrix next = memory.periods().unwrap(next(now, held, inputs), now);
      held = memory.update(step, held, now, inputs, next);
      now = next;
      path = path.beside(next);
    }
    return path;
  }
}
