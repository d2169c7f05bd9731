package org.kreach.experiments;

import org.kreach.core.internal.linear.Vectors;
import org.kreach.core.internal.text.Require;

/** The sizes that the rest of the experiment has fixed. Only kreach implements it. */
public interface Context {
  /**
   * The size of what is being created: of the state for a region, of the input for a policy, of
   * both together for a kernel, and of its own vectors for a distribution. It is 0 for a system. A
   * regressor must not rely on it, and takes its sizes from the data.
   */
  int dimension();

  /** 0 while a system is being created. */
  int stateDimension();

  /** For creating a part of another size, such as a system's noise. */
  Context withDimension(int dimension);

  /** The values at {@link #dimension}: a single value is repeated, and a wrong count refused. */
  default double[] vector(String key, double[] values) {
    if (values.length == 1) {
      return Vectors.filled(dimension(), values[0]);
    }
    Require.size(key, values.length, dimension());
    return values.clone();
  }
}
