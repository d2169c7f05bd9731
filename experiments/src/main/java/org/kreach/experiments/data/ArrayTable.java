package org.kreach.experiments.data;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.core.internal.text.Require;
import org.kreach.experiments.config.Suggestions;

/** Arrays as a table: {@code X} is all the columns of an array, and {@code X(2)} its second. */
record ArrayTable(
    Path file, List<ArrayFiles.Variable> variables, Request request, ReadOptions options) {
  private static final Pattern INDEXED = Pattern.compile("(.*)\\(([1-9]\\d{0,6})\\)");

  /** No state this small is mistaken for a sample count. */
  private static final int FEW = 32;

  private record Selection(ArrayFiles.Variable variable, int column) {
    static final int ALL = -1;
  }

  private record Column(String name, Matrix array, int index) {}

  Table read() {
    List<List<String>> groups =
        request.positional() && variables.size() == 1
            ? List.of(List.of(variables.get(0).name()))
            : request.groups();
    List<List<String>> asked = new ArrayList<>(groups);
    Stream.of(Stream.ofNullable(request.time()), Stream.ofNullable(request.episode()))
        .forEach(name -> asked.add(name.toList()));
    List<Matrix> arrays =
        asked.stream()
            .flatMap(List::stream)
            .map(name -> select(name).variable)
            .distinct()
            .map(v -> v.values().get())
            .toList();
    boolean byRows = layout(arrays) == ReadOptions.Layout.ROWS;
    Map<ArrayFiles.Variable, Matrix> oriented = new HashMap<>();
    List<List<Column>> columns =
        asked.stream()
            .map(
                group ->
                    group.stream()
                        .map(this::select)
                        .flatMap(
                            selection -> {
                              Matrix array =
                                  oriented.computeIfAbsent(
                                      selection.variable, v -> orient(v.values().get(), byRows));
                              String name = selection.variable.name();
                              Require.that(
                                  selection.column < array.cols,
                                  "'%s' has only %d columns",
                                  name,
                                  array.cols);
                              return (selection.column == Selection.ALL
                                      ? IntStream.range(0, array.cols)
                                      : IntStream.of(selection.column))
                                  .mapToObj(
                                      j ->
                                          new Column(
                                              name.isEmpty()
                                                  ? "column " + (j + 1)
                                                  : array.cols == 1
                                                      ? name
                                                      : name + "(" + (j + 1) + ")",
                                              array,
                                              j));
                            })
                        .toList())
            .toList();
    Require.that(
        columns.subList(groups.size(), columns.size()).stream()
            .allMatch(group -> group.size() <= 1),
        "time and episode must each be one column");
    List<List<String>> names =
        columns.subList(0, groups.size()).stream()
            .map(group -> group.stream().map(Column::name).toList())
            .toList();
    return rows(columns.stream().flatMap(List::stream).toList(), names)
        .build(
            variables.stream()
                .filter(v -> !oriented.containsKey(v))
                .map(ArrayFiles.Variable::name)
                .toList());
  }

  private Table.Builder rows(List<Column> columns, List<List<String>> names) {
    Require.that(!columns.isEmpty(), "the arrays are empty");
    int count = columns.get(0).array.rows;
    columns.forEach(
        column ->
            Require.that(
                column.array.rows == count,
                "'%s' has %d samples but '%s' has %d",
                column.name,
                column.array.rows,
                columns.get(0).name,
                count));
    Table.Builder table = new Table.Builder(file, "sample", names, request, options);
    int width = table.width();
    for (int i = 0; i < count; i++) {
      int sample = i;
      double[] row =
          Vectors.of(columns.size(), j -> columns.get(j).array.get(sample, columns.get(j).index));
      int bad =
          row.length > width && !Double.isFinite(row[width]) ? width : table.firstMissing(row);
      if (bad >= 0) {
        table.reject(
            i + 1,
            "column '"
                + columns.get(bad).name
                + "': "
                + row[bad]
                + (table.isCode(row[bad])
                    ? " is listed under missing-values"
                    : " is not a finite number"));
      } else {
        table.add(i + 1, row, request.episode() == null ? "" : String.valueOf(row[width]));
      }
    }
    return table;
  }

  private static Matrix orient(Matrix array, boolean byRows) {
    return array.rows == 1 || array.cols == 1
        ? Matrix.column(array.data)
        : byRows ? array : array.transpose();
  }

  private ReadOptions.Layout layout(List<Matrix> arrays) {
    if (options.layout() != null) {
      return options.layout();
    }
    List<Matrix> full = arrays.stream().filter(array -> array.rows > 1 && array.cols > 1).toList();
    if (full.isEmpty()) {
      return ReadOptions.Layout.ROWS;
    }
    Matrix first = full.get(0);
    boolean rowsAgree = arrays.stream().allMatch(array -> orient(array, true).rows == first.rows);
    boolean columnsAgree =
        arrays.stream()
            .allMatch(
                array ->
                    (array.rows == 1 || array.cols == 1 ? array.data.length : array.cols)
                        == first.cols);
    if (request.positional() && first.rows != first.cols) {
      return first.cols == request.numeric() ? ReadOptions.Layout.ROWS : ReadOptions.Layout.COLUMNS;
    } else if (rowsAgree != columnsAgree) {
      return rowsAgree ? ReadOptions.Layout.ROWS : ReadOptions.Layout.COLUMNS;
    }
    Require.that(
        Math.min(first.rows, first.cols) <= FEW && first.rows != first.cols,
        "an array of %d by %d may hold one sample per row or per column; set 'layout: rows' or"
            + " 'layout: columns'",
        first.rows,
        first.cols);
    return first.rows > first.cols ? ReadOptions.Layout.ROWS : ReadOptions.Layout.COLUMNS;
  }

  private Selection select(String name) {
    if (Request.isNumber(name) && variables.size() == 1) {
      return new Selection(variables.get(0), Integer.parseInt(name) - 1);
    }
    Matcher indexed = INDEXED.matcher(name);
    String base = indexed.matches() ? indexed.group(1) : name;
    ArrayFiles.Variable variable =
        Stream.concat(
                variables.stream().filter(v -> v.name().equals(base)),
                variables.stream().filter(v -> v.name().equalsIgnoreCase(base)))
            .findFirst()
            .orElseThrow(
                () ->
                    new IllegalArgumentException(
                        "no array is named '"
                            + base
                            + "'; "
                            + (variables.size() == 1 && variables.get(0).name().isEmpty()
                                ? "give the columns of a .npy file by number"
                                : Suggestions.forName(
                                    base,
                                    variables.stream().map(ArrayFiles.Variable::name).toList()))));
    return new Selection(
        variable, indexed.matches() ? Integer.parseInt(indexed.group(2)) - 1 : Selection.ALL);
  }
}
