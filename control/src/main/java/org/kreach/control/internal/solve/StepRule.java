package org.kreach.control.internal.solve;

import java.util.List;
import org.kreach.embedding.internal.spi.BatchFunction;

/**
 * How the value of reading a state at a step, in an open mode, follows from the values of going on
 * from there. Those are given for each open mode, and are not asked for at the horizon.
 */
public interface StepRule {
  BatchFunction value(int step, double mode, List<BatchFunction> onward);

  /** The values at the nodes of a grid, in a new array, as a convolution should take them. */
  double[] onGrid(int step, double mode, ConvolvedLattice grid, List<double[]> onward);
}
