package org.kreach.embedding.internal.spi;

import org.hipparchus.special.Erf;
import org.kreach.core.internal.linear.Vectors;

/** The standard normal distribution. */
public final class Gaussian {
  private Gaussian() {}

  public static double density(double z) {
    return Math.exp(-0.5 * z * z) / Math.sqrt(2 * Math.PI);
  }

  public static double cdf(double z) {
    // Above 8.3 it is 1 to the last bit.
    return z > 8.3 ? 1 : 0.5 * Erf.erfc(-z / Math.sqrt(2));
  }

  /** Infinite at 0 and 1. */
  public static double quantile(double level) {
    return -Math.sqrt(2) * Erf.erfcInv(2 * Vectors.clamp(level, 0, 1));
  }
}
