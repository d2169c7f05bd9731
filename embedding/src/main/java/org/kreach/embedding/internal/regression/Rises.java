package org.kreach.embedding.internal.regression;

import java.util.List;
import org.kreach.core.internal.linear.ColumnStats;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.core.internal.parallel.Parallel;

/** Finite differences of regressions, which show where each is steeper than its affine part. */
public final class Rises {
  /** In deviations of a column. */
  private static final double STEP = 0.02;

  private Rises() {}

  /**
   * For each regression, its rise at each row of x along each column, less the mean over the rows.
   * Regressions on one basis share the passes through it.
   */
  public static List<Matrix> centred(List<Regression> functions, Matrix x, double[] deviation) {
    MeanModel model =
        new MeanModel(
            functions.stream()
                .map(function -> new MeanModel.Output(Vectors.range(x.cols), false, function))
                .toList());
    Matrix here = model.at(x);
    List<Matrix> moved =
        Parallel.map(
            x.cols,
            axis -> {
              Matrix shifted = x.copy();
              for (int i = 0; i < x.rows; i++) {
                shifted.add(i, axis, STEP * deviation[axis]);
              }
              return model.at(shifted);
            });
    return Parallel.map(
        functions.size(),
        k -> {
          Matrix rises =
              Matrix.fill(x.rows, x.cols, (i, axis) -> moved.get(axis).get(i, k) - here.get(i, k));
          return ColumnStats.rescale(
              rises, ColumnStats.of(rises).mean(), Vectors.filled(x.cols, 1));
        });
  }
}
