package org.kreach.data.internal.text;

import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.Row;
import org.dhatim.fastexcel.reader.Sheet;
import org.jspecify.annotations.Nullable;
import org.kreach.core.internal.text.Require;
import org.kreach.core.internal.text.Suggestions;
import org.kreach.core.internal.text.Text;
import org.kreach.data.internal.rows.Request;
import org.kreach.io.internal.files.Archive;
import org.kreach.io.internal.files.Unpacked;

/** A sheet of an xlsx workbook as lines with tabs, so that it is read as its export would be. */
final class Workbook implements Lines {
  private static final List<Separator> TABS = List.of(new Separator('\t'));
  private static final int MOST_ROWS = 1 << 20;

  /** What a number format has besides its codes: quoted text, escapes, colours and locales. */
  private static final Pattern LITERALS =
      Pattern.compile("\"[^\"]*\"|[\\\\_*].|\\[(?![hms]+\\])[^\\]]*\\]|general");

  /** The formats for dates that are built in, and that each locale spells in its own way. */
  private static final Pattern BUILT_IN_DATES =
      Pattern.compile("1[4-9]|2[0-27-9]|3[0-6]|4[57]|5[0-8]");

  private static final Pattern DATE_CODES = Pattern.compile("[ydhms]");
  private static final double MILLIS_PER_DAY = 86_400_000;

  /**
   * In days. No log dates from the calendar's first year, so such a cell is a time of day or a
   * duration.
   */
  private static final int LONGEST_DURATION = 366;

  private final ReadableWorkbook book;
  private final Iterator<Row> rows;
  private final Map<String, Boolean> dateFormats = new HashMap<>();
  private @Nullable Row ahead;
  private int number;

  private Workbook(ReadableWorkbook book, Iterator<Row> rows) {
    this.book = book;
    this.rows = rows;
  }

  static List<Unpacked.Reading<TextSource>> sheets(Path file, @Nullable String asked)
      throws IOException {
    Map<String, Long> entries = Archive.entries(file);
    Require.that(
        entries.keySet().stream().anyMatch(name -> name.matches("xl/workbook\\d*\\.xml")),
        "this archive is no .xlsx workbook, and holds no NumPy arrays; unpack it, or save it as"
            + " .xlsx or CSV");
    // Sheets are streamed, but their shared texts are held.
    Unpacked.require(
        "the workbook",
        entries.values().stream().mapToDouble(size -> size).sum(),
        4.0 * entries.getOrDefault("xl/sharedStrings.xml", 0L));
    List<String> names;
    try (ReadableWorkbook book = open(file)) {
      names = guarded(() -> book.getSheets().map(Sheet::getName).toList());
    }
    List<String> chosen =
        names.stream()
            .filter(name -> asked == null || Request.key(name).equals(Request.key(asked)))
            .toList();
    Require.that(
        !chosen.isEmpty(),
        "no sheet is named '%s'; %s",
        asked,
        Suggestions.forName(String.valueOf(asked), names));
    return chosen.stream()
        .<Unpacked.Reading<TextSource>>map(name -> () -> source(file, name))
        .toList();
  }

  private static ReadableWorkbook open(Path file) throws IOException {
    return guarded(() -> new ReadableWorkbook(file.toFile(), new ReadingOptions(true, true)));
  }

  private static <T> T guarded(Unpacked.Reading<T> step) throws IOException {
    try {
      return step.run();
    } catch (IOException | RuntimeException e) {
      throw new IOException(
          "the workbook is truncated or corrupt; save it again, or export it as CSV", e);
    }
  }

  private static TextSource source(Path file, String name) throws IOException {
    List<String> head = new ArrayList<>();
    try (Lines lines = lines(file, name)) {
      for (String line = lines.next();
          line != null && head.size() < TextSource.HEAD_LINES;
          line = lines.next()) {
        head.add(line);
      }
    }
    return new TextSource(name, head, TABS, () -> lines(file, name));
  }

  private static Lines lines(Path file, String name) throws IOException {
    ReadableWorkbook book = open(file);
    try {
      return new Workbook(
          book, guarded(() -> book.findSheet(name).orElseThrow().openStream().iterator()));
    } catch (IOException e) {
      book.close();
      throw e;
    }
  }

  @Override
  public @Nullable String next() throws IOException {
    Row row = ahead != null || !guarded(rows::hasNext) ? ahead : guarded(rows::next);
    if (row == null) {
      return null;
    }
    Require.that(row.getRowNum() <= MOST_ROWS, "a sheet may have %d rows at most", MOST_ROWS);
    // A row with nothing in it is not stored.
    ahead = ++number < row.getRowNum() ? row : null;
    return ahead != null
        ? "\t"
        : guarded(() -> row.stream().map(this::text).collect(Collectors.joining("\t", "", "\t")));
  }

  private String text(@Nullable Cell cell) {
    Object value = cell == null ? null : cell.getValue();
    if (cell == null || value == null) {
      return "";
    }
    if (!(value instanceof BigDecimal amount)) {
      String text = value.toString().replaceAll("\\s", " ");
      return text.contains("\"") ? "\"" + text.replace("\"", "\"\"") + "\"" : text;
    }
    if (!dateFormats.computeIfAbsent(
        cell.getDataFormatId() + " " + cell.getDataFormatString(), unseen -> isDate(cell))) {
      return amount.toString();
    }
    long millis = Math.round(amount.doubleValue() * MILLIS_PER_DAY);
    if (millis >= 0 && millis < LONGEST_DURATION * MILLIS_PER_DAY) {
      return Text.format(
          "%d:%02d:%06.3f", millis / 3_600_000, millis / 60_000 % 60, millis % 60_000 / 1e3);
    }
    return (book.isDate1904() ? LocalDate.of(1904, 1, 1) : LocalDate.of(1899, 12, 30))
        .atStartOfDay()
        .plus(millis, ChronoUnit.MILLIS)
        .format(DateTimeFormatter.ISO_LOCAL_DATE_TIME);
  }

  private static boolean isDate(Cell cell) {
    String format =
        Objects.requireNonNullElse(cell.getDataFormatString(), "").toLowerCase(Locale.ROOT);
    return DATE_CODES.matcher(LITERALS.matcher(format).replaceAll("")).find()
        || BUILT_IN_DATES.matcher(String.valueOf(cell.getDataFormatId())).matches();
  }

  @Override
  public void close() throws IOException {
    book.close();
  }
}
