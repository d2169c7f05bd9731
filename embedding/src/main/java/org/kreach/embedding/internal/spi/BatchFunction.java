package org.kreach.embedding.internal.spi;

import org.kreach.core.Points;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.embedding.StateFunction;

/** A state function that is written for batches. */
@FunctionalInterface
public interface BatchFunction extends StateFunction {
  double[] apply(Matrix states);

  @Override
  @SuppressWarnings("FunctionalInterfaceMethodChanged")
  default double value(double[] state) {
    return apply(Matrix.row(state))[0];
  }

  @Override
  default double[] values(Points states) {
    return apply(Matrix.of(states));
  }
}
