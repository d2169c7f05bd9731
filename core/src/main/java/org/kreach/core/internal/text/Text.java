package org.kreach.core.internal.text;

import java.util.Arrays;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Text that reads the same in every locale. */
public final class Text {
  private Text() {}

  @SuppressWarnings("AnnotateFormatMethod")
  public static String format(String format, @Nullable Object... arguments) {
    return String.format(Locale.ROOT, format, arguments);
  }

  /** Four significant digits, without trailing zeros. */
  public static String number(double value) {
    return number(value, 4);
  }

  public static String number(double value, int digits) {
    return format("%." + digits + "g", value)
        .replaceFirst("(\\.\\d*?)0+(e|$)", "$1$2")
        .replaceFirst("\\.(e|$)", "$1");
  }

  /** The first few entries, in brackets. */
  public static String vector(double[] values) {
    return Arrays.stream(values)
        .limit(8)
        .mapToObj(Text::number)
        .collect(Collectors.joining(", ", "[", values.length > 8 ? ", ...]" : "]"));
  }

  /** FIRST_HITTING and firstHitting both become first-hitting. */
  public static String kebab(String name) {
    return name.replaceAll("([a-z0-9])([A-Z])", "$1-$2").replace('_', '-').toLowerCase(Locale.ROOT);
  }

  /** Every digit, so that it can be copied into a file; a whole number has no point. */
  public static String exact(double value) {
    return value == Math.rint(value) && Math.abs(value) < 1e15
        ? Long.toString((long) value)
        : Double.toString(value);
  }

  /** Three decimals, or four where three would round up to 1. */
  public static String probability(double value) {
    return format(value >= 0.9995 && value < 0.99995 ? "%.4f" : "%.3f", value);
  }

  /** The same, or as 1 less a small probability of failure that is known with relative accuracy. */
  public static String probability(double value, double failure) {
    return failure > 0 && failure < 0.005 ? "1 - " + number(failure, 2) : probability(value);
  }

  /** An upper bound on an error, to three decimals. It is rounded up, so it never reads as none. */
  public static String bound(double error) {
    return format("%.3f", Math.max(1, Math.ceil(1000 * error - 1e-9)) / 1000);
  }

  /** The fewest significant digits, from four up, at which these values all differ. */
  public static int digitsToTell(double[] values) {
    double[] distinct = Arrays.stream(values).distinct().toArray();
    return IntStream.range(4, 17)
        .filter(
            digits ->
                Arrays.stream(distinct).mapToObj(value -> number(value, digits)).distinct().count()
                    == distinct.length)
        .findFirst()
        .orElse(17);
  }
}
