package org.kreach.experiments.data;

import java.util.regex.Pattern;

/** The spellings of a cell that has no value. */
final class MissingCells {
  /** What programs print where a number failed. No column is named so. */
  private static final Pattern FAILED =
      Pattern.compile("(?i)[-+]?(nan|inf|infinity|n/a|#n/a|null)");

  /** What people write for no value. In a header these may be names, as Na is sodium's. */
  private static final Pattern BLANK = Pattern.compile("(?i)(na|none|\\?)?");

  private MissingCells() {}

  static boolean isMissing(String cell) {
    return isFailedNumber(cell) || BLANK.matcher(cell).matches();
  }

  static boolean isFailedNumber(String cell) {
    return FAILED.matcher(cell).matches();
  }
}
