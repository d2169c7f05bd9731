package org.kreach.embedding.internal.spi;

import java.util.random.RandomGenerator;
import org.kreach.core.internal.linear.Matrix;

/** Noise that is larger than any in the samples, as large as they still leave plausible. */
public interface Shocks {
  /** The chance that a step has such a shock. */
  double rate();

  /**
   * One next reading per row, given that it has one.
   *
   * @param depths for each row, minus the logarithm of the share of such shocks that are larger
   *     still
   */
  Matrix draw(
      Matrix readings, Matrix carried, Matrix inputs, double[] depths, RandomGenerator random);
}
