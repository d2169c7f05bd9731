package org.kreach.data.internal.survey;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.data.internal.arrays.ArrayFiles;
import org.kreach.data.internal.cells.ReadOptions;
import org.kreach.data.internal.logs.Tables;
import org.kreach.data.internal.rows.ColumnName;
import org.kreach.data.internal.rows.FileSet;
import org.kreach.data.internal.rows.Request;
import org.kreach.data.internal.rows.Table;
import org.kreach.data.internal.text.Outline;
import org.kreach.io.internal.files.BadInput;
import org.kreach.io.internal.files.Unpacked;

/**
 * All that a file holds, of any format.
 *
 * @param shorter arrays that lack one row in each episode, as inputs may
 */
record Columns(Path file, ReadOptions options, List<Signal> signals, List<Signal> shorter) {
  /** Each array may take a pass over the file. */
  private static final int MOST_ARRAYS = 256;

  static Columns of(Path file) {
    return Unpacked.blame(
        file,
        () -> {
          byte[] head = Unpacked.head(file);
          Optional<List<String>> arrays = ArrayFiles.names(file, head);
          if (arrays.isPresent()) {
            return ofArrays(file, likely(arrays.get()));
          }
          Outline outline = Outline.of(file, head);
          return ofTable(
              file, ReadOptions.DEFAULTS.withSheet(outline.sheet()), Request.of(outline.names()));
        });
  }

  /** For a request of one group. */
  static Columns ofTable(Path file, ReadOptions options, Request request) {
    Matrix all = Tables.read(FileSet.of(file), request, options).values();
    List<String> names = request.groups().get(0);
    return new Columns(
        file,
        options,
        IntStream.range(0, names.size())
            .mapToObj(j -> new Signal(names.get(j), Matrix.column(all.column(j))))
            .toList(),
        List.of());
  }

  /** A Modelica result tells its states, since it has their derivatives too. */
  private static List<String> likely(List<String> names) {
    Set<String> all = Set.copyOf(names);
    boolean derived = names.stream().anyMatch(name -> isDerived(name, all));
    return names.stream()
        .filter(
            name ->
                !derived
                    || isDerived(name, all)
                    || ColumnName.TIME.fits(name)
                    || (isInput(name) && !name.matches(".*[.(].*")))
        .limit(MOST_ARRAYS)
        .toList();
  }

  /** Dymola writes a.der(x), and OpenModelica der(a.x). */
  private static boolean isDerived(String name, Set<String> all) {
    int own = name.lastIndexOf('.') + 1;
    return all.contains("der(" + name + ")")
        || all.contains(name.substring(0, own) + "der(" + name.substring(own) + ")");
  }

  private static boolean isInput(String name) {
    return ColumnName.COMMAND.fits(name) || ColumnName.ACTUATOR.fits(name);
  }

  /** Keeps the longest arrays, and those that are one row shorter in each episode. */
  private static Columns ofArrays(Path file, List<String> names) {
    Map<String, Table> tables = new LinkedHashMap<>();
    List<BadInput> refusals = new ArrayList<>();
    for (String name : names) {
      try {
        tables.put(
            name, Tables.read(FileSet.of(file), Request.of(List.of(name)), ReadOptions.DEFAULTS));
      } catch (BadInput e) {
        refusals.add(e);
      }
    }
    Table longest =
        tables.values().stream()
            .max(Comparator.comparingInt(Table::rows))
            .orElseThrow(
                () ->
                    refusals.isEmpty()
                        ? new BadInput(file + ": it holds no array of numbers")
                        : refusals.get(0));
    IntFunction<List<Signal>> ofLength =
        rows ->
            tables.entrySet().stream()
                .filter(each -> each.getValue().rows() == rows)
                .map(each -> new Signal(each.getKey(), each.getValue().values()))
                .toList();
    return new Columns(
        file,
        ReadOptions.DEFAULTS,
        ofLength.apply(longest.rows()),
        ofLength.apply(longest.rows() - longest.starts().cardinality()));
  }

  /**
   * With the rows of each episode together, so that a signal's steps are its own. What never
   * changes within an episode describes it, and is left out unless it is named as an input.
   */
  Columns byEpisode(int[] labels) {
    int[] order =
        IntStream.range(0, labels.length)
            .boxed()
            .sorted(Comparator.comparingInt(row -> labels[row]))
            .mapToInt(row -> row)
            .toArray();
    return new Columns(
        file,
        options,
        signals.stream()
            .map(signal -> new Signal(signal.name(), signal.values().select(order)))
            .filter(
                signal ->
                    isInput(signal.name())
                        || IntStream.range(1, order.length)
                            .anyMatch(
                                i ->
                                    labels[order[i]] == labels[order[i - 1]] && !signal.repeats(i)))
            .toList(),
        shorter);
  }

  /** Empty if the file cannot be read so. */
  Optional<Table> read(Request request) {
    try {
      return Optional.of(Tables.read(FileSet.of(file), request, options));
    } catch (BadInput notWhatItSeemed) {
      return Optional.empty();
    }
  }

  /** The signal with the most numbers, beside which any other column can be read. */
  Signal fullest() {
    return signals.stream()
        .max(Comparator.comparingInt(signal -> signal.known().length))
        .orElseThrow();
  }
}
