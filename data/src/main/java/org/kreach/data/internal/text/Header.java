package org.kreach.data.internal.text;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.core.internal.text.Require;
import org.kreach.core.internal.text.Suggestions;
import org.kreach.data.internal.cells.MissingCells;
import org.kreach.data.internal.cells.NumberReader;
import org.kreach.data.internal.cells.Timestamp;
import org.kreach.data.internal.cells.Values;
import org.kreach.data.internal.rows.Request;

/**
 * Where a text table starts and which of its columns are wanted. The header is the first line that
 * holds the requested names under some separator, so titles and comments above it need no rules.
 *
 * @param linesBefore the lines above the data
 * @param cells the header's cells; empty if there is none
 * @param indices of the requested columns, in the order of {@link Request#all}
 */
public record Header(Separator separator, int linesBefore, List<String> cells, int[] indices) {
  private static final int MOST_LINES = 1000;

  /**
   * What to do with a later line that has half of the header's names, but not all that are wanted.
   */
  enum Partial {
    IGNORE,
    REFUSE
  }

  public static Optional<Header> find(
      List<String> head, Request request, List<Separator> separators) {
    List<String> lines = head.subList(0, Math.min(MOST_LINES, head.size()));
    List<String> wanted = request.all();
    if (!wanted.stream().allMatch(Request::isNumber)) {
      Optional<Header> named = named(lines, wanted, separators);
      if (named.isPresent() || !request.positional()) {
        return named;
      }
    }
    int[] indices =
        request.positional()
            ? Vectors.range(wanted.size())
            : wanted.stream().mapToInt(name -> Integer.parseInt(name) - 1).toArray();
    Set<String> keys = wanted.stream().map(Request::key).collect(Collectors.toSet());
    return numbered(
            lines,
            indices,
            request.episode() == null ? -1 : indices[indices.length - 1],
            separators)
        .filter(
            header ->
                !request.positional()
                    || (header.width(lines) == indices.length
                        && header.cells.stream().map(Request::key).noneMatch(keys::contains)));
  }

  private static Optional<Header> named(
      List<String> lines, List<String> wanted, List<Separator> separators) {
    List<String> keys = wanted.stream().map(Request::key).toList();
    String probe =
        keys.get(Vectors.where(keys.size(), i -> !Request.isNumber(wanted.get(i)))[0])
            .replace("\"", "");
    Header found = null;
    for (int line = 0; line < lines.size(); line++) {
      for (Separator separator : separators) {
        String text = lines.get(line);
        int last = line;
        while (separator.isUnfinished(text) && last + 1 < Math.min(lines.size(), line + 8)) {
          text += "\n" + lines.get(++last);
        }
        if (!Request.key(text).replace("\"", "").contains(probe)) {
          continue;
        }
        List<String> cells = cells(separator, text);
        int[] indices = locate(cells, wanted, keys);
        if (Arrays.stream(indices).allMatch(i -> i >= 0)) {
          // A comment may merely mention the names, so a later line that holds them too wins.
          found = new Header(separator, last + 1, cells, indices);
          break;
        }
      }
      if (found != null
          && line >= found.linesBefore
          && found.separator.split(lines.get(line)).stream()
              .anyMatch(cell -> NumberReader.isNumber(cell) || Timestamp.isTimestamp(cell))
          && !found.separator.isComment(lines.get(line))) {
        break;
      }
    }
    return Optional.ofNullable(found);
  }

  private static List<String> cells(Separator separator, String line) {
    return separator.split(line.replaceFirst("^([#%]|//) +", ""));
  }

  /** An exact name wins over one that differs in case; a name that fits twice is refused. */
  private static int[] locate(List<String> cells, List<String> wanted, List<String> keys) {
    Map<String, List<Integer>> byKey =
        IntStream.range(0, cells.size())
            .boxed()
            .collect(Collectors.groupingBy(i -> Request.key(cells.get(i))));
    List<List<Integer>> matches =
        IntStream.range(0, wanted.size())
            .mapToObj(
                w -> {
                  List<Integer> loose =
                      byKey.getOrDefault(
                          keys.get(w),
                          Request.isNumber(wanted.get(w))
                                  && Integer.parseInt(wanted.get(w)) <= cells.size()
                              ? List.of(Integer.parseInt(wanted.get(w)) - 1)
                              : List.of());
                  List<Integer> exact =
                      loose.stream().filter(i -> cells.get(i).equals(wanted.get(w))).toList();
                  return exact.isEmpty() ? loose : exact;
                })
            .toList();
    if (matches.stream().noneMatch(List::isEmpty)) {
      for (int w = 0; w < wanted.size(); w++) {
        Require.that(
            matches.get(w).size() == 1,
            "columns %s all match the name '%s'; name the one you mean by its number",
            matches.get(w).stream().map(i -> i + 1).toList(),
            wanted.get(w));
      }
    }
    return matches.stream().mapToInt(match -> match.isEmpty() ? -1 : match.get(0)).toArray();
  }

