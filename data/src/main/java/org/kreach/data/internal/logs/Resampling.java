package org.kreach.data.internal.logs;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.kreach.core.Diagnostic;
import org.kreach.core.internal.diagnostics.Code;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.core.internal.text.Require;
import org.kreach.core.internal.text.Text;
import org.kreach.data.internal.cells.TimeColumn;
import org.kreach.data.internal.rows.Request;
import org.kreach.data.internal.rows.Table;

/**
 * Puts rows on an even clock, on which each column holds its last value.
 *
 * @param hold the longest that a value holds; null for a few of its column's usual intervals
 */
public record Resampling(double step, @Nullable Double hold) {
  /** A value is held over two missed readings. After that it counts as missing. */
  private static final double HELD_INTERVALS = 3;

  /** The share of a step by which a time may be late through rounding alone. */
  private static final double ROUNDING = 1e-6;

  /** A step that repeats each reading of the state more often than this is in the wrong unit. */
  private static final double MOST_REPEATS = 1000;

  private static final String LONGER =
      "set a longer step; it counts in the time column's own unit, and for dates in seconds";

  public Resampling {
    Require.positive("resample", step);
    Require.that(hold == null || hold > 0, "hold must be positive, not %s", hold);
  }

  /** Values are meant to stand still where the user has said how long they hold. */
  boolean explains(Diagnostic fault) {
    return hold != null && fault.code().equals(Code.FROZEN_VALUES.id());
  }

  Table apply(Table table) {
    List<int[]> runs = runs(table);
    double[] holds =
        Vectors.of(table.values().cols - 1, j -> hold != null ? hold : usualHold(table, runs, j));
    // Every row needs the first column of the state, which so bounds their number.
    double ticks =
        runs.stream()
            .mapToDouble(
                run ->
                    2
                        + IntStream.range(1, run.length)
                            .mapToDouble(
                                i ->
                                    Math.min(
                                            table.time(run[i]) - table.time(run[i - 1]),
                                            holds[0] + step)
                                        / step)
                            .sum())
            .sum();
    Require.memory(
        "resampling to steps of " + Text.number(step), 48 * ticks * (holds.length + 2), LONGER);
    Clock clock = new Clock(table, holds);
    runs.forEach(clock::run);
    return clock.table();
  }

  /**
   * The rows of each run in order of time. Channels may lag one another, but none goes back in time
   * within a run.
   */
  private static List<int[]> runs(Table table) {
    List<int[]> runs = new ArrayList<>();
    double[] latest = Vectors.filled(table.values().cols - 1, Double.NEGATIVE_INFINITY);
    int from = 0;
    double flagged = Double.POSITIVE_INFINITY;
    for (int row = 0; row <= table.rows(); row++) {
      int at = row;
      if (row == table.rows()
          || (row > from
              && (table.starts().get(row)
                  || table.time(row) > flagged
                  || IntStream.range(0, latest.length)
                      .anyMatch(j -> has(table, at, j) && table.time(at) < latest[j])))) {
        runs.add(
            IntStream.range(from, row)
                .boxed()
                .sorted(Comparator.comparingDouble(table::time))
                .mapToInt(i -> i)
                .toArray());
        from = row;
        flagged = Double.POSITIVE_INFINITY;
        Arrays.fill(latest, Double.NEGATIVE_INFINITY);
      }
      if (row < table.rows()) {
        Arrays.setAll(latest, j -> has(table, at, j) ? table.time(at) : latest[j]);
        flagged = table.isFlagged(row) ? table.time(row) : flagged;
      }
    }
    return runs;
  }

  private static boolean has(Table table, int row, int column) {
    return !Double.isNaN(table.values().get(row, column));
  }

  private double usualHold(Table table, List<int[]> runs, int column) {
    double usual =
        TimeColumn.usual(
                runs.stream()
                    .flatMapToDouble(
                        run -> {
                          double[] times =
                              Arrays.stream(run)
                                  .filter(row -> has(table, row, column))
                                  .mapToDouble(table::time)
                                  .toArray();
                          return IntStream.range(1, times.length)
                              .mapToDouble(i -> times[i] - times[i - 1]);
                        }))
            .orElse(step);
    Require.that(
        usual <= MOST_REPEATS * step || table.heading().roles().get(column) != Request.Role.STATE,
        "resample: '%s' is logged about every %s, so steps of %s would only repeat it; %s",
        table.heading().columns().get(column),
        Text.number(usual),
        Text.number(step),
        LONGER);
    return Math.max(step, HELD_INTERVALS * usual);
  }

