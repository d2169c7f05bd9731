package org.kreach.core.internal.text;

import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Finds what a misspelt name was meant to be. */
public final class Suggestions {
  private Suggestions() {}

  /** The nearest valid name, and the first few of them all. */
  public static String forName(String name, Collection<String> valid) {
    if (valid.isEmpty()) {
      return "there are none to choose from";
    }
    String lower = name.toLowerCase(Locale.ROOT);
    String nearest =
        Collections.min(
            valid,
            Comparator.comparingDouble(
                v ->
                    distance(lower, v.toLowerCase(Locale.ROOT))
                        / (double) Math.max(1, Math.max(v.length(), lower.length()))));
    return "the nearest is '"
        + nearest
        + "' (of "
        + valid.stream().limit(16).collect(Collectors.joining(", "))
        + (valid.size() > 16 ? ", ...)" : ")");
  }

  /** Levenshtein's distance between the first 100 characters. */
  private static int distance(String a, String b) {
    int[] row = IntStream.range(0, Math.min(100, b.length()) + 1).toArray();
    for (int i = 0; i < Math.min(100, a.length()); i++) {
      int diagonal = row[0]++;
      for (int j = 1; j < row.length; j++) {
        int above = row[j];
        row[j] =
            Math.min(
                Math.min(above, row[j - 1]) + 1,
                diagonal + (a.charAt(i) == b.charAt(j - 1) ? 0 : 1));
        diagonal = above;
      }
    }
    return row[row.length - 1];
  }
}
