package org.kreach.embedding.internal.regression;

import org.kreach.core.Points;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.core.internal.random.Blocks;
import org.kreach.core.internal.text.Require;

/** Regression data: rows of x and y, their weights, and the blocks that are held out together. */
public record Training(Matrix x, Matrix y, double[] weights, Blocks blocks) {
  /**
   * From a {@link org.kreach.embedding.Regressor}'s arguments, with a block's label for each row.
   */
  static Training of(Points x, Points y, double[] weights, int[] labels) {
    int n = x.count();
    Require.size("the list of targets", y.count(), n);
    Require.size("the list of weights", weights.length, n);
    Require.size("the list of blocks", labels.length, n);
    int[] bounds = Vectors.where(n + 1, i -> i == 0 || i == n || labels[i] != labels[i - 1]);
    return new Training(Matrix.of(x), Matrix.of(y), weights, new Blocks(bounds));
  }

  public int rows() {
    return x.rows;
  }

  public Training withTarget(double[] target) {
    return new Training(x, Matrix.column(target), weights, blocks);
  }

  /** The same rows with one of the outputs. */
  public Training output(int output) {
    return withTarget(y.column(output));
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

  /** Each block's weighted sum of squares of one output's residuals. */
  public double[] losses(double[] residuals) {
    return losses(Matrix.column(residuals), 0);
  }

  /** The sum of the {@link #losses}. */
  double totalLoss(Matrix residuals, int output) {
    double total = 0;
    for (int i = 0; i < residuals.rows; i++) {
      total += weights[i] * residuals.get(i, output) * residuals.get(i, output);
    }
    return total;
  }
}
