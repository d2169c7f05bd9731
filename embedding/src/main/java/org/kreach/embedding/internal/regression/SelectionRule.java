package org.kreach.embedding.internal.regression;

import org.kreach.core.internal.linear.Vectors;

/**
 * The one rule by which a richer model replaces a plainer one. If it was picked among K candidates,
 * it must lower the sum of squares by 4 + 2 ln K noise variances: 2 ln K is about the largest of K
 * chance gains (the risk inflation criterion), and 4 is the square of a z-score of 2.
 *
 * <p>A gain of t² noise variances has a standard error of 2t. Where held-out errors are at hand,
 * the rule therefore asks for √(4 + 2 ln K) / 2 standard errors, which are estimated from blocks of
 * rows and so allow for dependent and heavy-tailed errors.
 */
public final class SelectionRule {
  /**
   * Curved fits whose squared errors differ by less than this share are tied, however certain the
   * difference: it is about a kernel's own estimation error.
   */
  public static final double TIE = 0.02;

  /**
   * Picking the best of many candidates does not halve a loss, so their number then counts as 1.
   */
  private static final double DECISIVE = 0.5;

  private SelectionRule() {}

  /** The gain, in noise variances, that the best of so many candidates must exceed. */
  public static double price(double candidates) {
    return 4 + 2 * Math.log(Math.max(1, candidates));
  }

  /** The losses are held out, with one entry for each block. */
  public static boolean prefers(double[] richer, double[] plainer, double candidates) {
    double counted = gain(richer, plainer) > DECISIVE ? 1 : candidates;
    return standardErrors(richer, plainer) > Math.sqrt(price(counted)) / 2;
  }

  /** The share of the rival's total loss by which the first losses are lower. */
  public static double gain(double[] losses, double[] rival) {
    return 1 - Vectors.sum(losses) / Vectors.sum(rival);
  }

  /** The paired t statistic by which the first losses are lower; NaN if they are the same. */
  public static double standardErrors(double[] losses, double[] rival) {
    int n = losses.length;
    double[] gains = Vectors.of(n, b -> rival[b] - losses[b]);
    double mean = Vectors.mean(gains);
    double variance = Math.max(0, Vectors.dot(gains, gains) / n - mean * mean);
    return mean / Math.sqrt(variance / Math.max(1, n - 1));
  }
}
