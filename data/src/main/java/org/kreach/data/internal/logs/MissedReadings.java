package org.kreach.data.internal.logs;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.data.internal.cells.TimeColumn;
import org.kreach.data.internal.rows.Faults;
import org.kreach.data.internal.rows.Request;
import org.kreach.data.internal.rows.Table;

/**
 * Finds where a log on an uneven clock lacks a reading of the state. Resampling holds the last
 * value over it, which will do for a fit, but the reading may have been the one that showed a
 * failure.
 */
final class MissedReadings {
  /** A column comes with another if it fills over this share of the other's rows. */
  private static final double COMPANION_SHARE = 2.0 / 3;

  private final Table table;
  private final int columns;

  /** The usual interval of each column of the state, which come first. */
  private final double[] usual;

  /** For each column of the state or flag, those whose rows it is expected in. */
  private final int[][] companions;

  MissedReadings(Table table, List<RollCall.Begun> episodes) {
    this.table = table;
    List<Request.Role> roles = table.heading().roles();
    columns = roles.size();
    usual =
        Vectors.of(
            table.names().get(Request.Role.STATE.ordinal()).size(),
            j ->
                TimeColumn.usual(episodes.stream().flatMapToDouble(rows -> intervals(rows, j)))
                    .orElse(0));
    int[][] filled = new int[columns][];
    Arrays.setAll(filled, j -> Vectors.where(table.rows(), row -> has(row, j)));
    companions = new int[columns][];
    Arrays.setAll(
        companions,
        j ->
            j < usual.length || roles.get(j) == Request.Role.FAILED
                ? Vectors.where(columns, other -> comesWith(j, filled[other]))
                : new int[0]);
  }

  private boolean comesWith(int column, int[] rows) {
    int both = 0;
    for (int i = 0; i < rows.length; i++) {
      both += has(rows[i], column) ? 1 : 0;
    }
    return both > COMPANION_SHARE * rows.length;
  }

  private DoubleStream intervals(RollCall.Begun rows, int column) {
    double[] times =
        IntStream.range(rows.first(), rows.end())
            .filter(row -> has(row, column))
            .mapToDouble(table::time)
            .toArray();
    return IntStream.range(1, times.length).mapToDouble(i -> times[i] - times[i - 1]);
  }

  private boolean has(int row, int column) {
    return !Double.isNaN(table.values().get(row, column));
  }

  /**
   * The end of the first rows of an episode that can be read, and that resampling takes for one
   * run.
   */
  int orderlyEnd(RollCall.Begun rows) {
    double[] latest = Vectors.filled(columns, Double.NEGATIVE_INFINITY);
    double flagged = Double.POSITIVE_INFINITY;
    for (int row = rows.first(); row < rows.end(); row++) {
      if (table.labels()[row] == Table.NO_LABEL
          || (row > rows.first() && table.starts().get(row))
          || table.time(row) > flagged
          || Double.isNaN(table.time(row))
          || table.faults().is(Faults.Kind.GARBLED, table.places()[row])) {
        return row;
      }
      flagged = table.isFlagged(row) ? table.time(row) : flagged;
      for (int j = 0; j < columns; j++) {
        if (has(row, j)) {
          if (table.time(row) < latest[j]) {
            return row;
          }
          latest[j] = table.time(row);
        }
      }
    }
    return rows.end();
  }

  /**
   * The time from which a reading may be missing, or infinity.
   *
   * @param rows in order of time
   */
  double firstDoubt(int[] rows) {
    double doubt = Double.POSITIVE_INFINITY;
    double[] read = Vectors.filled(usual.length, table.time(rows[0]));
    for (int row : rows) {
      double now = table.time(row);
      doubt = isBlanked(row) ? Math.min(doubt, now) : doubt;
      for (int j = 0; j < usual.length; j++) {
        if (now - read[j] > TimeColumn.JUMP * usual[j]) {
          // The reading that was due may have come as early as others come late.
          doubt = Math.min(doubt, read[j] + (2 - TimeColumn.JUMP) * usual[j]);
        }
        read[j] = has(row, j) ? now : read[j];
      }
    }
    return doubt;
  }

  /** Whether a row has no value at all, or lacks one that comes with those it has. */
  private boolean isBlanked(int row) {
    boolean empty = true;
    for (int j = 0; j < columns; j++) {
      if (has(row, j)) {
        empty = false;
      } else if (Arrays.stream(companions[j]).anyMatch(other -> has(row, other))) {
        return true;
      }
    }
    return empty;
  }
}
