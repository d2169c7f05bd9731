package org.kreach.embedding.internal.memory;

import java.util.List;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.core.internal.parallel.Parallel;

/**
 * The signals of consecutive transitions, from which any lagged term follows at any row.
 *
 * @param ages for each row, the rows before it in its episode
 */
record Recording(Signals signals, Matrix values, Matrix readings, int[] ages) {
  /** The lagged terms as they stood when each of these rows, in upward order, began. */
  Matrix terms(List<LaggedTerm> terms, int[] rows) {
    Matrix columns = new Matrix(terms.size(), rows.length);
    Parallel.tiles(
        terms.size(),
        Math.max(1, 100_000 / ages.length),
        (from, to) -> {
          for (int k = from; k < to; k++) {
            LaggedTerm term = terms.get(k);
            columns.put(k, Matrix.row(term.lag() > 0 ? lagged(term, rows) : averaged(term, rows)));
          }
        });
    return columns.transpose();
  }

  private double[] lagged(LaggedTerm term, int[] rows) {
    return Vectors.of(
        rows.length,
        i ->
            ages[rows[i]] >= term.lag()
                ? values.get(rows[i] - term.lag(), term.channel())
                : signals.atRest(term.channel(), readings, rows[i] - ages[rows[i]]));
  }

  private double[] averaged(LaggedTerm term, int[] rows) {
    double[] result = new double[rows.length];
    double average = 0;
    double weight = 0;
    for (int row = 0, i = 0; i < rows.length; row++) {
      if (ages[row] == 0) {
        average = signals.atRest(term.channel(), readings, row);
        weight = 0;
      } else {
        average =
            term.isWeight() ? 0 : term.next(average, weight, values.get(row - 1, term.channel()));
        weight = term.nextWeight(weight);
      }
      if (row == rows[i]) {
        result[i++] = term.isWeight() ? weight : average;
      }
    }
    return result;
  }
}
