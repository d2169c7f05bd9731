package org.kreach.io.internal.formats;

import com.fasterxml.jackson.core.io.NumberOutput;
import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.StringWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.kreach.core.Points;

/** Writes tables whose text a spreadsheet will not take for formulas. */
public final class Csv {
  private Csv() {}

  /** One named column. */
  public record Column(String name, IntFunction<String> cell) {
    public static Column of(String name, double[] values) {
      return new Column(name, row -> number(values[row]));
    }

    public static List<Column> of(List<String> names, Points points) {
      return IntStream.range(0, names.size())
          .mapToObj(j -> new Column(names.get(j), row -> number(points.get(row, j))))
          .toList();
    }
  }

  /** The shortest text that reads back as the same number. */
  public static String number(double value) {
    return NumberOutput.toString(value, true);
  }

  /** A leading apostrophe keeps a cell text. Plain numbers need none. */
  public static String text(String text) {
    return text.matches("(?s)\\s*[-=+@].*|[\\t\\r].*") && !text.matches("-?[\\d.]+([eE][-+]?\\d+)?")
        ? "'" + text
        : text;
  }

  /** A line of cells that are already safe, with its line end. */
  public static String line(List<String> cells) {
    StringWriter out = new StringWriter();
    writer().bufferSize(0).build(out).writeRecord(cells);
    return out.toString();
  }

  private static CsvWriter.CsvWriterBuilder writer() {
    // Quoted as well is whatever a spreadsheet in another locale would split.
    return CsvWriter.builder()
        .lineDelimiter(LineDelimiter.LF)
        .quoteStrategy(
            new de.siegmar.fastcsv.writer.QuoteStrategy() {
              @Override
              public boolean quoteValue(int line, int field, String value) {
                return value.indexOf(';') >= 0 || value.indexOf('\t') >= 0;
              }
            });
  }

  public static void write(OutputStream stream, List<Column> columns, int rows) throws IOException {
    List<String> names = columns.stream().map(column -> text(column.name)).toList();
    Writer out = new OutputStreamWriter(stream, StandardCharsets.UTF_8);
    if (names.stream().anyMatch(name -> name.chars().anyMatch(c -> c > 127))) {
      // Without this mark Excel reads UTF-8 as a legacy code page.
      out.write('\uFEFF');
    }
    CsvWriter csv = writer().build(out);
    csv.writeRecord(names);
    String[] cells = new String[columns.size()];
    for (int i = 0; i < rows; i++) {
      int row = i;
      Arrays.setAll(cells, j -> columns.get(j).cell.apply(row));
      csv.writeRecord(cells);
    }
    csv.flush();
  }
}
