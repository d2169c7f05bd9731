package org.kreach.core.internal.diagnostics;

import java.util.Arrays;
import java.util.function.Supplier;

/** A step that has no finite result. Alone it is an error; in a batch, that row has failed. */
public final class Divergence extends IllegalArgumentException {
  private static final long serialVersionUID = 1;

  public Divergence(String message, Throwable cause) {
    super(message, cause);
  }

  /** The step's result, or a row of NaN if it diverges. */
  public static double[] orFailure(int dimension, Supplier<double[]> step) {
    try {
      return step.get();
    } catch (Divergence e) {
      double[] failure = new double[dimension];
      Arrays.fill(failure, Double.NaN);
      return failure;
    }
  }
}
