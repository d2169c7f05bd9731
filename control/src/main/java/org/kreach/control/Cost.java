package org.kreach.control;

/** What one step costs. Implementations must be safe to call from several threads. */
@FunctionalInterface
public interface Cost {
  /** The cost, finite and at least 0, of applying an input to a state at a step counted from 0. */
  double of(int step, double[] state, double[] input);
}
