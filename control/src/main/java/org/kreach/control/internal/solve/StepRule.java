package org.kreach.control.internal.solve;

import org.kreach.embedding.internal.spi.BatchFunction;

/** How a value at one step follows from the expected value at the next. */
public interface StepRule {
  int horizon();

  /** The value at a step. At the horizon the continuation is never called. */
  BatchFunction value(int step, BatchFunction continuation);

  /**
   * The values at the nodes of a grid, in a new array, as a convolution should take them.
   *
   * @param continuation at the nodes; ignored at the horizon
   */
  double[] onGrid(int step, ConvolvedLattice grid, double[] continuation);
}
