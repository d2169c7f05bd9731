package org.kreach.data.internal.arrays;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.kreach.core.Diagnostic;
import org.kreach.core.internal.diagnostics.Code;
import org.kreach.core.internal.text.Require;
import org.kreach.core.internal.text.Text;
import org.kreach.data.internal.cells.ReadOptions;
import org.kreach.data.internal.cells.ReadOptions.Layout;
import org.kreach.data.internal.records.Records;
import org.kreach.data.internal.rows.Faults;
import org.kreach.data.internal.rows.Request;
import org.kreach.data.internal.rows.Table;
import org.kreach.data.internal.rows.TableBuilder;

/** Arrays as a table: {@code X} is all the columns of an array, and {@code X(2)} its second. */
final class ArrayTable {
  private static final Pattern INDEXED = Pattern.compile("(.*)\\(([1-9]\\d{0,6})\\)");
  private static final int ALL = -1;

  /**
   * One column of an array, or all of them.
   *
   * @param mayBeShort whether it may lack the one input of an episode that never acts
   */
  private record Column(NamedArray array, int index, boolean mayBeShort) {}

  private final Path file;
  private final Item root;
  private final Records.Places places;
  private final Request request;
  private final ReadOptions options;
  private final NamedArray.Finder finder;
  private final Map<String, NamedArray> found = new LinkedHashMap<>();
  private final List<Diagnostic> diagnostics = new ArrayList<>();

  ArrayTable(Path file, Item root, Request request, ReadOptions options) {
    this.file = file;
    this.root = root;
    places = root instanceof Item.Group group ? group.places() : Item.Group.SAMPLES;
    this.request = request;
    this.options = options;
    finder = new NamedArray.Finder(root);
  }

  Table read() throws IOException {
    List<String> members =
        root instanceof Item.Group group ? List.copyOf(group.members().keySet()) : List.of("");
    List<List<String>> groups =
        request.positional() && members.size() == 1 ? List.of(members) : request.groups();
    List<List<String>> asked = new ArrayList<>(groups);
    asked.add(Stream.ofNullable(request.time()).toList());
    asked.add(Stream.ofNullable(request.episode()).toList());
    boolean trajectory =
        groups.size() > Request.Role.NEXT.ordinal()
            && groups.get(Request.Role.NEXT.ordinal()).isEmpty();
    List<List<Column>> selected = new ArrayList<>();
    for (List<String> group : asked) {
      List<Column> columns = new ArrayList<>();
      for (String name : group) {
        columns.add(
            select(name, members, trajectory && selected.size() == Request.Role.INPUT.ordinal()));
      }
      selected.add(columns);
    }
    List<Column> arrays = selected.stream().flatMap(List::stream).toList();
    Layout layout = layout(arrays);
    disagreement(arrays, layout)
        .ifPresent(
            problem -> {
              throw new IllegalArgumentException(problem);
            });
    List<List<Column>> columns =
        selected.stream()
            .map(group -> group.stream().flatMap(column -> spread(column, layout)).toList())
            .toList();
    Require.that(
        columns.stream().skip(groups.size()).allMatch(group -> group.size() <= 1),
        "time and episode must each be one column");
    TableBuilder table =
        new TableBuilder(
            new Table.Heading(
                file,
                places.unit(),
                columns.stream()
                    .limit(groups.size())
                    .map(group -> group.stream().map(column -> name(column, layout)).toList())
                    .toList(),
                request.time(),
                members.stream().filter(name -> !found.containsKey(name)).toList()),
            request,
            options);
    fill(table, columns.stream().flatMap(List::stream).toList(), layout);
    Optional<ReadOptions.Decimal> mark = table.numbers().correction(',');
    return mark.isPresent()
        ? new ArrayTable(file, root, request, options.withDecimal(mark.get())).read()
        : table.build(diagnostics);
  }

  private Column select(String name, List<String> members, boolean mayBeShort) throws IOException {
    Matcher indexed = INDEXED.matcher(name);
    boolean numbered = Request.isNumber(name) && members.size() == 1 && !members.contains(name);
    boolean part = indexed.matches() && !members.contains(name);
    String path = numbered ? members.get(0) : part ? indexed.group(1) : name;
    NamedArray array = found.get(path);
    if (array == null) {
      array = finder.find(path);
      found.put(path, array);
    }
    return new Column(
        array,
        numbered ? Integer.parseInt(name) - 1 : part ? Integer.parseInt(indexed.group(2)) - 1 : ALL,
        mayBeShort);
  }

  private Layout layout(List<Column> arrays) {
    if (options.layout() != null) {
      return options.layout();
    }
    NamedArray.Slice first = arrays.get(0).array.episodes().get(0);
    if (request.positional() && found.size() == 1 && !first.block().byRows()) {
      return first.columns() == request.numeric() ? Layout.ROWS : Layout.COLUMNS;
    }
    return Orientation.of(
        List.copyOf(found.values()),
        layout -> disagreement(arrays, layout).isEmpty(),
        guess ->
            diagnostics.add(
                Code.LAYOUT_GUESSED.of(
                    file + ": " + guess, "Say which with 'layout: rows' or 'layout: columns'.")));
  }

