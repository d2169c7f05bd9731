package org.kreach.data.internal.cells;

/** Tells the cells of a row from the words of a header, a comment or a line of units. */
public final class Values {
  private Values() {}

  /** A number, or a switch's word. One letter is more often a name or a unit. */
  public static boolean isReading(String cell) {
    return NumberReader.isNumber(cell) || (cell.length() > 1 && !Double.isNaN(Switches.read(cell)));
  }

  /** A reading, a date or a time. */
  public static boolean isValue(String cell) {
    return isReading(cell) || Timestamp.isTimestamp(cell);
  }
}
