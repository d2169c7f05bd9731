package org.kreach.embedding.internal.diagnosis;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import org.kreach.core.Diagnostic;
import org.kreach.core.internal.diagnostics.Code;
import org.kreach.core.internal.linear.ColumnStats;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.core.internal.text.Text;

/** Values that the logger made up: error codes, and repeated or interpolated readings. */
final class LoggerFaults {
  /** A code lies further than this many central ranges (5% to 95%) from every ordinary value. */
  private static final double ISOLATED = 2;

  /** A value that is seen only once must be one of these to be called a code. */
  private static final Set<Double> WELL_KNOWN =
      Set.of(-127.0, 85.0, -99.0, -999.0, 999.0, -9999.0, 9999.0, -32768.0, 32767.0, 65535.0);

  /**
   * Repeats and interpolation by a logger are regular: this share of the runs have the usual
   * length, to within one.
   */
  private static final double REGULAR = 0.7;

  private LoggerFaults() {}

  /** Exact values, rare and far from all others. */
  static Optional<Diagnostic> errorCodes(Series series) {
    double low = series.level(0.05);
    double high = series.level(0.95);
    double[] far =
        Arrays.stream(series.to())
            .filter(
                value ->
                    value < low - ISOLATED * (high - low) || value > high + ISOLATED * (high - low))
            .toArray();
    Map<Double, Long> counts =
        Arrays.stream(far)
            .boxed()
            .collect(Collectors.groupingBy(value -> value, TreeMap::new, Collectors.counting()));
    List<Double> codes =
        counts.keySet().stream()
            .filter(value -> counts.getOrDefault(value, 0L) > 1 || WELL_KNOWN.contains(value))
            .toList();
    // A heavy tail in a rounded column repeats values too, but has many that it does not.
    if (codes.isEmpty()
        || high == low
        || counts.size() > 2 * codes.size() + 2
        || codes.size() > 4) {
      return Optional.empty();
    }
    int first = Vectors.where(series.size(), i -> codes.contains(series.to()[i]))[0];
    String listed = codes.stream().map(Text::exact).collect(Collectors.joining(", ", "[", "]"));
    return Optional.of(
        Code.ERROR_CODES.at(
            series.rows()[first],
            Text.format(
                "'%s' jumps to exactly %s, far from all its other values, as a logger's error codes"
                    + " do.",
                series.name(), listed),
            "If so, set 'missing-values: " + listed + "' and 'missing: drop'."));
  }

  /** Regular runs of equal values, away from the extremes of a reading that moves freely. */
  static Optional<Diagnostic> repeats(Series series) {
    if (!series.movesFreely()) {
      return Optional.empty();
    }
    ColumnStats range = ColumnStats.of(Matrix.column(series.to()));
    List<int[]> rests = series.restsBetween(range.min()[0], range.max()[0]);
    OptionalInt usual = regularLength(rests, series.size() / 3);
    return usual.isEmpty()
        ? Optional.empty()
        : Optional.of(
            Code.REPEATED_VALUES.at(
                series.rows()[rests.get(0)[0]],
                Text.format(
                    "'%s' repeats each value for about %d rows, so it is logged faster than it is"
                        + " measured.",
                    series.name(), usual.getAsInt() + 1),
                "Set 'stride: " + (usual.getAsInt() + 1) + "'."));
  }

  /** Straight lines between regular corners, which no change of input explains. */
  static Optional<Diagnostic> interpolation(Series series, IntPredicate inputChanges) {
    double slack = Math.max(1e-9 * series.usualMove(0.5), 1.5 * series.resolution());
    IntPredicate straight =
        i -> series.follows()[i] && Math.abs(series.change(i) - series.change(i - 1)) <= slack;
    List<int[]> lines =
        series.usualMove(0.5) < 2 * slack
            ? List.of()
            : series.runs(i -> straight.test(i) && series.change(i) != 0);
    OptionalInt usual = regularLength(lines, series.size() / 3);
    if (usual.isEmpty()
        || 2 * lines.stream().filter(run -> inputChanges.test(series.rows()[run[0] - 1])).count()
            > lines.size()) {
      return Optional.empty();
    }
    return Optional.of(
        Code.INTERPOLATED_VALUES.at(
            series.rows()[lines.get(0)[0] - 1],
            Text.format(
                "'%s' runs in straight lines of about %d steps, so it seems to be interpolated,"
                    + " which hides its noise.",
                series.name(), usual.getAsInt() + 1),
            "Set 'stride: " + (usual.getAsInt() + 1) + "'."));
  }

  /** The length that most runs have, if they are many and cover at least so many steps. */
  private static OptionalInt regularLength(List<int[]> runs, int covered) {
    double[] lengths = runs.stream().mapToDouble(run -> run[1]).toArray();
    if (lengths.length < 8 || Vectors.sum(lengths) < covered) {
      return OptionalInt.empty();
    }
    double usual = Vectors.quantile(lengths, 0.5);
    return Arrays.stream(lengths)
                .filter(length -> Math.abs(length - usual) <= Math.min(1, usual - 1))
                .count()
            >= REGULAR * lengths.length
        ? OptionalInt.of((int) usual)
        : OptionalInt.empty();
  }
}
