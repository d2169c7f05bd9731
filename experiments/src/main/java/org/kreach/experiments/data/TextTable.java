package org.kreach.experiments.data;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.kreach.core.internal.text.Require;
import org.kreach.core.internal.text.Text;
import org.kreach.experiments.config.Encodings;

/** Reads delimited text. */
final class TextTable {
  /** Numbers read the same in all of these, so the right one is the one that spells the names. */
  private static final List<String> CODE_PAGES =
      List.of(
          "windows-1252",
          "windows-1250",
          "windows-1251",
          "windows-1253",
          "windows-1254",
          "x-MacRoman",
          "IBM850",
          "IBM437",
          "ISO-8859-15",
          "ISO-8859-2",
          "windows-31j",
          "GBK",
          "Big5",
          "EUC-KR");

  private final Request request;
  private final Header header;
  private final NumberReader numbers;
  private final Table.Builder table;
  private final List<String> names;
  private final double[] row;

  /** The number of cells in the first row of data; 0 before it. */
  private int width;

  private TextTable(Path file, Request request, ReadOptions options, Header header) {
    this.request = request;
    this.header = header;
    numbers = new NumberReader(options.decimal());
    List<String> asked = request.all();
    names = IntStream.range(0, asked.size()).mapToObj(i -> header.name(i, asked.get(i))).toList();
    Iterator<String> each = names.iterator();
    table =
        new Table.Builder(
            file,
            "line",
            request.groups().stream()
                .map(group -> group.stream().map(column -> each.next()).toList())
                .toList(),
            request,
            options);
    row = new double[table.width()];
  }

  static Table read(Path file, byte[] head, Request request, ReadOptions options)
      throws IOException {
    List<Separator> separators = Separator.candidates(options.separator());
    List<Charset> charsets = charsets(head, options.encoding());
    for (Charset charset : charsets) {
      Optional<Header> header = Header.find(lines(head, charset), request, separators);
      if (header.isPresent()) {
        TextTable reader = new TextTable(file, request, options, header.get());
        reader.readRows(file, charset);
        Optional<ReadOptions.Decimal> mark = reader.numbers.correction(header.get().separator());
        return mark.isPresent()
            ? read(file, head, request, options.withDecimal(mark.get()))
            : reader.build();
      }
    }
    throw new IllegalArgumentException(
        Header.explain(lines(head, charsets.get(0)), request, separators));
  }

  private static List<Charset> charsets(byte[] head, @Nullable String stated) {
    if (stated != null) {
      Require.that(
          stated.matches("\\w[\\w.:+-]*") && Charset.isSupported(stated),
          "unknown encoding '%s'; try utf-8 or windows-1252",
          stated);
      return List.of(Charset.forName(stated));
    }
    return Encodings.detect(head)
        .map(List::of)
        .orElseGet(
            () -> CODE_PAGES.stream().filter(Charset::isSupported).map(Charset::forName).toList());
  }

  private static List<String> lines(byte[] head, Charset charset) {
    String text = new String(head, charset);
    Require.that(
        text.chars().limit(4096).filter(c -> c > 0 && c < 9).count() < 8,
        "this is not a text table, a MAT file or a NumPy file; export it as CSV");
    return text.lines().limit(1001).map(Encodings::clean).toList();
  }

  private void readRows(Path file, Charset charset) throws IOException {
    Separator separator = header.separator();
    try (BufferedReader in =
        new BufferedReader(new InputStreamReader(Tables.open(file), charset), 1 << 16)) {
      int number = 0;
      for (String raw = in.readLine(); raw != null; raw = in.readLine()) {
        int line = ++number;
        String text = Encodings.clean(raw);
        if (line <= header.linesBefore()) {
          continue;
        }
        if (Separator.isComment(text.stripLeading())) {
          skipIfHeader(separator.split(text.replaceFirst("^\\s*([#%]|//) *", "")));
          continue;
        }
        while (separator.isUnfinished(text)) {
          String more = in.readLine();
          Require.that(
              more != null && ++number < line + 100,
              "line %d opens a quote that is never closed",
              line);
          text += "\n" + more;
        }
        List<String> cells = separator.split(text);
        if (filled(cells) > 0) {
          readRow(line, cells);
        }
      }
    }
  }

  /** The number of cells up to the last that is not empty. */
  private static int filled(List<String> cells) {
    int count = cells.size();
    while (count > 0 && cells.get(count - 1).isEmpty()) {
      count--;
    }
    return count;
  }

  /** A header that comes again, as in logs that were joined, starts a new episode. */
  private boolean skipIfHeader(List<String> cells) {
    boolean again = cells.equals(header.cells());
    if (again) {
      table.beginEpisode();
    }
    return again;
  }

  private void readRow(int line, List<String> cells) {
    int[] indices = header.indices();
    for (int i = row.length - 1; i >= 0; i--) {
      String cell = cell(cells, i);
      row[i] = i < request.numeric() ? numbers.read(cell, line) : numbers.readTime(cell, line);
    }
    int bad = table.firstMissing(row);
    if (bad >= 0 && (skipIfHeader(cells) || (width == 0 && isUnits(cells)))) {
      return;
    }
    String episode = request.episode() == null ? "" : cell(cells, indices.length - 1);
    bad = bad < 0 && request.episode() != null && episode.isEmpty() ? indices.length - 1 : bad;
    int most =
        header.cells().isEmpty() && width > 0
            ? width
            : header.cells().isEmpty() ? cells.size() : header.cells().size();
    if (bad >= 0) {
      String cell = cell(cells, bad);
      table.reject(
          line,
          Text.format(
              "column '%s': %s",
              names.get(bad),
              cell.isEmpty()
                  ? "the cell is empty"
                  : "'"
                      + cell.substring(0, Math.min(40, cell.length()))
                      + (bad < row.length && table.isCode(row[bad])
                          ? "' is listed under missing-values"
                          : "' is not a finite number")
                      + (bad == request.numeric() ? " or an ISO 8601 time" : "")));
    } else if (filled(cells) > most
        || (cells.size() < Math.min(width, most) - (header.separator().mark() == ' ' ? 0 : 1)
            && cells.size() <= Arrays.stream(indices).max().orElse(0) + 1)) {
      table.reject(
          line,
          Text.format(
              "the row has %d cells where %d are expected, so its columns may have shifted",
              filled(cells), most));
    } else {
      width = width == 0 ? cells.size() : width;
      table.add(line, row, episode);
    }
  }

  private String cell(List<String> cells, int requested) {
    int index = header.indices()[requested];
    return index < cells.size() ? cells.get(index) : "";
  }

  /** A line of units or of dashes between the header and the data. */
  private boolean isUnits(List<String> cells) {
    return cells.stream().noneMatch(NumberReader::isNumber)
        && cells.stream().anyMatch(cell -> !MissingCells.isMissing(cell));
  }

  private Table build() {
    header.renaming(request).ifPresent(table::noteRenaming);
    return table.build(
        IntStream.range(0, header.cells().size())
            .filter(i -> Arrays.stream(header.indices()).noneMatch(used -> used == i))
            .mapToObj(header.cells()::get)
            .toList());
  }
}
