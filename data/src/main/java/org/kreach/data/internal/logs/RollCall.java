package org.kreach.data.internal.logs;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.data.internal.rows.Request;
import org.kreach.data.internal.rows.Table;

/**
 * Finds the episodes that the logger began, while every row is still there.
 *
 * <p>Doubt is settled in two ways, neither of which can raise a success rate. Rows that may go on
 * with an earlier episode begin none, whatever becomes of them. Rows that may be what is left of a
 * lost episode begin one whose start is unknown.
 */
final class RollCall {
  /** An angle and the same one a period later differ by at most this share of it, in rounding. */
  private static final double ROUNDING = 1e-9;

  /** The rows of an episode, or those before it first gave way to another. */
  record Begun(int first, int end, boolean hasFirstRow) {}

  /** How a file ends: in the episode of this label, at this time. */
  record Tail(String label, double time) {}

  private enum Role {
    BEGINS,
    BEGINS_LATE,
    GOES_ON,
    RESUMES
  }

  private final Table table;
  private final LogKeys keys;
  private final Matrix states;
  private final Matrix next;
  private final double[] periods;

  /** The places at which a header, or an array, begins a section of the file. */
  private final int[] headers;

  /** Each row's time, or else its clock, or else NaN. */
  private final double[] times;

  // For each label, its latest row so far and its earliest time.
  private final int[] lastRows;
  private final double[] earliest;

  // In the episode at hand, when each column of the state was last read, and the flagged row.
  private final double[] latest;
  private int flagged = -1;

  private final List<Begun> begun = new ArrayList<>();
  private int previous = -1;

  /**
   * Puts the rows in order and counts.
   *
   * @param periods of the state's columns, if rows are whole transitions
   * @param before how the file before this one ended
   */
  RollCall(Table read, LogKeys keys, double[] periods, @Nullable Tail before) {
    headers =
        read.starts().stream()
            .filter(row -> row < read.rows())
            .map(i -> read.places()[i])
            .toArray();
    table = RowOrder.of(read, keys);
    this.keys = keys;
    this.periods = periods;
    states = table.group(Request.Role.STATE);
    next = table.group(Request.Role.NEXT);
    if (table.isTimed() || keys.clock() == null) {
      times = Vectors.of(table.rows(), row -> table.isTimed() ? table.time(row) : Double.NaN);
    } else {
      Matrix inputs = table.group(Request.Role.INPUT);
      times = inputs.column(inputs.cols - 1);
    }
    lastRows = new int[Arrays.stream(table.labels()).max().orElse(0) + 1];
    Arrays.fill(lastRows, -1);
    earliest = Vectors.filled(lastRows.length, Double.NaN);
    latest = Vectors.filled(states.cols, Double.NaN);
    call(before);
  }

  /** The rows in the order in which they were counted. */
  Table table() {
    return table;
  }

  List<Begun> begun() {
    return begun;
  }

  /** Null if no episode can go on in another file. */
  @Nullable Tail tail() {
    return previous < 0 || keys.episode() == null || table.isSet(Request.Role.DONE, previous)
        ? null
        : new Tail(label(previous), times[previous]);
  }

  private void call(@Nullable Tail before) {
    int first = 0;
    Role open = Role.RESUMES;
    for (int row = 0; row < table.rows(); row++) {
      if (table.labels()[row] == Table.NO_LABEL) {
        continue;
      }
      Role role;
      if (previous >= 0) {
        role = role(row);
      } else {
        role = before != null && runsOn(before, row) ? Role.RESUMES : Role.BEGINS;
      }
      if (role != Role.GOES_ON) {
        close(first, open, row);
        open = role == Role.BEGINS && row > previous + 1 ? Role.BEGINS_LATE : role;
        first = row;
        flagged = -1;
        Arrays.fill(latest, Double.NaN);
      }
      note(row);
    }
    close(first, open, table.rows());
  }

  /** Ends an episode. Each row without a label between it and the next may be all of another. */
  private void close(int first, Role role, int following) {
    if (role != Role.RESUMES) {
      begun.add(new Begun(first, previous + 1, role == Role.BEGINS));
    }
    IntStream.range(previous + 1, following).forEach(i -> begun.add(new Begun(i, i + 1, false)));
  }

  private void note(int row) {
    int label = table.labels()[row];
    previous = row;
    lastRows[label] = row;
    if (Double.isNaN(earliest[label]) || times[row] < earliest[label]) {
      earliest[label] = times[row];
    }
    for (int j = 0; j < latest.length; j++) {
      latest[j] = reads(row, j) ? times[row] : latest[j];
    }
    // An episode with a label may log on after it failed, until it is done.
    if (keys.episode() == null ? table.isFlagged(row) : table.isSet(Request.Role.DONE, row)) {
      flagged = row;
    }
  }

  private Role role(int row) {
    int label = table.labels()[row];
    boolean restarts = times[row] <= earliest[label];
    if (label != table.labels()[previous]) {
      int last = lastRows[label];
      return last < 0
              || restarts
              || section(last) != section(row)
              || table.isSet(Request.Role.DONE, last)
          ? Role.BEGINS
          : Role.RESUMES;
    }
    // Channels that were merged may each add a row for the moment of the flag.
    if (flagged >= 0
        && (keys.resampling() == null
            || times[row] != times[flagged]
            || restarts
            || repeats(row))) {
      return Role.BEGINS;
    }
    if (section(row) != section(previous)) {
      Tail tail = tail();
      return tail != null && runsOn(tail, row) ? Role.GOES_ON : Role.BEGINS;
    }
    if (keys.episode() != null) {
      return Role.GOES_ON;
    }
    if (!keys.next().isEmpty()) {
      return keys.done() != null || !next.isFinite(previous) || chains(row)
          ? Role.GOES_ON
          : Role.BEGINS;
    }
    if (restarts && repeats(row)) {
      return Role.BEGINS;
    }
    return goesBack(row) ? Role.BEGINS_LATE : Role.GOES_ON;
  }

  /**
   * Whether an episode goes on past a header or into a new file. Without a time, a label that never
   * changes tells nothing.
   */
  private boolean runsOn(Tail tail, int row) {
    return tail.label().equals(label(row))
        && (Double.isNaN(tail.time()) || Double.isNaN(times[row])
            ? lastRows.length > 1
            : times[row] > tail.time());
  }

  private String label(int row) {
    return table.labelNames().get(table.labels()[row]);
  }

  private int section(int row) {
    int found = Arrays.binarySearch(headers, table.places()[row]);
    return found < 0 ? -found - 1 : found + 1;
  }

  /** Whether a row is meant to read a column. On an uneven clock it may fill only its own. */
  private boolean reads(int row, int column) {
    return !Double.isNaN(times[row])
        && (keys.resampling() == null || !Double.isNaN(states.get(row, column)));
  }

  private boolean repeats(int row) {
    return IntStream.range(0, latest.length)
        .anyMatch(j -> reads(row, j) && times[row] <= latest[j]);
  }

  private boolean goesBack(int row) {
    for (int j = 0; j < latest.length; j++) {
      if (reads(row, j) && times[row] < latest[j]) {
        return true;
      }
    }
    return false;
  }

  /** Whether a row's state is the successor in the row before. */
  private boolean chains(int row) {
    for (int j = 0; j < Math.min(states.cols, next.cols); j++) {
      double gap = states.get(row, j) - next.get(previous, j);
      if (!(Math.abs(periods[j] > 0 ? Math.IEEEremainder(gap, periods[j]) : gap)
          <= ROUNDING * periods[j])) {
        return false;
      }
    }
    return true;
  }
}
