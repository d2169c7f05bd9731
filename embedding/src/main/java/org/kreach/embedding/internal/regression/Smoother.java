package org.kreach.embedding.internal.regression;

import java.util.Map;
import java.util.Optional;
import org.kreach.core.internal.linear.Vectors;

/** A regression whose tuning is done, ready to be fitted to any rows. */
public interface Smoother {
  /** A fitted function, with its held-out error on each row. */
  record Fit(Regression function, double[] errors) {
    /** The share of a target's spread that is the error of rounding. */
    private static final double ROUNDING = 1e-9;

    public boolean isExact(double[] target) {
      double spread = Vectors.deviation(target);
      return spread == 0 || Vectors.deviation(errors) <= ROUNDING * spread;
    }
  }

  /** A smoother, its fit to the rows that chose it, and the number of candidates it was among. */
  record Tuned(Smoother smoother, Fit fit, int candidates) {}

  /** Fits the single column of {@code data.y()}. */
  Fit fit(Training data);

  /**
   * The smoother for bootstrap resamples, whose spread should also show what the tuning left out.
   */
  default Smoother forResamples() {
    return this;
  }

  /** Present if it is one output of a network, which is refitted for all outputs at once. */
  default Optional<NetworkFit> network() {
    return Optional.empty();
  }

  /** Whether it is more than an affine function with steps. */
  boolean isCurved();

  /** Whether it can follow any smooth function, at a far higher cost than a few fixed columns. */
  boolean isNonparametric();

  /** A few words for a summary. */
  String kind();

  /** For programs. The columns are those of (x, u) that it was given. */
  Map<String, Object> describe(int[] columns);
}
