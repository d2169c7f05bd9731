package org.kreach.core;

/** A closed set of states. Implementations must be safe to call from several threads. */
@FunctionalInterface
public interface Region extends Tube {
  /** The {@link #dimension} of a region that accepts states of any size. */
  int ANY_DIMENSION = -1;

  /** Must neither change nor keep the array. */
  boolean contains(double[] state);

  default int dimension() {
    return ANY_DIMENSION;
  }

  /**
   * Roughly the distance to the boundary, positive inside, with coordinate i measured in multiples
   * of {@code units[i]}. It only breaks ties between inputs. NaN means unknown, and the margin is
   * then estimated from samples.
   */
  default double margin(double[] state, double[] units) {
    return Double.NaN;
  }

  // A lambda is a region or a tube by its target type, and the two take different arguments.
  @Override
  @SuppressWarnings("FunctionalInterfaceMethodChanged")
  default Region at(int step) {
    return this;
  }
}
