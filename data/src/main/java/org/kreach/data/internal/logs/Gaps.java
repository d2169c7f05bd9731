package org.kreach.data.internal.logs;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.kreach.core.internal.diagnostics.Code;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.core.internal.text.Text;
import org.kreach.data.internal.cells.ReadOptions;
import org.kreach.data.internal.rows.Faults;
import org.kreach.data.internal.rows.Request;
import org.kreach.data.internal.rows.Table;
import org.kreach.io.internal.files.BadInput;

/** Refuses or drops the rows that lack a value which is needed. */
final class Gaps {
  /** Which rows need their input. */
  enum Inputs {
    ALL,
    BUT_LAST,
    BUT_FIRST,
    NONE
  }

  private final Table table;
  private final Inputs inputs;
  private final List<Request.Role> roles;

  private Gaps(Table table, Inputs inputs) {
    this.table = table;
    this.inputs = inputs;
    roles = table.heading().roles();
  }

  /** For rows that each get an answer, so that none may be left out. */
  static Table refuseAll(Table table) {
    Gaps gaps = new Gaps(table, Inputs.ALL);
    Table kept = table.keep(row -> !gaps.isCommented(row));
    Gaps rest = new Gaps(kept, Inputs.ALL);
    int[] bad = Vectors.where(kept.rows(), rest::isIncomplete);
    if (bad.length > 0) {
      throw rest.refusal(bad, "mend it, or delete the row");
    }
    if (kept.rows() == 0) {
      throw new BadInput(table.heading().file() + ": there are no rows of numbers");
    }
    return kept;
  }

  /** The complete rows, with a break wherever one was left out. */
  static Table remove(Table table, Inputs inputs, ReadOptions.Missing missing) {
    Gaps gaps = new Gaps(table, inputs);
    return gaps.without(gaps::isIncomplete, missing);
  }

  /** The same for rows that will be resampled, which need only their time and their episode. */
  static Table removeUnreadable(Table table, ReadOptions.Missing missing) {
    return new Gaps(table, Inputs.NONE)
        .without(
            row ->
                table.labels()[row] == Table.NO_LABEL
                    || Double.isNaN(table.time(row))
                    || table.faults().is(Faults.Kind.GARBLED, table.places()[row]),
            missing);
  }

  private Table without(IntPredicate isBad, ReadOptions.Missing missing) {
    int[] bad = Vectors.where(table.rows(), isBad);
    if (bad.length == 0) {
      return table;
    }
    BitSet lost = new BitSet();
    Arrays.stream(bad).forEach(lost::set);
    int[] unmeant = Arrays.stream(bad).filter(row -> !isCommented(row)).toArray();
    boolean somethingLeft =
        IntStream.range(0, table.rows())
            .anyMatch(
                row ->
                    !lost.get(row)
                        && (inputs == Inputs.ALL
                            || inputs == Inputs.NONE
                            || (row > 0 && !lost.get(row - 1) && !table.starts().get(row))));
    if (!somethingLeft) {
      throw refusal(bad, hopeless(bad.length));
    }
    if (missing == ReadOptions.Missing.REFUSE && unmeant.length > 0) {
      throw refusal(
          unmeant,
          "mend it, or for samples set 'missing: drop' to leave such rows out"
              + (2 * bad.length > table.rows() && isSparse()
                  ? "; most rows are like it, so 'resample' may serve better"
                  : ""));
    }
    table
        .diagnostics()
        .add(
            Code.DROPPED_ROWS.of(
                Text.format(
                    "%s: dropped %d of %d rows for a missing or unreadable cell, the first at %s.",
                    table.heading().file(), bad.length, table.rows(), first(bad))));
    table.breaks().or(lost);
    return table.keep(row -> !lost.get(row));
  }

  /** What may help where dropping rows would leave nothing. */
  private String hopeless(int count) {
    String extent =
        count == table.rows() ? "no row is complete" : "no two rows in a row are complete";
    if (isSparse()) {
      return extent
          + "; if each row fills only its own columns, "
          + (table.isTimed() ? "" : "name the column of 'time' and ")
          + "set 'resample' to the length of a step";
    }
    return extent + ", so check that this is the column you mean, and how the file was saved";
  }

  /**
   * Whether every column has values somewhere, as when channels with their own clocks were merged
   * into one table.
   */
  private boolean isSparse() {
    return inputs != Inputs.ALL
        && IntStream.range(0, table.values().cols)
            .allMatch(j -> Arrays.stream(table.values().column(j)).anyMatch(Double::isFinite))
        && Arrays.stream(table.places())
            .noneMatch(place -> table.faults().is(Faults.Kind.GARBLED, place));
  }

  private boolean isCommented(int row) {
    return table.faults().is(Faults.Kind.COMMENTED, table.places()[row]);
  }

  private boolean isIncomplete(int row) {
    return table.labels()[row] == Table.NO_LABEL || firstMissing(row) >= 0;
  }

  private int firstMissing(int row) {
    for (int j = 0; j < table.values().cols; j++) {
      if (Double.isNaN(table.values().get(row, j))
          && (j >= roles.size() || !isExcused(roles.get(j), row))) {
        return j;
      }
    }
    return -1;
  }

  /** A step that failed needs no successor, and an input that never acts no value. */
  private boolean isExcused(Request.Role role, int row) {
    boolean failed = table.isSet(Request.Role.FAILED, row);
    if (role != Request.Role.INPUT) {
      return role == Request.Role.NEXT && failed;
    }
    return switch (inputs) {
      case ALL -> false;
      case NONE -> true;
      case BUT_LAST -> !failed && (table.isFlagged(row) || isBoundary(row + 1));
      case BUT_FIRST -> !failed && (isBoundary(row) || table.isFlagged(row - 1));
    };
  }

  private boolean isBoundary(int row) {
    return row == 0 || row == table.rows() || table.starts().get(row) || table.breaks().get(row);
  }

  private BadInput refusal(int[] rows, String remedy) {
    return new BadInput(table.heading().file() + ": " + first(rows) + "; " + remedy);
  }

  /** The place and the fault of the row that comes first in the file. */
  private String first(int[] rows) {
    int row =
        Arrays.stream(rows)
            .boxed()
            .min(Comparator.comparingInt(i -> table.places()[i]))
            .orElseThrow();
    int place = table.places()[row];
    Faults faults = table.faults();
    int column =
        IntStream.range(0, table.values().cols)
            .filter(
                j -> faults.is(Faults.Kind.GARBLED, place) && faults.reason(place, j).isPresent())
            .findFirst()
            .orElse(firstMissing(row));
    return table.unit()
        + " "
        + place
        + ", "
        + faults
            .reason(place, Faults.WHOLE_ROW)
            .orElseGet(
                () ->
                    column < 0 || table.labels()[row] == Table.NO_LABEL
                        ? "the row cannot be read"
                        : "column '"
                            + table.heading().columns().get(column)
                            + "': "
                            + faults.reason(place, column).orElse("the cell is empty"));
  }
}
