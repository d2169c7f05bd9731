package org.kreach.data.internal.logs;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.kreach.core.History;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.core.internal.logs.Episodes;
import org.kreach.core.internal.text.Require;
import org.kreach.data.internal.rows.Request;
import org.kreach.data.internal.rows.Table;

/** The rows of a table as runs of states. No run spans a break, or goes on after a flag. */
final class Trajectories {
  private final Table table;
  private final LogKeys keys;
  private final Matrix states;
  private final Matrix inputs;
  private final Matrix lagged;

  /** Each row's time, if there is a clock or a cycle; otherwise it has no column. */
  private final Matrix clock;

  /**
   * Transitions, each with the row at which it begins.
   *
   * @param firsts the transitions that begin a run
   */
  record Steps(int[] rows, Matrix states, Matrix inputs, Matrix next, Matrix clock, int[] firsts) {}

  Trajectories(Table table, LogKeys keys) {
    this.table = table;
    this.keys = keys;
    states = table.group(Request.Role.STATE);
    Matrix read = table.group(Request.Role.INPUT);
    inputs = read.leading(read.cols - (keys.clock() == null ? 0 : 1));

    lagged = table.group(Request.Role.LAGGED);
    for (int row = 0; row < states.rows; row++) {
      if (table.isFlagged(row)) {
        table.starts().set(row + 1);
        table.breaks().set(row + 1);
      }
    }
    clock =
        keys.cycles().length == 0
            ? read.columns(IntStream.range(inputs.cols, read.cols).toArray())
            : Matrix.column(Vectors.of(states.rows, this::time));
  }

  private double time(int row) {
    return table.isTimed()
        ? table.time(row)
        : table.places()[row] - table.places()[Math.max(0, table.starts().previousSetBit(row))];
  }

  Steps steps() {
    int stride = keys.stride();
    if (!keys.next().isEmpty()) {
      Matrix next = table.group(Request.Role.NEXT);
      Require.size("next", next.cols, states.cols);
      int[] rows = Vectors.where(states.rows, i -> i % stride == 0);
      return steps(rows, next.select(rows), i -> table.isSet(Request.Role.FAILED, rows[i]));
    }
    IntStream.Builder found = IntStream.builder();
    BitSet failures = new BitSet();
    for (int from = 0; from < states.rows; from = end(from)) {
      int to = end(from);
      for (long row = from + (long) keys.lags() * stride; row < to; row += stride) {
        if (row + stride < to || table.isSet(Request.Role.FAILED, to - 1)) {
          found.add((int) row);
          failures.set((int) row, row + stride >= to);
        }
      }
    }
    int[] rows = found.build().toArray();
    return steps(
        rows,
        statesAt(Arrays.stream(rows).map(row -> failures.get(row) ? row : row + stride).toArray()),
        i -> failures.get(rows[i]));
  }

  private Steps steps(int[] rows, Matrix next, IntPredicate failed) {
    Arrays.stream(Vectors.where(rows.length, failed))
        .forEach(i -> next.put(i, Matrix.row(Vectors.filled(next.cols, Double.NaN))));
    // The input of a step that failed before its row was written is lost; the last one stands in.
    int[] applied =
        Arrays.stream(rows)
            .map(row -> keys.sameRow() && !table.isSet(Request.Role.FAILED, row) ? row + 1 : row)
            .toArray();
    return new Steps(
        rows,
        statesAt(rows),
        inputs.select(applied),
        next,
        clock.select(rows),
        Vectors.where(
            rows.length,
            i -> i > 0 && (table.breaks().get(rows[i]) || rows[i] != rows[i - 1] + keys.stride())));
  }

  /** The row after the run that this one is in. */
  private int end(int row) {
    int stop = table.breaks().nextSetBit(row + 1);
    return stop < 0 ? states.rows : stop;
  }

  /** For each episode, the run that leads to its last row. */
  List<History> histories() {
    List<History> histories = new ArrayList<>();
    int stride = keys.stride();
    // Answers come in the order of the file, however its rows were turned round.
    List<Integer> lasts =
        IntStream.range(0, states.rows)
            .filter(row -> row + 1 == states.rows || table.starts().get(row + 1))
            .boxed()
            .sorted(
                Comparator.comparingInt(
                    row ->
                        Math.min(
                            table.places()[row],
                            table.places()[Math.max(0, table.starts().previousSetBit(row))])))
            .toList();
    for (int last : lasts) {
      int steps = (last - Math.max(0, table.breaks().previousSetBit(last))) / stride - keys.lags();
      Require.that(
          steps >= 0,
          "%s %d: the episode that ends here needs %d rows in a row for its lags",
          table.unit(),
          table.places()[last],
          (long) keys.lags() * stride + 1);
      int used = Math.min(steps, Episodes.LONGEST_PAST);
      int[] rows = IntStream.rangeClosed(0, used).map(k -> last - (used - k) * stride).toArray();
      int[] applied =
          Arrays.stream(rows).limit(used).map(row -> keys.sameRow() ? row + 1 : row).toArray();
      for (int row : applied) {
        Require.that(
            inputs.isFinite(row),
            "%s %d: an input is missing; only the one that has not acted yet may be",
            table.unit(),
            table.places()[row]);
      }
      History history = History.of(statesAt(rows), inputs.select(applied));
      Require.that(
          clock.isFinite(last), "%s %d: the clock is missing", table.unit(), table.places()[last]);
      histories.add(clock.cols == 0 ? history : history.at(clock.get(last, 0)));
    }
    return histories;
  }

  private Matrix statesAt(int[] rows) {
    Matrix all = states.select(rows);
    for (int lag = 1; lag <= keys.lags(); lag++) {
      int back = lag * keys.stride();
      all = all.beside(lagged.select(Arrays.stream(rows).map(row -> row - back).toArray()));
    }
    return all;
  }
}