  /** Gathers the ticks at which every column has a value. */
  private final class Clock {
    private final Table source;
    private final double[] holds;
    private final List<Request.Role> roles;
    private final HiddenInputs hidden;
    private final DoubleStream.Builder values = DoubleStream.builder();
    private final IntStream.Builder origins = IntStream.builder();
    private final BitSet starts = new BitSet();
    private final BitSet breaks = new BitSet();
    private int count;
    private int silences;
    private String firstSilence = "";
    private int lacking;

    Clock(Table source, double[] holds) {
      this.source = source;
      this.holds = holds;
      roles = source.heading().roles();
      hidden = new HiddenInputs(source);
    }

    void run(int[] rows) {
      double start = source.time(rows[0]);
      double end = source.time(rows[rows.length - 1]);
      double slack = ROUNDING * step + 4 * Math.ulp(Math.max(Math.abs(start), Math.abs(end)));
      Require.that(
          slack < step / 2, "resample: a step of %s is finer than these times can tell", step);
      boolean done = Arrays.stream(rows).anyMatch(row -> source.isSet(Request.Role.DONE, row));
      boolean failed = Arrays.stream(rows).anyMatch(row -> source.isSet(Request.Role.FAILED, row));
      // The state in which an episode ended counts, even if it came between two ticks.
      long last =
          (long)
              (done
                  ? Math.ceil((end - start - slack) / step)
                  : Math.floor((end - start + slack) / step));
      double[] held = new double[holds.length];
      double[] since = Vectors.filled(holds.length, Double.NEGATIVE_INFINITY);
      starts.set(count);
      breaks.set(count);
      int first = count;
      int next = 0;
      for (long tick = 0; tick <= last; tick++) {
        double now = start + tick * step;
        double[] kept = held.clone();
        // No step leads to this tick after a break.
        double from = breaks.get(count) ? now : now - step;
        for (; next < rows.length && source.time(rows[next]) <= now + slack; next++) {
          double until = Math.max(from, source.time(rows[next]));
          hidden.add(held, kept, until - from);
          from = until;
          for (int j = 0; j < held.length; j++) {
            if (has(source, rows[next], j)) {
              held[j] = source.values().get(rows[next], j);
              since[j] = source.time(rows[next]);
            }
          }
        }
        hidden.add(held, kept, Math.max(0, now - from));
        int stale =
            IntStream.range(0, held.length)
                .filter(
                    j ->
                        !isFlag(j)
                            && !(Double.isFinite(since[j]) && now - since[j] <= holds[j] + slack))
                .findFirst()
                .orElse(-1);
        if (stale < 0) {
          for (int j = 0; j < held.length; j++) {
            values.add(
                !isFlag(j)
                    ? held[j]
                    : tick == last && (roles.get(j) == Request.Role.DONE ? done : failed) ? 1 : 0);
          }
          values.add(now);
          origins.add(rows[next - 1]);
          count++;
        } else {
          lacking = stale;
          if (!breaks.get(count)) {
            noteSilence(rows[next - 1]);
          }
          breaks.set(count);
          tick =
              next == rows.length
                  ? last
                  : Math.max(tick, (long) ((source.time(rows[next]) - start) / step) - 1);
        }
      }
      if (count == first) {
        noteSilence(rows[0]);
      }
    }

    private boolean isFlag(int column) {
      return roles.get(column).compareTo(Request.Role.DONE) >= 0;
    }

    private void noteSilence(int row) {
      if (silences++ == 0) {
        firstSilence =
            Text.format(
                "'%s' after %s %d, for over %s",
                source.heading().columns().get(lacking),
                source.unit(),
                source.places()[row],
                Text.number(holds[lacking]));
      }
    }

    Table table() {
      Require.that(
          count > 0,
          "resample: column '%s' never has a value while the others do",
          source.heading().columns().get(lacking));
      if (silences > 0) {
        source
            .diagnostics()
            .add(
                Code.SILENT_COLUMN.of(
                    Text.format(
                        "%s: a column falls silent %d time(s), first %s. No transition spans a"
                            + " silence.",
                        source.heading().file(), silences, firstSilence),
                    "If values are logged only when they change, set a longer 'hold'."));
      }
      hidden.warning("Resample to a shorter step.").ifPresent(source.diagnostics()::add);
      int[] rows = origins.build().toArray();
      return new Table(
          source.heading(),
          new Matrix(count, holds.length + 1, values.build().toArray()),
          Vectors.select(source.places(), rows),
          Vectors.select(source.labels(), rows),
          source.labelNames(),
          starts,
          breaks,
          source.faults(),
          source.diagnostics());
    }
  }
}
