package org.kreach.data.internal.logs;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.kreach.core.Diagnostic;
import org.kreach.core.Transitions;
import org.kreach.core.internal.text.Text;
import org.kreach.io.internal.files.BadInput;

/** Writes small logs, and reads them back as text that is easy to compare. */
record Logs(Path folder) {
  Path write(String name, byte[] bytes) {
    try {
      return Files.write(folder.resolve(name), bytes);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** A bar in the text ends a line. */
  KeyedLog text(String lines, String... keys) {
    return file(utf8(lines.replace('|', '\n')), keys);
  }

  KeyedLog file(byte[] bytes, String... keys) {
    return keyed(KeyedLog.of(write("log", bytes)), keys);
  }

  /** The state is x, unless the keys, each as in "time: t", say otherwise. */
  static KeyedLog keyed(KeyedLog log, String... keys) {
    KeyedLog keyed = log.state("x");
    for (String key : keys) {
      if (key != null) {
        keyed = keyed.with(key.substring(0, key.indexOf(':')), key.substring(key.indexOf(':') + 1));
      }
    }
    return keyed;
  }

  /** Each transition as in "1,2+0>3,4": a state, any input, and the next state. */
  static String steps(KeyedLog log) {
    Transitions all = log.read().transitions();
    return IntStream.range(0, all.count())
        .mapToObj(
            i ->
                numbers(all.states().point(i))
                    + (all.inputDimension() == 0 ? "" : "+" + numbers(all.inputs().point(i)))
                    + ">"
                    + numbers(all.next().point(i)))
        .collect(Collectors.joining(" "));
  }

  private static String numbers(double[] values) {
    return Arrays.stream(values).mapToObj(Text::exact).collect(Collectors.joining(","));
  }

  static List<String> codes(KeyedLog log) {
    return log.read().diagnostics().stream().map(Diagnostic::code).toList();
  }

  static String refusal(KeyedLog log) {
    return org.junit.jupiter.api.Assertions.assertThrows(BadInput.class, log::read).getMessage();
  }

  static byte[] utf8(String text) {
    return text.getBytes(StandardCharsets.UTF_8);
  }

  /** NumPy's format, version 1.0. The type is as Python writes it, with its quotes. */
  static byte[] npy(String type, String shape, boolean fortran, byte[] data) {
    byte[] header =
        utf8(
            "{'descr': "
                + type
                + ", 'fortran_order': "
                + (fortran ? "True" : "False")
                + ", 'shape': "
                + shape
                + ", }\n");
    return ByteBuffer.allocate(10 + header.length + data.length)
        .order(ByteOrder.LITTLE_ENDIAN)
        .put((byte) 0x93)
        .put(utf8("NUMPY\1\0"))
        .putShort((short) header.length)
        .put(header)
        .put(data)
        .array();
  }

  static byte[] npy(String shape, double... values) {
    return npy(
        "'<f8'",
        shape,
        false,
        longs(Arrays.stream(values).mapToLong(Double::doubleToLongBits).toArray()));
  }

  static byte[] longs(long... values) {
    ByteBuffer bytes = ByteBuffer.allocate(8 * values.length).order(ByteOrder.LITTLE_ENDIAN);
    bytes.asLongBuffer().put(values);
    return bytes.array();
  }

  static byte[] zip(Map<String, byte[]> entries) {
    ByteArrayOutputStream archive = new ByteArrayOutputStream();
    try (ZipOutputStream zip = new ZipOutputStream(archive)) {
      for (String name : new TreeSet<>(entries.keySet())) {
        ZipEntry entry = new ZipEntry(name);
        entry.setTime(0);
        zip.putNextEntry(entry);
        zip.write(entries.get(name));
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return archive.toByteArray();
  }

  /**
   * A workbook with sheets S1, S2 and so on. Bars part rows and commas cells; a number after @ is a
   * date.
   */
  static byte[] xlsx(String... sheets) {
    String kind = "application/vnd.openxmlformats-officedocument.spreadsheetml.";
    String office = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    Map<String, byte[]> parts = new HashMap<>();
    StringBuilder names = new StringBuilder();
    StringBuilder links = new StringBuilder();
    for (int s = 1; s <= sheets.length; s++) {
      names.append(Text.format("<sheet name='S%d' sheetId='%d' r:id='r%d'/>", s, s, s));
      links.append(
          Text.format(
              "<Relationship Id='r%d' Type='%s/worksheet' Target='worksheets/sheet%d.xml'/>",
              s, office, s));
      parts.put(
          "xl/worksheets/sheet" + s + ".xml",
          utf8("<worksheet><sheetData>" + rows(sheets[s - 1]) + "</sheetData></worksheet>"));
    }
    parts.put(
        "[Content_Types].xml",
        utf8(
            "<Types><Override PartName='/xl/workbook.xml' ContentType='"
                + kind
                + "sheet.main+xml'/><Override PartName='/xl/styles.xml' ContentType='"
                + kind
                + "styles+xml'/></Types>"));
    parts.put(
        "xl/workbook.xml",
        utf8("<workbook xmlns:r='" + office + "'><sheets>" + names + "</sheets></workbook>"));
    parts.put("xl/_rels/workbook.xml.rels", utf8("<Relationships>" + links + "</Relationships>"));
    parts.put(
        "xl/styles.xml",
        utf8(
            "<styleSheet><cellXfs count='2'><xf numFmtId='0'/><xf"
                + " numFmtId='22'/></cellXfs></styleSheet>"));
    return zip(parts);
  }

  private static String rows(String sheet) {
    StringBuilder xml = new StringBuilder();
    String[] rows = sheet.split("\\|", -1);
    for (int r = 1; r <= rows.length; r++) {
      if (!rows[r - 1].isEmpty()) {
        xml.append("<row r='" + r + "'>");
        char column = 'A';
        for (String cell : rows[r - 1].split(",", -1)) {
          String at = "<c r='" + column++ + r + "'";
          xml.append(
              cell.isEmpty()
                  ? ""
                  : cell.matches("@?-?\\d[-\\d.E]*")
                      ? at
                          + (cell.startsWith("@") ? " s='1'" : "")
                          + "><v>"
                          + cell.replace("@", "")
                          + "</v></c>"
                      : at + " t='inlineStr'><is><t>" + cell + "</t></is></c>");
        }
        xml.append("</row>");
      }
    }
    return xml.toString();
  }
}
