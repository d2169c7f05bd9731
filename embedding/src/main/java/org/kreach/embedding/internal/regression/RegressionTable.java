package org.kreach.embedding.internal.regression;

import org.kreach.core.Transitions;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.core.internal.parallel.Parallel;
import org.kreach.core.internal.random.Blocks;
import org.kreach.embedding.internal.spi.Queries;

/**
 * The samples laid out for regression, one coordinate per row of each matrix.
 *
 * @param targets y, or y - x where that varies less: a coordinate that never moves is then
 *     reproduced exactly, and stays on the boundary of a closed set
 */
public record RegressionTable(
    Matrix regressors, Matrix targets, boolean[] increments, double[] weights, Blocks blocks) {
  public static RegressionTable of(Transitions samples, Blocks blocks) {
    Matrix regressors = Queries.of(samples).transpose();
    Matrix targets = Matrix.of(samples.next()).transpose();
    boolean[] increments = new boolean[targets.rows];
    Parallel.forEach(
        targets.rows,
        j -> {
          double[] next = targets.point(j);
          double[] change = next.clone();
          Vectors.addScaled(change, -1, regressors.point(j));
          increments[j] = Vectors.deviation(change) <= Vectors.deviation(next);
          if (increments[j]) {
            targets.put(j, Matrix.row(change));
          }
        });
    return new RegressionTable(
        regressors, targets, increments, Vectors.filled(samples.count(), 1), blocks);
  }

  public int count() {
    return weights.length;
  }

  public RegressionTable withWeights(double[] other) {
    return new RegressionTable(regressors, targets, increments, other, blocks);
  }

  /** Distinct rows in upward order, with new weights. */
  public RegressionTable keep(int[] rows, double[] counts) {
    return new RegressionTable(
        regressors.columns(rows), targets.columns(rows), increments, counts, blocks.keep(rows));
  }

  /** The table after its samples' inputs and next states were revised. */
  public RegressionTable revised(Transitions before, Transitions after) {
    Matrix moved = targets.copy();
    Vectors.addScaled(moved.data, 1, Matrix.of(after.next()).transpose().data);
    Vectors.addScaled(moved.data, -1, Matrix.of(before.next()).transpose().data);
    return new RegressionTable(Queries.of(after).transpose(), moved, increments, weights, blocks);
  }

  public Training training(int[] columns, int output) {
    return training(columns, Matrix.column(targets.point(output)));
  }

  public Training training(int[] columns, Matrix y) {
    return new Training(regressors.select(columns).transpose(), y, weights, blocks);
  }
}
