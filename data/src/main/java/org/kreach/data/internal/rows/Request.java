package org.kreach.data.internal.rows;

import java.text.Normalizer;
import java.util.List;
import java.util.Locale;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The columns wanted from a file, each by name or by number from 1.
 *
 * @param groups numeric columns; in an array file a name stands for all of that array's columns
 * @param positional whether a table that has none of the names, but as many columns, will do
 * @param sameRow whether a row's input led to that row's state
 * @param heeded the labels, in the episode's column, of the rows whose text is read as numbers
 */
public record Request(
    List<List<String>> groups,
    @Nullable String episode,
    @Nullable String time,
    boolean positional,
    boolean sameRow,
    Predicate<String> heeded) {
  /** The groups of a log, in their order. */
  public enum Role {
    STATE,
    INPUT,
    NEXT,
    LAGGED,
    DONE,
    FAILED
  }

  public Request(
      List<List<String>> groups,
      @Nullable String episode,
      @Nullable String time,
      boolean positional,
      boolean sameRow) {
    this(groups, episode, time, positional, sameRow, label -> true);
  }

  /** For one group of columns alone. */
  public static Request of(List<String> columns) {
    return new Request(List.of(columns), null, null, false, false);
  }

  public Request orByPosition() {
    return new Request(groups, episode, time, true, sameRow, heeded);
  }

  public Request withEpisode(String column) {
    return new Request(groups, column, time, positional, sameRow, heeded);
  }

  public Request withTime(String column) {
    return new Request(groups, episode, column, positional, sameRow, heeded);
  }

  /** Other rows then have no say in the file's decimal mark. */
  public Request heeding(Predicate<String> labels) {
    return new Request(groups, episode, time, positional, sameRow, labels);
  }

  /** The numeric columns, then the time, then the episode. */
  public List<String> all() {
    return Stream.concat(
            groups.stream().flatMap(List::stream),
            Stream.concat(Stream.ofNullable(time), Stream.ofNullable(episode)))
        .toList();
  }

  public int numeric() {
    return groups.stream().mapToInt(List::size).sum();
  }

  /** The form in which names are compared: without case, spacing or a spreadsheet's guard. */
  public static String key(String name) {
    return Normalizer.normalize(name, Normalizer.Form.NFKC)
        .replaceAll("[\\s\\p{Cf}]+", "")
        .replaceFirst("^(['#%]|//)+", "")
        .replace('\u2019', '\'')
        .toLowerCase(Locale.ROOT);
  }

  public static boolean isNumber(String column) {
    return column.matches("[1-9]\\d{0,6}");
  }
}
