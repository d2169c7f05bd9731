package org.kreach.experiments.data;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.kreach.core.Diagnostic;
import org.kreach.core.Transitions;
import org.kreach.core.internal.diagnostics.Code;
import org.kreach.core.internal.linear.ColumnStats;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.core.internal.text.Require;
import org.kreach.core.internal.text.Text;

/**
 * Turns files into transitions. Without {@code next} the rows are a trajectory, and no transition
 * spans the end of a file or episode, a dropped row, or a jump in time.
 *
 * @param lagged the columns whose last {@code lags} values join the state; null for the state's
 */
public record LogReader(
    List<String> state,
    List<String> input,
    List<String> next,
    @Nullable String episode,
    @Nullable String time,
    int stride,
    int lags,
    @Nullable List<String> lagged,
    ReadOptions options) {
  /** An input has moved once it is this many of its deviations from the value kept. */
  private static final double MOVED = 0.5;

  /** The share of rows that a set point changed now and then spoils. */
  private static final double TOLERATED_MOVES = 0.15;

  public LogReader {
    Require.that(!state.isEmpty(), "state must name at least one column");
    Require.atLeast("stride", stride, 1);
    Require.that(lags >= 0 && lags <= 100, "lags must be between 0 and 100, not %d", lags);
    Require.that(
        next.isEmpty() || (lags == 0 && time == null),
        "lags and time apply to a trajectory; leave out next");
    Require.that(lagged == null || lags > 0, "lagged needs lags of 1 or more");
    Set<String> seen = new HashSet<>();
    Stream.of(state, input, next)
        .flatMap(List::stream)
        .forEach(name -> Require.that(seen.add(name), "column '%s' is named twice", name));
  }

  public Dataset read(List<Path> files) {
    Require.that(!files.isEmpty(), "file must name at least one file");
    Request request =
        new Request(
            List.of(state, input, next, lags == 0 ? List.of() : lagged == null ? state : lagged),
            episode,
            time,
            false);
    List<Diagnostic> diagnostics = new ArrayList<>();
    List<List<Matrix>> parts = new ArrayList<>();
    List<List<String>> names = List.of();
    for (Path file : files) {
      Table table = Tables.read(file, request, options);
      diagnostics.addAll(table.diagnostics());
      List<List<String>> first = names.isEmpty() ? table.names() : names;
      Require.that(
          IntStream.range(0, 4).allMatch(g -> first.get(g).size() == table.names().get(g).size()),
          "%s has other numbers of columns than %s",
          file,
          files.get(0));
      names = first;
      if (time != null) {
        TimeSteps.check(file, table, diagnostics);
      }
      parts.add(transitions(table));
      unseenInputs(file, table).ifPresent(diagnostics::add);
    }
    List<Matrix> all =
        IntStream.range(0, 3)
            .mapToObj(
                i ->
                    parts.size() == 1
                        ? parts.get(0).get(i)
                        : Matrix.stack(parts.stream().map(part -> part.get(i)).toList()))
            .toList();
    Require.that(
        all.get(0).rows > 0,
        "there are no transitions: no episode has %d rows in a row. %s",
        stride * (lags + 1L) + 1,
        String.join(" ", Code.texts(diagnostics)));
    List<String> stateNames = new ArrayList<>(names.get(0));
    for (int lag = 1; lag <= lags; lag++) {
      for (String name : names.get(3)) {
        stateNames.add(name + "[-" + lag + "]");
      }
    }
    return new Dataset(
        Transitions.of(all.get(0), all.get(1), all.get(2)), stateNames, names.get(1), diagnostics);
  }

  /** A stride that is longer than the inputs are held hides most of what drove each step. */
  private Optional<Diagnostic> unseenInputs(Path file, Table table) {
    if (stride == 1 || !next.isEmpty()) {
      return Optional.empty();
    }
    Matrix inputs = group(table, 1);
    double[] spread = ColumnStats.of(inputs).deviation();
    int changed =
        Vectors.where(
                inputs.rows,
                i ->
                    IntStream.range(0, inputs.cols)
                        .anyMatch(
                            j ->
                                Math.abs(inputs.get(i, j) - inputs.get(i - i % stride, j))
                                    > MOVED * spread[j]))
            .length;
    return changed <= TOLERATED_MOVES * inputs.rows
        ? Optional.empty()
        : Optional.of(
            Code.STRIDE_HIDES_INPUTS.of(
                Text.format(
                    "%s: in %d%% of the rows an input has moved since the last row kept by the"
                        + " stride. Its effect counts as noise.",
                    file, 100L * changed / inputs.rows),
                "Use a smaller stride."));
  }

  /** The states, inputs and next states of one table. */
  private List<Matrix> transitions(Table table) {
    Matrix values = table.values();
    if (!next.isEmpty()) {
      Require.size("next", table.names().get(2).size(), table.names().get(0).size());
      int[] rows = Vectors.where(values.rows, i -> i % stride == 0);
      return IntStream.range(0, 3).mapToObj(g -> group(table, g).keep(rows)).toList();
    }
    IntStream.Builder found = IntStream.builder();
    for (int from = 0; from < values.rows; ) {
      int stop = table.breaks().nextSetBit(from + 1);
      int to = stop < 0 ? values.rows : stop;
      for (long row = from + (long) lags * stride; row + stride < to; row += stride) {
        found.add((int) row);
      }
      from = to;
    }
    int[] rows = found.build().toArray();
    return List.of(
        states(table, rows, 0), group(table, 1).select(rows), states(table, rows, stride));
  }

  private Matrix states(Table table, int[] rows, int ahead) {
    Matrix states = group(table, 0).select(Arrays.stream(rows).map(row -> row + ahead).toArray());
    for (int lag = 1; lag <= lags; lag++) {
      int offset = ahead - lag * stride;
      states =
          states.beside(
              group(table, 3).select(Arrays.stream(rows).map(row -> row + offset).toArray()));
    }
    return states;
  }

  private static Matrix group(Table table, int group) {
    int from = table.names().subList(0, group).stream().mapToInt(List::size).sum();
    return table
        .values()
        .columns(IntStream.range(from, from + table.names().get(group).size()).toArray());
  }
}