  /** The separator under which most lines are numbers; the data starts at the first such line. */
  private static Optional<Header> numbered(
      List<String> lines, int[] indices, int label, List<Separator> separators) {
    int widest = Arrays.stream(indices).max().orElse(0);
    Header best = null;
    long bestCount = 0;
    for (Separator separator : separators) {
      List<List<String>> rows =
          lines.stream()
              .limit(200)
              .map(line -> separator.isComment(line) ? List.<String>of() : separator.split(line))
              .toList();
      long count =
          rows.stream()
              .filter(
                  row ->
                      row.size() > widest
                          && Arrays.stream(indices)
                              .limit(64)
                              .allMatch(
                                  i ->
                                      Values.isValue(row.get(i))
                                          || (i == label && indices.length > 1)))
              .count();
      if (count > bestCount) {
        int[] data =
            Vectors.where(
                rows.size(),
                r ->
                    rows.get(r).size() > widest
                        && Arrays.stream(indices).anyMatch(i -> isData(rows.get(r).get(i))));
        if (data.length == 0) {
          continue;
        }
        int first = data[0];
        List<String> row = rows.get(first);
        // pandas heads unnamed columns 0, 1, 2; that is data only in a table of whole numbers.
        boolean counted =
            row.size() > 1
                && rows.size() > first + 1
                && IntStream.range(0, row.size())
                    .allMatch(
                        i ->
                            row.get(i)
                                .equals(
                                    String.valueOf(
                                        row.get(0).isEmpty() ? (i == 0 ? "" : i - 1) : i)))
                && rows.get(first + 1).stream().anyMatch(cell -> cell.contains("."));
        int start = counted ? first + 1 : first;
        List<String> above =
            IntStream.range(0, start)
                .mapToObj(r -> cells(separator, lines.get(r)))
                .filter(cells -> cells.size() == row.size() && !counted)
                .findFirst()
                .orElse(List.of());
        best = new Header(separator, start, above, indices);
        bestCount = count;
      }
    }
    return Optional.ofNullable(best);
  }

  /** A number, or a failed one, which must be refused and not skipped as if it were a name. */
  private static boolean isData(String cell) {
    return NumberReader.isNumber(cell)
        || MissingCells.isFailedNumber(cell)
        || cell.matches("[-+]?\\w?\\.\\d+");
  }

  /** A note for the user if columns that have other names were taken in order. */
  public Optional<String> renaming(Request request) {
    List<String> wanted = request.all();
    boolean renamed =
        request.positional()
            && !cells.isEmpty()
            && cells.stream().map(Request::key).noneMatch(Request.key(wanted.get(0))::equals);
    return renamed
        ? Optional.of(
            "the columns "
                + cells.subList(0, Math.min(12, cells.size()))
                + " are read, in order, as "
                + wanted.subList(0, Math.min(12, wanted.size())))
        : Optional.empty();
  }

  private int width(List<String> lines) {
    List<String> row = separator.split(lines.get(linesBefore));
    return row.size() - (!row.isEmpty() && row.get(row.size() - 1).isEmpty() ? 1 : 0);
  }

  /** Why {@link #find} found nothing. */
  static String explain(List<String> head, Request request, List<Separator> separators) {
    List<String> wanted = request.all();
    Set<String> keys = wanted.stream().map(Request::key).collect(Collectors.toSet());
    List<String> likely =
        head.stream()
            .limit(50)
            .flatMap(line -> separators.stream().map(separator -> cells(separator, line)))
            .max(
                Comparator.comparingDouble(
                    cells ->
                        cells.stream().map(Request::key).filter(keys::contains).count()
                            + 1e-6
                                * cells.stream()
                                    .filter(cell -> cell.matches("\\p{L}[^,;\\t]*"))
                                    .count()))
            .orElse(List.of());
    if (head.stream().allMatch(String::isBlank)) {
      return "the file is empty";
    } else if (wanted.stream().allMatch(Request::isNumber)) {
      return "no line has numbers in columns " + String.join(", ", wanted);
    }
    Set<String> present = likely.stream().map(Request::key).collect(Collectors.toSet());
    String missing =
        wanted.stream()
            .filter(name -> !present.contains(Request.key(name)))
            .findFirst()
            .orElse(wanted.get(0));
    return "no column is named '"
        + missing
        + "'; "
        + (likely.stream().anyMatch(cell -> cell.matches("\\p{L}.*"))
            ? Suggestions.forName(missing, likely)
            : "without a header, give columns by number")
        + (request.positional()
            ? "; a table of exactly " + wanted.size() + " columns with other names would do too"
            : "");
  }

  /** The name of a requested column. */
  String name(int requested, String asked) {
    return !Request.isNumber(asked)
        ? asked
        : indices[requested] < cells.size() && !cells.get(indices[requested]).isEmpty()
            ? cells.get(indices[requested])
            : "column " + asked;
  }

  /** The header that a later line gives, as in logs that were joined; empty if it gives none. */
  Optional<Header> again(List<String> line, int number, Partial partial) {
    if (cells.isEmpty()) {
      return Optional.empty();
    }
    if (line.equals(cells)) {
      return Optional.of(this);
    }
    Set<String> known = cells.stream().map(Request::key).collect(Collectors.toSet());
    long shared =
        line.stream().filter(cell -> !cell.isEmpty() && known.contains(Request.key(cell))).count();
    if (shared == 0) {
      return Optional.empty();
    }
    List<String> wanted =
        Arrays.stream(indices).mapToObj(i -> i < cells.size() ? cells.get(i) : "").toList();
    int[] moved = locate(line, wanted, wanted.stream().map(Request::key).toList());
    int[] lacking = Vectors.where(moved.length, i -> moved[i] < 0);
    if (lacking.length == 0) {
      return Optional.of(new Header(separator, number, line, moved));
    }
    Require.that(
        partial == Partial.IGNORE || 2 * shared < line.size(),
        "line %d is another header, which lacks the column '%s'; split the file there",
        number,
        wanted.get(lacking[0]));
    return Optional.empty();
  }
}
