package org.kreach.core;

import java.util.Optional;
import java.util.random.RandomGenerator;
import org.kreach.core.internal.random.Streams;

/** A source of vectors: noise, a random start, or a plan for where to sample. */
public interface Distribution {
  int dimension();

  /** Takes all its randomness from the generator. Must be safe to call from several threads. */
  Points draw(int count, RandomGenerator random);

  /** False for a design, such as a grid, whose points are not independent draws. */
  default boolean isRandom() {
    return true;
  }

  /** Equally weighted points for averaging over this distribution; the same on every call. */
  default Points quadrature(int count) {
    return draw(count, Streams.of(0, "quadrature", 0));
  }

  /** The mean and covariance, if this distribution is Gaussian. */
  default Optional<GaussianMoments> gaussianMoments() {
    return Optional.empty();
  }

  /** The parameters of a Gaussian distribution; the caller owns the arrays. */
  record GaussianMoments(double[] mean, double[][] covariance) {}
}
