package org.kreach.embedding.internal.kernel;

import java.util.Arrays;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;

/** The loops in plain Java. */
public final class ScalarLoops implements Loops {
  /** With fewer queries, loops down their columns are too short to pay. */
  private static final int FEWEST_IN_A_COLUMN = 32;

  @Override
  public void sums(
      Profile profile,
      Matrix queries,
      int from,
      int to,
      Matrix centres,
      Matrix weights,
      Matrix out) {
    if (to - from >= FEWEST_IN_A_COLUMN) {
      out.put(from, downColumns(profile, queries.slice(from, to), centres, weights));
      return;
    }
    double[] values = new double[centres.cols];
    int cols = weights.cols;
    for (int q = from; q < to; q++) {
      distances(queries, q, centres, 0, values.length, values, 0);
      apply(profile, values, 0, values.length);
      for (int j = 0; j < cols; j += 2) {
        accumulate(values, weights, j, Math.min(j + 1, cols - 1), out.data, q * cols);
      }
    }
  }

  /** One centre at a time, in loops over the queries that the compiler turns into vector code. */
  private Matrix downColumns(Profile profile, Matrix queries, Matrix centres, Matrix weights) {
    double[][] axes = queries.transpose().toArray();
    double[][] totals = new double[weights.cols][queries.rows];
    double[] values = new double[queries.rows];
    for (int c = 0; c < centres.cols; c++) {
      Arrays.fill(values, 0);
      for (int j = 0; j < axes.length; j++) {
        Vectors.addSquaredGaps(values, 1, axes[j], centres.get(j, c));
      }
      apply(profile, values, 0, values.length);
      for (int f = 0; f < totals.length; f++) {
        Vectors.addScaled(totals[f], weights.get(c, f), values);
      }
    }
    return Matrix.ofRows("sums", totals).transpose();
  }

  private static void accumulate(
      double[] values, Matrix weights, int j, int k, double[] out, int at) {
    double first = 0;
    double second = 0;
    for (int c = 0; c < values.length; c++) {
      first += values[c] * weights.data[c * weights.cols + j];
      second += values[c] * weights.data[c * weights.cols + k];
    }
    out[at + j] = first;
    out[at + k] = second;
  }

  @Override
  public void row(Profile profile, Matrix queries, int row, Matrix centres, Matrix out) {
    distances(queries, row, centres, 0, out.cols, out.data, row * out.cols);
    apply(profile, out.data, row * out.cols, (row + 1) * out.cols);
  }

  @Override
  public void apply(Profile profile, double[] squared, int from, int to) {
    if (profile == Profile.GAUSSIAN) {
      gaussian(squared, from, to);
    } else if (profile == Profile.MULTIQUADRIC) {
      for (int i = from; i < to; i++) {
        squared[i] = Math.sqrt(1 + squared[i]);
      }
    } else {
      for (int i = from; i < to; i++) {
        squared[i] = profile.value(squared[i]);
      }
    }
  }

  /** {@link Profile#decay} in three passes, of which the compiler vectorises the first two. */
  private static void gaussian(double[] squared, int from, int to) {
    double[] work = Arrays.copyOfRange(squared, from, to);
    remainders(work);
    taylor(work);
    for (int i = from; i < to; i++) {
      double t = 0.5 * squared[i];
      squared[i] = t > Profile.CUTOFF ? 0 : work[i - from] * Profile.power(t);
    }
  }

  private static void remainders(double[] squared) {
    for (int i = 0; i < squared.length; i++) {
      squared[i] = Profile.remainder(0.5 * squared[i]);
    }
  }

  private static void taylor(double[] remainders) {
    for (int i = 0; i < remainders.length; i++) {
      remainders[i] = Profile.taylor(remainders[i]);
    }
  }

  /** Writes the squared distance to centre c at {@code out[at + c]}. */
  static void distances(
      Matrix queries, int row, Matrix centres, int from, int to, double[] out, int at) {
    Arrays.fill(out, at + from, at + to, 0);
    for (int j = 0; j < centres.rows; j++) {
      double x = queries.get(row, j);
      int base = j * centres.cols;
      for (int c = from; c < to; c++) {
        double gap = x - centres.data[base + c];
        out[at + c] += gap * gap;
      }
    }
  }
}
