package org.kreach.data.internal.text;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.kreach.data.internal.cells.ReadOptions;
import org.kreach.data.internal.cells.Values;
import org.kreach.data.internal.rows.Request;
import org.kreach.io.internal.files.Unpacked;

/**
 * The columns of a text table or a sheet, found without being asked for any.
 *
 * @param sheet null unless the workbook has several
 * @param names a column with no name of its own goes by its number
 */
public record Outline(@Nullable String sheet, List<String> names) {
  /** The leading columns that are tried for one of numbers, by which to find the header. */
  private static final int PROBES = 8;

  /** Of a workbook, the sheet with the longest head: the first, if several have over 1,000 rows. */
  public static Outline of(Path file, byte[] head) throws IOException {
    List<TextSource> sheets = new ArrayList<>();
    for (Unpacked.Reading<TextSource> each : TextSource.of(file, head, ReadOptions.DEFAULTS)) {
      sheets.add(each.run());
      if (sheets.get(0).sheet() == null) {
        break;
      }
    }
    return sheets.stream()
        .sorted(Comparator.comparingInt(sheet -> -sheet.head().size()))
        .flatMap(
            source ->
                header(source).stream()
                    .map(
                        header ->
                            new Outline(
                                sheets.size() > 1 ? source.sheet() : null, names(source, header))))
        .findFirst()
        .orElseThrow(
            () ->
                new IllegalArgumentException(
                    "none of the first " + PROBES + " columns has numbers"));
  }

  /**
   * Under the first separator that finds names above numbers, or else numbers. Blanks come last, so
   * those within a date part nothing.
   */
  private static Optional<Header> header(TextSource source) {
    List<Header> found =
        source.separators().stream()
            .flatMap(
                separator ->
                    IntStream.rangeClosed(1, PROBES)
                        .mapToObj(
                            j ->
                                Header.find(
                                    source.head(),
                                    Request.of(List.of(String.valueOf(j))),
                                    List.of(separator)))
                        .flatMap(Optional::stream)
                        .filter(header -> isNumeric(source, header))
                        .map(header -> aboveRowNames(source, header))
                        .limit(1))
            .toList();
    return found.stream()
        .filter(header -> !header.cells().isEmpty())
        .findFirst()
        .or(() -> found.stream().findFirst());
  }

  /** R writes no cell in the header for the rows' names. */
  private static Header aboveRowNames(TextSource source, Header header) {
    if (!header.cells().isEmpty() || header.linesBefore() == 0) {
      return header;
    }
    Header named =
        new Header(
            header.separator(),
            header.linesBefore(),
            header.separator().split(source.head().get(header.linesBefore() - 1)),
            header.indices());
    return RowShape.of(source, named).shift() > 0 ? named : header;
  }

  /** Whether the rest of the column bears out its first number, which a title may have too. */
  private static boolean isNumeric(TextSource source, Header header) {
    int index = header.indices()[0];
    List<String> cells =
        source.head().stream()
            .skip(header.linesBefore())
            .map(header.separator()::split)
            .filter(row -> row.size() > index && !row.get(index).isEmpty())
            .map(row -> row.get(index))
            .toList();
    int usual = RowShape.of(source, header).usual();
    return (usual == 0 || first(source, header).size() == usual)
        && 4 * cells.stream().filter(Values::isReading).count() >= cells.size();
  }

  private static List<String> first(TextSource source, Header header) {
    return header.separator().split(source.head().get(header.linesBefore()));
  }

  private static List<String> names(TextSource source, Header header) {
    List<String> cells = header.cells();
    return IntStream.range(0, RowShape.filled(cells.isEmpty() ? first(source, header) : cells))
        .mapToObj(
            k ->
                cells.isEmpty()
                        || cells.get(k).matches("(?s)[-+\\d.,eE\\s]*")
                        || Collections.frequency(cells, cells.get(k)) > 1
                    ? String.valueOf(k + 1)
                    : cells.get(k))
        .toList();
  }
}