  /**
   * An array's matrix for an episode. Beside arrays of several episodes, one with a row for each
   * episode holds a single coordinate.
   */
  private static NamedArray.Slice slice(NamedArray array, int episode, int episodes) {
    if (array.episodes().size() == episodes) {
      return array.episodes().get(episode);
    }
    NamedArray.Slice whole = array.episodes().get(0);
    return new NamedArray.Slice(whole.block(), episode * whole.columns(), 1, whole.columns());
  }

  private int episodes() {
    return found.values().stream().mapToInt(array -> array.episodes().size()).max().orElse(1);
  }

  private int width(NamedArray array, Layout layout) {
    return array.episodes().size() < episodes()
        ? 1
        : array.episodes().stream()
            .filter(slice -> slice.rows() > 0)
            .findFirst()
            .orElseThrow()
            .width(layout);
  }

  private Optional<String> disagreement(List<Column> columns, Layout layout) {
    int episodes = episodes();
    for (NamedArray array : found.values()) {
      if (array.episodes().size() != episodes
          && (array.episodes().size() != 1 || array.episodes().get(0).rows() != episodes)) {
        return Optional.of(
            Text.format(
                "'%s' has %d episode(s), but another array has %d",
                array.name(), array.episodes().size(), episodes));
      }
    }
    NamedArray first = columns.get(0).array;
    for (Column column : columns) {
      int width = width(column.array, layout);
      if (column.index >= width) {
        return Optional.of(Text.format("'%s' has only %d columns", column.array.name(), width));
      }
      for (int e = 0; e < episodes; e++) {
        NamedArray.Slice slice = slice(column.array, e, episodes);
        int count = slice(first, e, episodes).samples(layout);
        int own = slice.samples(layout);
        String where = episodes == 1 ? "" : " in episode " + (e + 1);
        if (own != count && !(column.mayBeShort && own == count - 1)) {
          return Optional.of(
              Text.format(
                  "'%s' has %d samples%s but '%s' has %d",
                  column.array.name(), own, where, first.name(), count));
        } else if (own > 0 && slice.width(layout) != width) {
          return Optional.of(
              Text.format(
                  "'%s' has %d columns%s but %d before",
                  column.array.name(), slice.width(layout), where, width));
        }
      }
    }
    return Optional.empty();
  }

  private Stream<Column> spread(Column column, Layout layout) {
    return column.index != ALL
        ? Stream.of(column)
        : IntStream.range(0, width(column.array, layout))
            .mapToObj(j -> new Column(column.array, j, column.mayBeShort));
  }

  private String name(Column column, Layout layout) {
    String name = column.array.name();
    return name.isEmpty()
        ? "column " + (column.index + 1)
        : width(column.array, layout) == 1 ? name : name + "(" + (column.index + 1) + ")";
  }

  private void fill(TableBuilder table, List<Column> columns, Layout layout) {
    int episodes = episodes();
    int width = columns.size() - (request.episode() == null ? 0 : 1);
    int row = 0;
    for (int e = 0; e < episodes; e++) {
      int episode = e;
      List<NamedArray.Slice> slices =
          columns.stream().map(column -> slice(column.array, episode, episodes)).toList();
      int count = slices.get(0).samples(layout);
      table.beginEpisode();
      for (int i = 0; i < count; i++, row++) {
        int place = places.of().applyAsInt(row);
        String fault = places.unreadable().get(row);
        if (fault != null) {
          table.addLost(place, Faults.Kind.GARBLED, fault);
          continue;
        }
        table.begin(
            place,
            request.episode() == null
                ? null
                : label(slices.get(width), i, columns.get(width).index, layout));
        for (int j = 0; j < width; j++) {
          NamedArray.Slice slice = slices.get(j);
          int own = slice.samples(layout);
          int sample = request.sameRow() ? i - (count - own) : i;
          if (sample < 0 || sample >= own) {
            table.put(j, "");
          } else {
            put(table, j, slice.block(), slice.index(sample, columns.get(j).index, layout));
          }
        }
        table.end();
      }
    }
  }

  private static void put(TableBuilder table, int column, Item.Block block, int index) {
    String text = Double.isNaN(block.values()[index]) ? block.text(index) : null;
    if (text == null) {
      table.put(column, block.values()[index]);
    } else {
      table.put(column, text);
    }
  }

  private static String label(NamedArray.Slice slice, int sample, int column, Layout layout) {
    int index = slice.index(sample, column, layout);
    return Objects.requireNonNullElseGet(
        slice.block().text(index), () -> Text.exact(slice.block().values()[index]));
  }
}
