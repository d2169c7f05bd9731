package org.kreach.data.internal.cells;

import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.Month;
import java.time.format.TextStyle;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A date or a time as someone wrote it, in seconds. Which of its numbers is the day cannot always
 * be told from one cell, so both readings are kept; one that is no date is NaN.
 */
public record Timestamp(double dayFirst, double monthFirst, Span span) {
  static final double DAY = 86_400;

  /** A date without a year is put in this one, which has every day. */
  static final int LEAP_YEAR = 2000;

  /** Two digits from here on are a year of the 1900s, as in POSIX. */
  private static final int PIVOT_YEAR = 69;

  private static final Timestamp NONE = new Timestamp(Double.NaN, Double.NaN, Span.ALL);
  private static final int LONGEST = 80;
  private static final Pattern COMPACT =
      Pattern.compile(
          "^(\\d{4})-?(\\d\\d)-?(\\d\\d)[Tt_ -](\\d\\d)[-.]?(\\d\\d)(?:[-.]?(\\d\\d))?(?![\\d:])");
  private static final Pattern CLOCK =
      Pattern.compile(
          "(?<!\\d)(?!(?<=/)\\d{4}:)(?<hour>\\d{1,4}):(?<minute>\\d\\d?)(?::(?<second>\\d\\d?))?(?:[.,:](?<part>\\d+))?"
              + " *(?:(?<half>[aApP])\\.? ?[mM]\\b\\.?)? *(?<zone>Z|[A-Z]{1,3}T\\b|UTC)? *"
              + "(?:(?<sign>[-+])(?<hours>\\d\\d?):?(?<minutes>\\d\\d)?)?(?:\\[.*\\])?");
  private static final Pattern SUMMER = Pattern.compile(".DT|..DT|.EST|BST");
  private static final Pattern ISO = Pattern.compile("(\\d{4})-?(\\d\\d)-?(\\d\\d)[T ]* ");
  private static final Pattern ELAPSED = Pattern.compile("(\\d{1,6}) days?,? *");
  private static final Pattern TOKEN = Pattern.compile("\\d{1,9}|\\p{L}+");
  private static final Pattern FILLER =
      Pattern.compile(
          "t|at|of|de|st|nd|rd|th|uhr|[年月日]|(mon|tue|wed|thu|fri|sat|sun)(s|rs|(s|nes|rs|ur)?day)?");

  /** The time after which a stamp comes round again. */
  public enum Span {
    DAY,
    YEAR,
    ALL
  }

  public static boolean isTimestamp(String cell) {
    Timestamp stamp = of(cell);
    return !Double.isNaN(stamp.dayFirst) || !Double.isNaN(stamp.monthFirst);
  }

  static Timestamp of(String cell) {
    if (cell.length() > LONGEST) {
      return NONE;
    }
    String text = cell.replace('\u202f', ' ');
    Matcher compact = COMPACT.matcher(text);
    if (compact.find()) {
      text = compact.replaceFirst("$1-$2-$3 $4:$5" + (compact.group(6) == null ? "" : ":$6"));
    }
    Matcher clock = CLOCK.matcher(text);
    if (!clock.find()) {
      return date(text + " ", 0);
    }
    String date = text.substring(0, clock.start()) + " " + text.substring(clock.end());
    double seconds = seconds(clock);
    if (date.isBlank()) {
      return new Timestamp(seconds, seconds, Span.DAY);
    }
    Matcher elapsed = ELAPSED.matcher(date);
    if (elapsed.matches()) {
      double total = seconds + DAY * Integer.parseInt(elapsed.group(1));
      return new Timestamp(total, total, Span.ALL);
    }
    // Some loggers end the day at 24:00.
    return whole(clock, "hour") > 24 ? NONE : date(date, seconds);
  }

  private static int whole(Matcher clock, String group) {
    String digits = clock.group(group);
    return digits == null ? 0 : Integer.parseInt(digits);
  }

