package org.kreach.data.internal.rows;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.kreach.core.Diagnostic;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;

/**
 * The rows of one file. A cell without a value is NaN.
 *
 * @param values the requested columns, followed by the time if there is one
 * @param places each row's line, or its position in an array
 * @param labels a number for each row's episode, which is the same if the episode resumes
 * @param labelNames what each of those numbers stands for, if a column names the episodes
 * @param starts the rows that begin an episode, whatever their label
 * @param breaks the rows that do not follow on from the row before
 */
public record Table(
    Heading heading,
    Matrix values,
    int[] places,
    int[] labels,
    List<String> labelNames,
    BitSet starts,
    BitSet breaks,
    Faults faults,
    List<Diagnostic> diagnostics) {
  /** The label of a row that does not tell its episode. */
  public static final int NO_LABEL = -1;

  /**
   * What a table is of.
   *
   * @param unit what a place counts: "line", "row" or "sample"
   * @param names of the columns in each requested group
   * @param others the names of the file's further columns
   */
  public record Heading(
      Path file,
      String unit,
      List<List<String>> names,
      @Nullable String time,
      List<String> others) {
    /** The role of each column but the time. */
    public List<Request.Role> roles() {
      return IntStream.range(0, names.size())
          .boxed()
          .flatMap(group -> names.get(group).stream().map(name -> Request.Role.values()[group]))
          .toList();
    }

    /** The name of each column, and then the time's. */
    public List<String> columns() {
      return Stream.concat(names.stream().flatMap(List::stream), Stream.ofNullable(time)).toList();
    }
  }

  public List<List<String>> names() {
    return heading.names;
  }

  public String unit() {
    return heading.unit;
  }

  public int rows() {
    return values.rows;
  }

  public boolean isTimed() {
    return heading.time != null;
  }

  public double time(int row) {
    return values.get(row, values.cols - 1);
  }

  /** The columns of one group. */
  public Matrix group(Request.Role role) {
    int from = offset(role);
    return values.columns(
        IntStream.range(from, from + names().get(role.ordinal()).size()).toArray());
  }

  /** Whether a row's {@code done} or {@code failed} column is there, and true. */
  public boolean isSet(Request.Role flag, int row) {
    return flag.ordinal() < names().size()
        && !names().get(flag.ordinal()).isEmpty()
        && Math.abs(values.get(row, offset(flag))) > 0;
  }

  /** Whether a flag ends the episode at this row. */
  public boolean isFlagged(int row) {
    return isSet(Request.Role.DONE, row) || isSet(Request.Role.FAILED, row);
  }

  private int offset(Request.Role role) {
    int offset = 0;
    for (int group = 0; group < role.ordinal(); group++) {
      offset += names().get(group).size();
    }
    return offset;
  }

  /** Some rows in some order, with starts and breaks that count in that order. */
  public Table select(int[] rows, BitSet newStarts, BitSet newBreaks) {
    return new Table(
        heading,
        values.select(rows),
        Vectors.select(places, rows),
        Vectors.select(labels, rows),
        labelNames,
        newStarts,
        newBreaks,
        faults,
        diagnostics);
  }

  /** The rows that pass a test. A start or a break at any other moves on to the next that does. */
  public Table keep(IntPredicate test) {
    int[] rows = Vectors.where(rows(), test);
    return rows.length == rows() ? this : select(rows, moved(starts, rows), moved(breaks, rows));
  }

  private static BitSet moved(BitSet marks, int[] rows) {
    BitSet moved = new BitSet();
    marks.stream()
        .map(row -> Arrays.binarySearch(rows, row))
        .forEach(at -> moved.set(at < 0 ? -at - 1 : at));
    return moved;
  }
}
