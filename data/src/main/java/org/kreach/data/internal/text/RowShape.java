package org.kreach.data.internal.text;

import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.kreach.data.internal.cells.Timestamp;
import org.kreach.data.internal.cells.Values;

/**
 * What the first rows under a header look like, against which every row is held.
 *
 * @param most the cells that a row may fill
 * @param usual the cells that most rows have
 * @param reach the cells up to the last that holds a number
 * @param labelsMarked whether the first column holds labels that begin as comments do
 * @param doubleSpaced whether blank lines are as many as the rows
 */
record RowShape(
    Names names, int most, int usual, int reach, boolean labelsMarked, boolean doubleSpaced) {
  private static final int SAMPLE = 64;

  /** Whether each row begins with a name for which the header has no cell, as R writes them. */
  enum Names {
    NONE,
    QUOTED,
    LIKELY
  }

  static RowShape of(TextSource source, Header header) {
    Separator separator = header.separator();
    List<String> below =
        source.head().stream()
            .skip(header.linesBefore())
            .limit(SAMPLE)
            .map(line -> line.replaceFirst("^ +", ""))
            .toList();
    List<String> rowLike =
        below.stream()
            .takeWhile(
                line ->
                    reach(separator.split(line)) > 0
                        || header
                            .again(
                                separator.split(Separator.unmarked(line)), 0, Header.Partial.IGNORE)
                            .isEmpty())
            .filter(
                line ->
                    (!Separator.isMarked(line) || separator.holdsRow(line))
                        && reach(separator.split(line)) > 0)
            .toList();
    boolean marked =
        2 * rowLike.stream().filter(Separator::isMarked).count() > rowLike.size()
            && source.head().stream()
                .skip(header.linesBefore())
                .flatMap(line -> separator.split(line).stream().limit(1))
                .noneMatch(Values::isValue);
    List<String> lines =
        rowLike.stream().filter(line -> marked || !Separator.isMarked(line)).toList();
    List<List<String>> rows = lines.stream().map(separator::split).toList();
    int heads = header.cells().size();
    int usual =
        rows.stream()
            .collect(Collectors.groupingBy(List::size, Collectors.counting()))
            .entrySet()
            .stream()
            .max(
                Map.Entry.<Integer, Long>comparingByValue()
                    .thenComparing(size -> size.getKey() == heads)
                    .thenComparing(Map.Entry::getKey))
            .map(Map.Entry::getKey)
            .orElse(heads);

    if (source.sheet() != null) {
      // A cell of a sheet cannot slip into another column.
      return new RowShape(Names.NONE, Integer.MAX_VALUE, 0, 0, marked, false);
    }
    Names names =
        heads > 0 && usual == heads + 1 ? names(lines, rows, separator, usual) : Names.NONE;
    int reach =
        rows.stream().filter(row -> row.size() == usual).mapToInt(RowShape::reach).max().orElse(0);
    // Between blanks an empty cell leaves no trace, so only a full row can be trusted.
    boolean full = separator.mark() == ' ' && rows.stream().allMatch(row -> row.size() < heads);
    return new RowShape(
        names,
        heads == 0 || names != Names.NONE ? Math.max(1, usual) : heads,
        full ? heads : usual,
        full ? heads : reach,
        marked,
        3 * below.stream().filter(String::isEmpty).count() > below.size()
            && below.size() > 1
            && below.get(header.linesBefore() == 0 ? 1 : 0).isEmpty());
  }

  private static Names names(
      List<String> lines, List<List<String>> rows, Separator separator, int usual) {
    List<String> firsts = rows.stream().map(row -> row.get(0)).toList();
    if (firsts.stream().distinct().count() < firsts.size()
        || rows.stream().allMatch(row -> filled(row) < usual)) {
      return Names.NONE;
    }
    if (lines.stream().allMatch(line -> line.startsWith("\""))
        && firsts.stream().noneMatch(Timestamp::isTimestamp)
        && lines.stream()
            .noneMatch(line -> line.chars().filter(c -> c == '"').count() >= 2L * usual)) {
      return Names.QUOTED;
    }
    // A decimal comma between commas makes one cell too many as well.
    boolean counted =
        IntStream.range(0, firsts.size()).allMatch(i -> firsts.get(i).equals(String.valueOf(i + 1)))
            && (separator.mark() != ',' || lines.stream().anyMatch(line -> line.contains(".")));
    return counted || firsts.stream().noneMatch(Values::isValue) ? Names.LIKELY : Names.NONE;
  }

  /** For the rows under a later header with other columns, which must all be there. */
  RowShape under(Header header) {
    int width = filled(header.cells()) + shift();
    return usual == 0 ? this : new RowShape(names, width, width, width, labelsMarked, doubleSpaced);
  }

  /** How far the cells of a row stand to the right of their heads. */
  int shift() {
    return names == Names.NONE ? 0 : 1;
  }

  /** Only notes and empty cells at its end may be left off a row. */
  boolean fits(List<String> cells) {
    return filled(cells) <= most && (cells.size() >= usual || reach(cells) >= reach);
  }

  /** The number of cells up to the last that is not empty. */
  static int filled(List<String> cells) {
    int count = cells.size();
    while (count > 0 && cells.get(count - 1).isEmpty()) {
      count--;
    }
    return count;
  }

  private static int reach(List<String> cells) {
    int count = cells.size();
    while (count > 0 && !Values.isReading(cells.get(count - 1))) {
      count--;
    }
    return count;
  }
}
