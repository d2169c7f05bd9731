package org.kreach.embedding.internal.regression;

import java.util.Map;

/** A regression whose tuning is done, ready to be fitted to any rows. */
public interface Smoother {
  /** A fitted function, with its held-out error on each row. */
  record Fit(Regression function, double[] errors) {}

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

  /** Whether it is more than an affine function with steps. */
  boolean isCurved();

  /** Whether it can follow any smooth function, at a far higher cost than a few fixed columns. */
  boolean isNonparametric();

  /** A few words for a summary. */
  String kind();

  /** For programs. The columns are those of (x, u) that it was given. */
  Map<String, Object> describe(int[] columns);
}
