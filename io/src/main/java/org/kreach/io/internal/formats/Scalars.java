package org.kreach.io.internal.formats;

import java.util.Collection;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.kreach.core.internal.text.Require;
import org.kreach.core.internal.text.Suggestions;

/** Reads single values. A refusal is an {@link IllegalArgumentException}. */
public final class Scalars {
  private static final Pattern NUMBER =
      Pattern.compile("[-+]?(\\d[\\d_]*\\.?\\d*|\\.\\d+)([eE][-+]?\\d+)?");
  private static final Pattern INFINITY = Pattern.compile("(?i)[-+]?\\.?inf(inity)?");

  private static final Pattern OTHER_BASE =
      Pattern.compile("([-+]?)0([xX][\\da-fA-F_]{1,64}|o[0-7_]{1,64}|b[01_]{1,80})");

  private Scalars() {}

  /** YAML's hexadecimal, octal and binary numbers in decimal, and any other text as it is. */
  private static String decimal(String text) {
    Matcher number = OTHER_BASE.matcher(text);
    if (!number.matches() || number.group(2).matches("._+")) {
      return text;
    }
    char base = number.group(2).charAt(0);
    return new java.math.BigInteger(
            number.group(1) + number.group(2).substring(1).replace("_", ""),
            base == 'o' ? 8 : base == 'b' ? 2 : 16)
        .toString();
  }

  public static double number(String raw) {
    String text = decimal(raw.strip().replace('\u2212', '-'));
    if (INFINITY.matcher(text).matches()) {
      return text.startsWith("-") ? Double.NEGATIVE_INFINITY : Double.POSITIVE_INFINITY;
    }
    Require.that(
        NUMBER.matcher(text).matches(),
        "expected a number, not '%s'%s",
        raw,
        text.matches("-?[\\d.]+,[\\d.,]+")
            ? "; write it with a decimal point and no grouping"
            : "");
    return Double.parseDouble(text.replace("_", ""));
  }

  public static long integer(String raw, long limit) {
    String text = decimal(raw);
    if (text.matches("-?\\d{1,18}") && Math.abs(Long.parseLong(text)) <= limit) {
      return Long.parseLong(text);
    }
    double value = number(text);
    double most = Math.min((double) limit, 1e15);
    Require.that(value == Math.rint(value), "expected a whole number, not '%s'", text);
    Require.that(Math.abs(value) <= most, "'%s' is past the limit of %.0f", text, most);
    return (long) value;
  }

  public static boolean flag(String text) {
    String word = text.strip().toLowerCase(Locale.ROOT);
    Require.that(
        Set.of("true", "yes", "on", "false", "no", "off").contains(word),
        "expected true or false, not '%s'",
        text);
    return Set.of("true", "yes", "on").contains(word);
  }

  /** The valid name that the text is, in any letter case. */
  public static String oneOf(String what, String text, Collection<String> valid) {
    return valid.stream()
        .filter(name -> name.equalsIgnoreCase(text.strip()))
        .findFirst()
        .orElseThrow(
            () ->
                new IllegalArgumentException(
                    "unknown " + what + " '" + text + "'; " + Suggestions.forName(text, valid)));
  }
}
