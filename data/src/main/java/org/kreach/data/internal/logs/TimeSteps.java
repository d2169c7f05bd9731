package org.kreach.data.internal.logs;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.kreach.core.Diagnostic;
import org.kreach.core.internal.diagnostics.Code;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.core.internal.text.Text;
import org.kreach.data.internal.cells.TimeColumn;
import org.kreach.data.internal.rows.Table;
import org.kreach.io.internal.files.BadInput;

/** Compares each step of a table's time column with the usual one. */
final class TimeSteps {
  private static final double UNEVEN = 0.1;
  private static final double JUMP = TimeColumn.JUMP;

  /** A clock may be too coarse for the rows if this share of its steps is off by a whole tick. */
  private static final double COARSE = 0.1;

  private TimeSteps() {}

  /** Reports uneven steps, and breaks the table wherever time jumps, stands still or goes back. */
  static void check(Table table) {
    Path file = table.heading().file();
    List<Diagnostic> diagnostics = table.diagnostics();
    double[] time = table.values().column(table.values().cols - 1);
    int[] rows =
        Vectors.where(time.length, i -> i > 0 && !table.breaks().get(i) && !table.isFlagged(i - 1));
    if (rows.length == 0) {
      return;
    }
    double[] steps = Vectors.of(rows.length, i -> time[rows[i]] - time[rows[i] - 1]);
    double usual = Vectors.quantile(steps, 0.5);
    if (usual <= 0) {
      throw new BadInput(
          Text.format(
              "%s: time mostly stands still or runs backward. If the rows are shuffled, sort them"
                  + " by time. If several runs share the table, name their column as 'episode'. %s",
              file, forCoarseClock(steps)));
    }
    int[] jumps = Vectors.where(steps.length, i -> steps[i] <= 0 || steps[i] > JUMP * usual);
    int[] uneven =
        Vectors.where(
            steps.length,
            i ->
                steps[i] > 0
                    && steps[i] <= JUMP * usual
                    && Math.abs(steps[i] - usual) > UNEVEN * usual);
    Arrays.stream(jumps).forEach(i -> table.breaks().set(rows[i]));
    if (jumps.length > 0) {
      diagnostics.add(
          Code.TIME_JUMP.of(
              Text.format(
                  "%s: time jumps %d time(s), first at row %d by %s against a usual step of %s. No"
                      + " transition spans a jump.",
                  file,
                  jumps.length,
                  table.places()[rows[jumps[0]]],
                  Text.number(steps[jumps[0]]),
                  Text.number(usual)),
              Arrays.stream(steps)
                          .filter(step -> step == 0 || Math.abs(step - 2 * usual) <= UNEVEN * usual)
                          .count()
                      > COARSE * steps.length
                  ? forCoarseClock(steps)
                  : ""));
    }
    if (uneven.length > 0) {
      diagnostics.add(
          Code.UNEVEN_TIME.of(
              Text.format(
                  "%s: %d of %d time steps are uneven, over 10%% off the usual %s, first at row %d."
                      + " They count as ordinary steps, and so as noise.",
                  file,
                  uneven.length,
                  steps.length,
                  Text.number(usual),
                  table.places()[rows[uneven[0]]]),
              "To put them on an even clock, set 'resample'."));
    }
  }

  private static String forCoarseClock(double[] steps) {
    return "If the clock is coarser than the rows, leave out 'time', so that each row is a step"
        + TimeColumn.usual(Arrays.stream(steps)).stream()
            .mapToObj(
                tick ->
                    "; or set 'resample: "
                        + Text.number(tick)
                        + "', which keeps one row for each tick.")
            .findFirst()
            .orElse(".");
  }
}
