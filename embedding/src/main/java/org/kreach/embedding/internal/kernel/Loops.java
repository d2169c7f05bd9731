package org.kreach.embedding.internal.kernel;

import org.kreach.core.internal.linear.Matrix;

/**
 * The inner loops over pairs of points. Centres come transposed, one coordinate per row. Both
 * implementations give the same bits, so a result never depends on which one ran.
 */
public interface Loops {
  /** The loops for a job of this many pairs. */
  static Loops forPairs(double pairs) {
    return LoopChoice.forPairs(pairs);
  }

  /** Fills rows {@code from} up to {@code to} of out with Σ_c k(query, c) weights[c]. */
  void sums(
      Profile profile,
      Matrix queries,
      int from,
      int to,
      Matrix centres,
      Matrix weights,
      Matrix out);

  /** Fills one row of out with k(query, c) for the first {@code out.cols} centres. */
  void row(Profile profile, Matrix queries, int row, Matrix centres, Matrix out);

  /** Replaces squared distances by the profile's values. */
  void apply(Profile profile, double[] squared, int from, int to);
}
