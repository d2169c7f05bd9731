package org.kreach.data.internal.cells;

import java.util.regex.Pattern;

/** The spellings of a cell that has no value. */
public final class MissingCells {
  /** What programs print where a number failed, as #DIV/0! or #NV. No column is named so. */
  private static final Pattern FAILED =
      Pattern.compile(
          "(?i:[-+]?(nan|nat|inf|infinity|n/a|#n/a|<na>|null))|#(N/\\p{Lu}|NV|Н/Д|#+|[¡¿]?[\\p{Lu}/0"
              + " ]{3,12}[!?])");

  /** What people write for no value. In a header these may be names, as Na is sodium's. */
  private static final Pattern BLANK = Pattern.compile("(?i)(na|none|\\?)?");

  private MissingCells() {}

  public static boolean isMissing(String cell) {
    return isFailedNumber(cell) || BLANK.matcher(cell).matches();
  }

  public static boolean isFailedNumber(String cell) {
    return FAILED.matcher(cell).matches();
  }
}
