package org.kreach.data.internal.logs;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.kreach.core.Diagnostic;
import org.kreach.core.internal.diagnostics.Code;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.core.internal.random.Streams;
import org.kreach.data.internal.cells.TimeColumn;
import org.kreach.data.internal.rows.Table;

/** Where in its file each transition begins. Drawn samples have no files. */
public record Origins(List<Part> parts) {
  public static final Origins NONE = new Origins(List.of());

  /**
   * The transitions of one file; the unit is what a place counts.
   *
   * @param step the time that a transition takes, or its rows if there is no time
   */
  record Part(Path file, String unit, int[] places, double step) {
    static Part of(Path file, Table table, int[] rows, int stride) {
      double interval =
          !table.isTimed()
              ? 1
              : TimeColumn.usual(
                      Arrays.stream(Streams.subset(Math.max(0, table.rows() - 1), 1024))
                          .mapToDouble(row -> table.time(row + 1) - table.time(row)))
                  .orElse(1);
      return new Part(file, table.unit(), Vectors.select(table.places(), rows), stride * interval);
    }
  }

  /** One transition's file, and its line there or its position in an array. */
  public record Origin(Path file, String unit, int place) {}

  public Optional<Origin> of(int transition) {
    int rest = transition;
    for (Part part : parts) {
      if (rest < part.places.length) {
        return Optional.of(new Origin(part.file, part.unit, part.places[rest]));
      }
      rest -= part.places.length;
    }
    return Optional.empty();
  }

  /** The diagnostic, led by the file and line of its row, and with any period in the log's time. */
  public Diagnostic locate(Diagnostic found) {
    return found.row().stream()
        .mapToObj(this::of)
        .flatMap(Optional::stream)
        .findAny()
        .map(
            at ->
                new Diagnostic(
                    found.code(),
                    at.file + ": " + at.unit + " " + at.place + ": " + found.message(),
                    found.remedy(),
                    found.row()))
        .orElseGet(() -> parts.isEmpty() ? found : Code.timed(found, parts.get(0).step));
  }
}
