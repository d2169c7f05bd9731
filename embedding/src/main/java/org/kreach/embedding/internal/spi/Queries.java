package org.kreach.embedding.internal.spi;

import org.kreach.core.Points;
import org.kreach.core.Transitions;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.text.Require;

/** The rows (x, u) at which an embedding is asked. */
public final class Queries {
  private Queries() {}

  public static Matrix of(Transitions samples) {
    return Matrix.of(samples.states()).beside(Matrix.of(samples.inputs()));
  }

  /** Checks the sizes against the samples'. */
  public static Matrix of(Points states, Points inputs, int stateDimension, int inputDimension) {
    requireSizes(states, inputs, stateDimension, inputDimension);
    return Matrix.of(states).beside(Matrix.of(inputs));
  }

  public static void requireSizes(
      Points states, Points inputs, int stateDimension, int inputDimension) {
    Require.size("a state", states.dimension(), stateDimension);
    Require.size("an input", inputs.dimension(), inputDimension);
    Require.size("the list of inputs", inputs.count(), states.count());
  }
}
