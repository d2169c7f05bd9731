package org.kreach.embedding.internal.memory;

import java.util.List;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.core.internal.parallel.Parallel;

/**
 * The signals of consecutive transitions, from which any echo follows at any row.
 *
 * @param ages for each row, the rows before it in its episode
 */
record Recording(Signals signals, Matrix values, Matrix readings, int[] ages) {
  /** The echoes as they stood when each of these rows, in upward order, began. */
  Matrix echoes(List<Echo> echoes, int[] rows) {
    Matrix columns = new Matrix(echoes.size(), rows.length);
    Parallel.tiles(
        echoes.size(),
        Math.max(1, 100_000 / ages.length),
        (from, to) -> {
          for (int k = from; k < to; k++) {
            Echo echo = echoes.get(k);
            columns.put(k, Matrix.row(echo.lag() > 0 ? lagged(echo, rows) : averaged(echo, rows)));
          }
        });
    return columns.transpose();
  }

  private double[] lagged(Echo echo, int[] rows) {
    return Vectors.of(
        rows.length,
        i ->
            ages[rows[i]] >= echo.lag()
                ? values.get(rows[i] - echo.lag(), echo.channel())
                : signals.atRest(echo.channel(), readings, rows[i] - ages[rows[i]]));
  }

  private double[] averaged(Echo echo, int[] rows) {
    double[] result = new double[rows.length];
    double average = 0;
    double weight = 0;
    for (int row = 0, i = 0; i < rows.length; row++) {
      if (ages[row] == 0) {
        average = signals.atRest(echo.channel(), readings, row);
        weight = 0;
      } else {
        average =
            echo.isWeight() ? 0 : echo.next(average, weight, values.get(row - 1, echo.channel()));
        weight = echo.nextWeight(weight);
      }
      if (row == rows[i]) {
        result[i++] = echo.isWeight() ? weight : average;
      }
    }
    return result;
  }
}
