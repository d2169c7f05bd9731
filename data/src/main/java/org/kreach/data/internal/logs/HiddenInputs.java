package org.kreach.data.internal.logs;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.kreach.core.Diagnostic;
import org.kreach.core.internal.diagnostics.Code;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.core.internal.text.Text;
import org.kreach.data.internal.rows.Request;
import org.kreach.data.internal.rows.Table;

/**
 * Tallies the time for which an input differs from the value that is kept for its step. A step that
 * is longer than the inputs are held hides much of what drove it.
 */
final class HiddenInputs {
  /** An input has moved once it is this many of its deviations from the value kept. */
  private static final double MOVED = 0.5;

  /** The share of the time that a set point changed now and then spoils. */
  private static final double TOLERATED = 0.15;

  private final Path file;
  private final int[] columns;
  private final double[] limits;
  private double hidden;
  private double total;

  HiddenInputs(Table table) {
    file = table.heading().file();
    List<Request.Role> roles = table.heading().roles();
    columns = Vectors.where(roles.size(), j -> roles.get(j) == Request.Role.INPUT);
    limits = Vectors.of(columns.length, k -> limit(table.values().column(columns[k])));
  }

  private static double limit(double[] input) {
    double[] known = Arrays.stream(input).filter(Double::isFinite).toArray();
    return known.length == 0 ? 0 : MOVED * Vectors.deviation(known);
  }

  /** Of a table of which every so many rows are kept. */
  static Optional<Diagnostic> byStride(Table table, int stride) {
    HiddenInputs inputs = new HiddenInputs(table);
    for (int i = 0; i < table.rows(); i++) {
      inputs.add(table.values().point(i), table.values().point(i - i % stride), 1);
    }
    return inputs.warning("Use a smaller stride.");
  }

  /** For so long the row was as logged, while another was kept. */
  void add(double[] logged, double[] kept, double time) {
    total += time;
    for (int k = 0; k < columns.length; k++) {
      if (Math.abs(logged[columns[k]] - kept[columns[k]]) > limits[k]) {
        hidden += time;
        return;
      }
    }
  }

  Optional<Diagnostic> warning(String remedy) {
    return hidden <= TOLERATED * total
        ? Optional.empty()
        : Optional.of(
            Code.STRIDE_HIDES_INPUTS.of(
                Text.format(
                    "%s: for %.0f%% of the time an input is over half its standard deviation from"
                        + " the value kept for that step. Its effect counts as noise, so answers"
                        + " for other inputs, and their intervals, can be far off.",
                    file, 100 * hidden / total),
                remedy));
  }
}
