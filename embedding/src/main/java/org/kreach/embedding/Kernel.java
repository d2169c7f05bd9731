package org.kreach.embedding;

/**
 * A positive semi-definite similarity between two points, each a state followed by an input.
 * Implementations must be safe to call from several threads.
 */
@FunctionalInterface
public interface Kernel {
  /** Must neither change nor keep the arrays. */
  double value(double[] a, double[] b);
}
