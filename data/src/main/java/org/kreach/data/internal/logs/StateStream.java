package org.kreach.data.internal.logs;

import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.data.internal.cells.NumberReader;
import org.kreach.data.internal.cells.ReadOptions;
import org.kreach.data.internal.cells.Switches;
import org.kreach.data.internal.rows.Request;
import org.kreach.data.internal.text.Header;
import org.kreach.data.internal.text.Separator;
import org.kreach.io.internal.files.BadInput;
import org.kreach.io.internal.files.Encodings;

/** Reads states that arrive one line at a time, with or without a header. */
public final class StateStream {
  private final List<String> names;
  private @Nullable Header header;
  private int line;

  private final Consumer<String> notes;

  public StateStream(List<String> names, Consumer<String> notes) {
    this.notes = notes;
    this.names = names;
  }

  /** The numbers on the next line; empty for a header, a comment or a blank line. */
  public Optional<double[]> read(String raw) {
    line++;
    String text = Encodings.clean(raw).strip();
    if (text.isEmpty()
        || (header == null
            ? Separator.COMMON.stream().allMatch(each -> each.isComment(text))
            : header.separator().isComment(text))) {
      return Optional.empty();
    }
    Header known = header;
    if (known == null) {
      Request request = Request.of(names).orByPosition();
      // A line of zeros under it lets a header with other names be recognised as one.
      List<Header> fits =
          Separator.COMMON.stream()
              .flatMap(
                  separator ->
                      Header.find(
                          List.of(
                              text,
                              String.join(
                                  String.valueOf(separator.mark()),
                                  Collections.nCopies(names.size(), "0"))),
                          request,
                          List.of(separator))
                          .stream())
              .filter(
                  found ->
                      found.linesBefore() == 0
                          || (!found.cells().isEmpty()
                              && found.cells().stream().noneMatch(NumberReader::isNumber)
                              && (names.size() > 1
                                  || text.matches("[^,;\\t]*")
                                  || found.cells().size() > 1)))
              .toList();
      if (fits.isEmpty()) {
        throw error(
            "expected the columns "
                + String.join(", ", names.subList(0, Math.min(12, names.size()))));
      }
      known = fits.get(0);
      header = known;
      known.renaming(request).ifPresent(notes);
      if (known.linesBefore() > 0) {
        return Optional.empty();
      }
    }
    return Optional.of(numbers(known, text));
  }

  private double[] numbers(Header known, String text) {
    List<String> cells = known.separator().split(text);
    int expected = known.cells().isEmpty() ? names.size() : known.cells().size();
    if (cells.size() != expected) {
      throw error(
          "expected " + expected + " cells, separated as on the first line, not " + cells.size());
    }
    return Vectors.of(
        names.size(),
        j -> {
          String cell = cells.get(known.indices()[j]);
          boolean comma = known.separator().mark() == ';' && cell.contains(",");
          double value =
              cell.contains(",") && !comma
                  ? Double.NaN
                  : new NumberReader(comma ? ReadOptions.Decimal.COMMA : ReadOptions.Decimal.POINT)
                      .read(cell, line);
          value = Double.isNaN(value) && cell.length() > 1 ? Switches.read(cell) : value;
          if (Double.isNaN(value)) {
            throw error("column '" + names.get(j) + "': '" + cell + "' is not a finite number");
          }
          return value;
        });
  }

  public BadInput error(String cause) {
    return new BadInput("standard input: line " + line + ", " + cause);
  }
}
