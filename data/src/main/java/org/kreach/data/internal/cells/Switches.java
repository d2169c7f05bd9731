package org.kreach.data.internal.cells;

import java.util.Locale;
import java.util.Set;

/** Words for the two positions of a switch. */
public final class Switches {
  /** With true and false as spreadsheets in other languages save them. */
  private static final Set<String> ON =
      Set.of("on", "yes", "y", "t", "wahr", "vrai", "verdadero", "vero");

  private static final Set<String> OFF = Set.of("off", "no", "n", "f", "falsch", "faux", "falso");

  private Switches() {}

  /** 1 or 0, and NaN for any other word. */
  public static double read(String cell) {
    String word = cell.toLowerCase(Locale.ROOT);
    return ON.contains(word) ? 1 : OFF.contains(word) ? 0 : Double.NaN;
  }
}
