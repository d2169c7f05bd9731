package org.kreach.experiments.data;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.kreach.core.internal.text.Require;

/** What stands between cells. A space means any run of blanks. */
record Separator(char mark) {
  /** Those that never occur inside a number come first. */
  static final List<Separator> COMMON =
      "\t;|, ".chars().mapToObj(c -> new Separator((char) c)).toList();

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

  static boolean isComment(String line) {
    // A spreadsheet's #N/A in the first column is a missing cell, not a comment.
    return line.startsWith("%")
        || line.startsWith("```")
        || line.startsWith("//")
        || (line.startsWith("#") && !line.matches("#(N/A|NV|[A-Z/0]+[!?]|#+[,;\\t]).*"));
  }

  /** The cells of a line, unquoted and trimmed. */
  List<String> split(String line) {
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