  private static double seconds(Matcher clock) {
    int hour = whole(clock, "hour");
    int minute = whole(clock, "minute");
    int second = whole(clock, "second");
    String half = clock.group("half");
    if (minute > 59 || second > 60 || (half != null && hour > 12)) {
      return Double.NaN;
    }
    double part = clock.group("part") == null ? 0 : Double.parseDouble("." + clock.group("part"));
    if (clock.group("second") == null && clock.group("part") != null) {
      // A stopwatch's 12:34.5 counts minutes and seconds.
      return 60.0 * hour + minute + part;
    }
    hour = half == null ? hour : hour % 12 + (half.equalsIgnoreCase("p") ? 12 : 0);
    int offset =
        (60 * whole(clock, "hours") + whole(clock, "minutes"))
            * ("-".equals(clock.group("sign")) ? -1 : 1);
    // Only differences of time are used, so of a zone's name only summer time matters.
    String zone = clock.group("zone");
    offset += zone != null && SUMMER.matcher(zone).matches() ? 60 : 0;
    return 3600.0 * hour + 60.0 * (minute - offset) + second + part;
  }

  private static Timestamp date(String text, double seconds) {
    Matcher iso = ISO.matcher(text);
    if (iso.matches()) {
      return known(iso.group(1), Integer.parseInt(iso.group(2)), iso.group(3), seconds);
    }
    List<String> numbers = new ArrayList<>();
    int month = 0;
    for (Matcher tokens = TOKEN.matcher(text.toLowerCase(Locale.ROOT)); tokens.find(); ) {
      String token = tokens.group();
      if (Character.isDigit(token.charAt(0))) {
        numbers.add(token);
      } else if (!FILLER.matcher(token).matches()) {
        if (month != 0 || !Months.BY_NAME.containsKey(token)) {
          return NONE;
        }
        month = Months.BY_NAME.get(token);
      }
    }
    int parts = numbers.size() + (month == 0 ? 0 : 1);
    if (parts < 2 || parts > 3) {
      return NONE;
    }
    String first = numbers.get(0);
    String last = numbers.get(numbers.size() - 1);
    if (first.length() == 4) {
      return known(
          first,
          month != 0 ? month : Integer.parseInt(numbers.get(1)),
          parts == 3 ? last : "1",
          seconds);
    }
    String year = parts == 3 ? last : null;
    if (month != 0) {
      return known(year, month, first, seconds);
    }
    String second = numbers.get(1);
    if (parts == 2 && second.length() == 4) {
      return known(second, Integer.parseInt(first), "1", seconds);
    }
    Timestamp dayFirst = known(year, Integer.parseInt(second), first, seconds);
    return new Timestamp(
        dayFirst.dayFirst,
        known(year, Integer.parseInt(first), second, seconds).dayFirst,
        dayFirst.span);
  }

  private static Timestamp known(@Nullable String year, int month, String day, double seconds) {
    int number = year == null ? LEAP_YEAR : Integer.parseInt(year);
    number += year == null || year.length() != 2 ? 0 : number < PIVOT_YEAR ? 2000 : 1900;
    double time =
        year != null && year.length() != 2 && year.length() != 4
            ? Double.NaN
            : midnight(number, month, Integer.parseInt(day)) + seconds;
    return new Timestamp(time, time, year == null ? Span.YEAR : Span.ALL);
  }

  /** NaN if there is no such day. */
  static double midnight(int year, int month, int day) {
    try {
      return month > 12 ? Double.NaN : LocalDate.of(year, month, day).toEpochDay() * DAY;
    } catch (DateTimeException noSuchDay) {
      return Double.NaN;
    }
  }

  /** Loaded only for a date with a word in it. */
  private static final class Months {
    static final Map<String, Integer> BY_NAME =
        new HashMap<>(Map.of("sept", 9, "mrz", 3, "mär", 3));

    static {
      for (String language : List.of("en", "de", "fr", "es", "it", "nl", "pt")) {
        for (Month month : Month.values()) {
          for (TextStyle style : List.of(TextStyle.FULL, TextStyle.SHORT)) {
            String name = month.getDisplayName(style, Locale.forLanguageTag(language));
            BY_NAME.putIfAbsent(name.toLowerCase(Locale.ROOT).replace(".", ""), month.getValue());
          }
        }
      }
    }

    private Months() {}
  }
}
