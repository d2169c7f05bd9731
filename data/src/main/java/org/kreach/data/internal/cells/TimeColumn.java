package org.kreach.data.internal.cells;

import java.util.Arrays;
import java.util.BitSet;
import java.util.OptionalDouble;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.core.internal.text.Require;

/** A column of times, which as a whole settles what its cells leave open. */
public final class TimeColumn {
  /** A step over this many usual ones is a jump. */
  public static final double JUMP = 1.5;

  /** A step back by this share of a day or a year has passed midnight or New Year. */
  private static final double NEARLY_ROUND = 0.9;

  private static final String REMEDY =
      "set 'dates: day-first' or 'dates: month-first' under samples";
  private static final Pattern DOTTED = Pattern.compile("\\d\\.\\d\\d?\\.");

  private final DoubleStream.Builder dayFirst = DoubleStream.builder();
  private final DoubleStream.Builder monthFirst = DoubleStream.builder();
  private final ReadOptions.@Nullable DateOrder stated;
  private Timestamp.@Nullable Span span;
  private boolean dotted;

  // The first cell that only one order can read, and the first that the two read differently.
  private @Nullable String onlyDayFirst;
  private @Nullable String onlyMonthFirst;
  private @Nullable String either;

  public TimeColumn(ReadOptions.@Nullable DateOrder stated) {
    this.stated = stated;
  }

  /** One time on its own, as a column would read it. */
  public static double of(String cell) {
    TimeColumn column = new TimeColumn(null);
    if (cell.matches("[-+]?\\d*\\.?\\d+([eE][-+]?\\d+)?")) {
      column.add(Double.parseDouble(cell));
    } else {
      Require.that(column.add(cell, "place", 1), "'%s' is neither a number nor a date", cell);
    }
    double time = column.finish(new BitSet())[0];
    Timestamp stamp = Timestamp.of(cell);
    Require.that(
        !(Math.abs(stamp.dayFirst() - stamp.monthFirst()) > 0),
        "'%s' may have the day or the month first; write it as year-month-day",
        cell);
    return time;
  }

  public void add(double time) {
    dayFirst.add(time);
    monthFirst.add(time);
  }

  /** Adds a cell that is no number, and tells whether it is a time. */
  public boolean add(String cell, String unit, int place) {
    Timestamp stamp = Timestamp.of(cell);
    double byDay =
        stated == ReadOptions.DateOrder.MONTH_FIRST ? stamp.monthFirst() : stamp.dayFirst();
    double byMonth =
        stated == ReadOptions.DateOrder.DAY_FIRST ? stamp.dayFirst() : stamp.monthFirst();
    dayFirst.add(byDay);
    monthFirst.add(byMonth);
    if (Double.isNaN(byDay) && Double.isNaN(byMonth)) {
      return false;
    }
    span = span == null || span == stamp.span() ? stamp.span() : Timestamp.Span.ALL;
    if (byDay != byMonth) {
      String where = "'" + cell + "' on " + unit + " " + place;
      if (Double.isNaN(byMonth)) {
        onlyDayFirst = onlyDayFirst == null ? where : onlyDayFirst;
      } else if (Double.isNaN(byDay)) {
        onlyMonthFirst = onlyMonthFirst == null ? where : onlyMonthFirst;
      } else if (either == null) {
        either = where;
        dotted = DOTTED.matcher(cell).find();
      }
    }
    return true;
  }

  /**
   * A value for each cell: seconds for dates, and NaN for what is no time.
   *
   * @param restarts the cells at which the clock goes back to about where the column began
   */
  public double[] finish(BitSet restarts) {
    double[] byDay = dayFirst.build().toArray();
    if (span == null) {
      return compactDates(byDay);
    }
    Require.that(
        onlyDayFirst == null || onlyMonthFirst == null,
        "%s has the day first and %s the month; write all dates one way",
        onlyDayFirst,
        onlyMonthFirst);
    unwrap(byDay, restarts);
    if (onlyMonthFirst == null && (onlyDayFirst != null || either == null || dotted)) {
      return byDay;
    }
    double[] byMonth = monthFirst.build().toArray();
    unwrap(byMonth, restarts);
    return onlyMonthFirst != null ? byMonth : smoother(byDay, byMonth);
  }

