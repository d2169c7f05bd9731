package org.kreach.embedding.internal.kernel;

/** A radial function of the squared scaled distance. */
public enum Profile {
  GAUSSIAN(0),
  LAPLACIAN(1),
  MATERN32(3),
  MATERN52(5),
  /** sqrt(1 + r²). Not a kernel, but a good basis for functions with kinks. */
  MULTIQUADRIC(0);

  /** exp(-t) is taken as 0 beyond this, which keeps sums clear of slow subnormal numbers. */
  static final double CUTOFF = 600;

  static final double LOG2_E = 1.4426950408889634;
  static final double LN2_HIGH = 0x1.62e42feep-1;
  static final double LN2_LOW = 0x1.a39ef35793c76p-33;

  /** Adding this rounds to a whole number and leaves it, biased as an exponent, in the low bits. */
  static final double ROUNDER = 0x1.8p52 + 1023;

  /** 2ν of a Matérn kernel: the degrees of freedom of its spectrum, and the factor on r². */
  final int order;

  Profile(int order) {
    this.order = order;
  }

  double value(double squared) {
    return switch (this) {
      case GAUSSIAN -> decay(0.5 * squared);
      case MULTIQUADRIC -> Math.sqrt(1 + squared);
      default -> {
        double s = Math.sqrt(order * squared);
        yield polynomial(s) * decay(s);
      }
    };
  }

  /** The value times exp(the exponent at {@code nearest}), which cannot all underflow. */
  double shifted(double squared, double nearest) {
    if (this == GAUSSIAN) {
      return decay(0.5 * (squared - nearest));
    }
    double s = Math.sqrt(order * squared);
    return polynomial(s) * decay(s - Math.sqrt(order * nearest));
  }

  double linearTerm() {
    return order >= 3 ? 1 : 0;
  }

  double quadraticTerm() {
    return order == 5 ? 1.0 / 3 : 0;
  }

  private double polynomial(double s) {
    return (s * quadraticTerm() + linearTerm()) * s + 1;
  }

  /**
   * exp(-t) as 2^n times a Taylor polynomial on |r| &le; ln 2 / 2, to a relative 1e-14. The vector
   * loop does the same operations in the same order, so the two agree to the last bit.
   */
  static double decay(double t) {
    return t > CUTOFF ? 0 : taylor(remainder(t)) * power(t);
  }

  /** -t - n ln 2. */
  static double remainder(double t) {
    double n = (t * -LOG2_E + ROUNDER) - ROUNDER;
    return n * -LN2_HIGH - t + n * -LN2_LOW;
  }

  static double taylor(double r) {
    double r2 = r * r;
    double even =
        ((((r2 * (1.0 / 3628800) + 1.0 / 40320) * r2 + 1.0 / 720) * r2 + 1.0 / 24) * r2 + 0.5) * r2
            + 1;
    double odd =
        ((((r2 * (1.0 / 39916800) + 1.0 / 362880) * r2 + 1.0 / 5040) * r2 + 1.0 / 120) * r2
                    + 1.0 / 6)
                * r2
            + 1;
    return odd * r + even;
  }

  /** 2^n. */
  static double power(double t) {
    return Double.longBitsToDouble(Double.doubleToRawLongBits(t * -LOG2_E + ROUNDER) << 52);
  }
}
