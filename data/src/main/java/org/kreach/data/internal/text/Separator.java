package org.kreach.data.internal.text;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.kreach.core.internal.text.Require;
import org.kreach.data.internal.cells.MissingCells;
import org.kreach.data.internal.cells.Values;

/** What stands between cells. A space means any run of blanks. */
public record Separator(char mark) {
  /** Those that never occur inside a number come first. */
  public static final List<Separator> COMMON =
      "\t;|, ".chars().mapToObj(c -> new Separator((char) c)).toList();

  private static final Pattern MARK = Pattern.compile("^\\s*([#%]|//) *");
  private static final Pattern BLANKS_OUTSIDE_QUOTES = Pattern.compile("(\"[^\"]*\")|[ \\t]+");

  static List<Separator> candidates(@Nullable String stated) {
    if (stated == null) {
      return COMMON;
    }
    String mark = Map.of("tab", "\t", "\\t", "\t", "space", " ").getOrDefault(stated, stated);
    Require.that(
        mark.length() == 1 && !mark.equals("\""),
        "separator must be one character, tab or space, not '%s'",
        stated);
    return List.of(new Separator(mark.charAt(0)));
  }

  /** Whether a line begins as comments do. */
  public static boolean isMarked(String line) {
    return line.startsWith("#")
        || line.startsWith("%")
        || line.startsWith("//")
        || line.startsWith("```");
  }

  static String unmarked(String line) {
    return MARK.matcher(line).replaceFirst("");
  }

  /** A marked line is no comment if it goes on as a row does: #1 is a label, and #N/A a cell. */
  public boolean isComment(String line) {
    return isMarked(line)
        && (line.startsWith(" ", line.startsWith("//") ? 2 : 1) || !holdsRow(line));
  }

  /** Whether the cells of a marked line are mostly numbers. Between blanks, prose has some too. */
  boolean holdsRow(String line) {
    List<String> cells = split(line);
    if (MissingCells.isFailedNumber(cells.get(0)) && !cells.get(0).startsWith("##")) {
      return true;
    }
    List<String> rest = cells.stream().skip(1).filter(cell -> !cell.isEmpty()).toList();
    long numbers =
        rest.stream()
            .filter(cell -> Values.isValue(cell) || MissingCells.isFailedNumber(cell))
            .count();
    return numbers > 0 && (mark == ' ' ? numbers == rest.size() : 3 * numbers >= rest.size());
  }

  /** The cells of a line, unquoted and trimmed. */
  public List<String> split(String line) {
    List<String> cells = new ArrayList<>();
    if (line.indexOf('"') >= 0) {
      String text =
          mark == ' '
              ? BLANKS_OUTSIDE_QUOTES
                  .matcher(line.strip())
                  .replaceAll(m -> m.group(1) == null ? " " : "$1")
              : line;
      try {
        CsvReader.builder()
            .fieldSeparator(mark)
            .trimWhitespacesAroundQuotes(true)
            .ofSingleCsvRecord(text)
            .getFields()
            .forEach(cell -> cells.add(trim(cell)));
        return cells;
      } catch (CsvParseException unreadable) {
        return List.of(line);
      }
    }
    String text = mark == ' ' ? line.replace('\t', ' ') : line;
    for (int from = 0; from <= text.length(); ) {
      int to = text.indexOf(mark, from);
      to = to < 0 ? text.length() : to;
      if (mark != ' ' || to > from) {
        cells.add(trim(text.substring(from, to)));
      }
      from = to + 1;
    }
    return cells;
  }

  /** Whether the line ends inside a quoted cell, which then goes on in the next line. */
  boolean isUnfinished(String line) {
    boolean quoted = false;
    boolean mayOpen = true;
    for (int i = line.indexOf('"') < 0 ? line.length() : 0; i < line.length(); i++) {
      char c = line.charAt(i);
      if (c == '"' && (quoted || mayOpen)) {
        quoted = !quoted;
        mayOpen = true;
      } else if (!quoted) {
        mayOpen = c == mark || (mayOpen && c == ' ');
      }
    }
    return quoted;
  }

  private static String trim(String cell) {
    return cell.replace('\u00a0', ' ').strip();
  }
}
