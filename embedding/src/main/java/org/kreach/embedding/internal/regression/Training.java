package org.kreach.embedding.internal.regression;

import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.core.internal.random.Blocks;

/** Regression data: rows of x and y, their weights, and the blocks that are held out together. */
public record Training(Matrix x, Matrix y, double[] weights, Blocks blocks) {
  public int rows() {
    return x.rows;
  }

  public Training withTarget(double[] target) {
    return new Training(x, Matrix.column(target), weights, blocks);
  }

  public Training withWeights(double[] other) {
    return new Training(x, y, other, blocks);
  }

  /** The given distinct rows, in upward order. */
  public Training keep(int[] rows) {
    return rows.length == rows()
        ? this
        : new Training(
            x.select(rows), y.select(rows), Vectors.select(weights, rows), blocks.keep(rows));
  }

  /** Whole blocks with about this many rows at most. */
  public Training subset(int rows) {
    return rows >= rows() ? this : keep(subsetRows(rows));
  }

  /** The rows of {@link #subset}. */
  int[] subsetRows(int rows) {
    return rows >= rows() ? Vectors.range(rows()) : blocks.subset(rows);
  }

  /** Each block's weighted sum of squares. */
  public double[] losses(Matrix residuals, int output) {
    return blocks.sums(i -> weights[i] * residuals.get(i, output) * residuals.get(i, output));
  }

  /** The sum of the {@link #losses}. */
  double totalLoss(Matrix residuals, int output) {
    double total = 0;
    for (int i = 0; i < residuals.rows; i++) {
      total += weights[i] * residuals.get(i, output) * residuals.get(i, output);
    }
    return total;
  }

  /** Whether the first losses are lower than the second by this many standard errors. */
  public static boolean beats(double[] losses, double[] rival, double standardErrors) {
    int n = losses.length;
    double[] gains = Vectors.of(n, b -> rival[b] - losses[b]);
    double mean = Vectors.mean(gains);
    double variance = Math.max(0, Vectors.dot(gains, gains) / n - mean * mean);
    return mean > standardErrors * Math.sqrt(variance / Math.max(1, n - 1));
  }
}