  /**
   * The reading whose clock runs on where the other's jumps; either, if they give the same steps.
   */
  private double[] smoother(double[] byDay, double[] byMonth) {
    double[] day = evenSteps(byDay);
    double[] month = evenSteps(byMonth);
    boolean dayRunsOn = IntStream.range(0, day.length).anyMatch(i -> day[i] != 0 && month[i] == 0);
    boolean monthRunsOn =
        IntStream.range(0, day.length).anyMatch(i -> day[i] == 0 && month[i] != 0);
    // Seconds since 1970 are exact to about a microsecond.
    Require.that(
        dayRunsOn != monthRunsOn
            || IntStream.range(0, day.length).allMatch(i -> Math.abs(day[i] - month[i]) < 1e-5),
        "%s may have the day or the month first, and the column does not tell which; %s",
        either,
        REMEDY);
    return monthRunsOn ? byMonth : byDay;
  }

  /**
   * The median of the steps that go forward; of two in the middle, the shorter, since gaps are
   * long.
   */
  public static OptionalDouble usual(DoubleStream steps) {
    double[] sorted = steps.filter(step -> step > 0).sorted().toArray();
    return sorted.length == 0
        ? OptionalDouble.empty()
        : OptionalDouble.of(sorted[(sorted.length - 1) / 2]);
  }

  /** The steps, with 0 for each jump. */
  private static double[] evenSteps(double[] times) {
    double[] steps = Vectors.of(times.length - 1, i -> times[i + 1] - times[i]);
    double usual = usual(Arrays.stream(steps).map(Math::abs)).orElse(0);
    return Arrays.stream(steps).map(step -> Math.abs(step) <= JUMP * usual ? step : 0).toArray();
  }

  /** Carries a time of day on past midnight, and a date without a year past New Year. */
  private void unwrap(double[] times, BitSet restarts) {
    if (span == Timestamp.Span.ALL
        || (span == Timestamp.Span.DAY && Arrays.stream(times).anyMatch(t -> t > Timestamp.DAY))) {
      return;
    }
    double round = Timestamp.DAY;
    if (span == Timestamp.Span.YEAR) {
      double leapDay = Timestamp.midnight(Timestamp.LEAP_YEAR, 2, 29);
      boolean leap =
          Arrays.stream(times).anyMatch(t -> t > leapDay && t < leapDay + Timestamp.DAY)
              || (Arrays.stream(times).anyMatch(t -> t == leapDay)
                  && Arrays.stream(times).noneMatch(t -> t % Timestamp.DAY > 0));
      Arrays.setAll(times, i -> !leap && times[i] > leapDay ? times[i] - Timestamp.DAY : times[i]);
      round *= leap ? 366 : 365;
    }
    double first = Arrays.stream(times).filter(t -> !Double.isNaN(t)).findFirst().orElse(0);
    double before = Double.NaN;
    double added = 0;
    for (int i = 0; i < times.length; i++) {
      before = restarts.get(i) ? Double.NaN : before;
      if (!Double.isNaN(times[i])) {
        double step = times[i] - before;
        if (Double.isNaN(step)) {
          added = round * Math.rint((first - times[i]) / round);
        } else if (Math.abs(step) > NEARLY_ROUND * round) {
          added -= Math.signum(step) * round;
        }
        before = times[i];
        times[i] += added;
      }
    }
  }

  /** Numbers that all spell dates, as 20260312 and 20260312115700 do, are those dates. */
  private static double[] compactDates(double[] numbers) {
    return Arrays.stream(numbers).allMatch(x -> Double.isNaN(x) || !Double.isNaN(compactDate(x)))
        ? Arrays.stream(numbers).map(TimeColumn::compactDate).toArray()
        : numbers;
  }

  private static double compactDate(double number) {
    String digits = number == Math.rint(number) ? Long.toString((long) number) : "";
    if (!digits.matches("(19|20)\\d{6}(\\d{4}(\\d\\d)?)?")) {
      return Double.NaN;
    }
    return Timestamp.of(
            digits.length() == 8 ? digits : digits.substring(0, 8) + "T" + digits.substring(8))
        .dayFirst();
  }
}
