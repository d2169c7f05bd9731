package org.kreach.core.internal.text;

import org.jspecify.annotations.Nullable;

/** Argument checks. Their messages reach users, so they name the value and what was expected. */
public final class Require {
  private Require() {}

  @SuppressWarnings("AnnotateFormatMethod")
  public static void that(boolean condition, String format, @Nullable Object... arguments) {
    if (!condition) {
      throw new IllegalArgumentException(Text.format(format, arguments));
    }
  }

  public static double positive(String name, double value) {
    that(
        value > 0 && Double.isFinite(value), "%s must be positive and finite, not %s", name, value);
    return value;
  }

  public static double nonNegative(String name, double value) {
    that(
        value >= 0 && Double.isFinite(value),
        "%s must be finite and not negative, not %s",
        name,
        value);
    return value;
  }

  public static double fraction(String name, double value) {
    that(value > 0 && value < 1, "%s must lie strictly between 0 and 1, not %s", name, value);
    return value;
  }

  public static int atLeast(String name, int value, int least) {
    that(value >= least, "%s must be at least %d, not %d", name, least, value);
    return value;
  }

  public static void size(String name, int actual, int expected) {
    if (actual != expected) {
      that(
          false,
          "%s has %d %s, but needs %d",
          name,
          actual,
          actual == 1 ? "entry" : "entries",
          expected);
    }
  }

  public static void finite(String name, double... values) {
    for (double value : values) {
      if (!Double.isFinite(value)) {
        that(false, "%s must be finite, not %s", name, value);
      }
    }
  }

  public static void bounds(double[] lower, double[] upper) {
    that(lower.length > 0, "lower has no entries");
    size("upper", upper.length, lower.length);
    for (int i = 0; i < lower.length; i++) {
      that(
          lower[i] <= upper[i],
          "lower (%s) must not exceed upper (%s) in coordinate %d",
          lower[i],
          upper[i],
          i + 1);
    }
  }

  /** Refuses work that would not fit in the heap, before any of it is done. */
  public static void memory(String work, double bytes, String remedy) {
    if (!Room.fits(bytes)) {
      room(work, bytes, Room.bytes(), remedy);
    }
  }

  /** Refuses work that needs more bytes than are available. */
  public static void room(String work, double bytes, long available, String remedy) {
    that(
        bytes <= available,
        "%s would need about %s GB of memory, and %s GB is available; %s",
        work,
        Text.number(bytes / 1e9),
        Text.number(available / 1e9),
        remedy);
  }
}
