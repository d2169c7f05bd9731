package org.kreach.data.internal.cells;

import com.fasterxml.jackson.core.io.NumberInput;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.kreach.core.internal.text.Require;

/**
 * Reads a file's numbers, and works out its decimal mark from all of them together. A cell such as
 * 1,234 could be either, and is never guessed at.
 */
public final class NumberReader {
  private static final Pattern PLAIN =
      Pattern.compile("[-+]?(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d+)?");
  private static final Pattern SPACED =
      Pattern.compile("[-+]?\\d{1,3}([ '\u2019\u202f\u2009]\\d{3})+([.,]\\d*)?");
  private static final Pattern BY_COMMAS =
      Pattern.compile("[-+]?[1-9]\\d{0,2}(,\\d{2,3})*,\\d{3}(\\.\\d*)?");
  private static final Pattern BY_POINTS =
      Pattern.compile("[-+]?[1-9]\\d{0,2}(\\.\\d{3})+(,\\d*)?");

  private final ReadOptions.@Nullable Decimal stated;

  // The first cell of each kind, by mark: those that prove it decimal, and those that may not be.
  private final @Nullable String[] proof = new String[2];
  private final @Nullable String[] doubt = new String[2];

  public NumberReader(ReadOptions.@Nullable Decimal stated) {
    this.stated = stated;
  }

  public static boolean isNumber(String cell) {
    return !Double.isNaN(new NumberReader(null).read(cell, 0));
  }

  /** NaN for anything but a finite number. */
  public double read(String cell, int line) {
    if (stated != ReadOptions.Decimal.COMMA
        && (stated != null || proof[0] != null)
        && isSimple(cell)) {
      return parse(cell);
    }
    if (cell.equalsIgnoreCase("true") || cell.equalsIgnoreCase("false")) {
      return cell.length() == 4 ? 1 : 0;
    }
    String text = narrow(cell).replace('\u2212', '-').replace('D', 'e').replace('d', 'e');
    text = SPACED.matcher(text).matches() ? text.replaceAll("[^-\\d.,]", "") : text;
    double asPoint = plain(BY_COMMAS.matcher(text).matches() ? text.replace(",", "") : text);
    double asComma =
        BY_POINTS.matcher(text).matches()
            ? plain(text.replace(".", "").replace(',', '.'))
            : text.indexOf('.') >= 0 ? Double.NaN : plain(text.replace(',', '.'));
    if (stated != null) {
      return stated == ReadOptions.Decimal.POINT ? asPoint : asComma;
    }
    if (Double.compare(asPoint, asComma) == 0) {
      return asPoint;
    }
    boolean either = !Double.isNaN(asPoint) && !Double.isNaN(asComma);
    int mark = (either ? text.indexOf(',') >= 0 : Double.isNaN(asPoint)) ? 1 : 0;
    @Nullable String[] seen = either ? doubt : proof;
    if (seen[mark] == null) {
      seen[mark] = "'" + cell + "' on line " + line;
    }
    return mark == 0 ? asPoint : asComma;
  }

  /** The mark with which the file must be read again, if some cells were taken the wrong way. */
  public Optional<ReadOptions.Decimal> correction(char separator) {
    String remedy = "set 'decimal: point' or 'decimal: comma' under samples";
    Require.that(
        proof[0] == null || proof[1] == null,
        "%s has a decimal point and %s a decimal comma; use one or the other",
        proof[0],
        proof[1]);
    if (proof[0] != null || proof[1] != null) {
      int mark = proof[0] != null ? 0 : 1;
      return doubt[1 - mark] == null
          ? Optional.empty()
          : Optional.of(mark == 0 ? ReadOptions.Decimal.POINT : ReadOptions.Decimal.COMMA);
    }
    String unclear = doubt[1] != null ? doubt[1] : separator == ';' ? doubt[0] : null;
    Require.that(
        unclear == null, "%s may have a decimal mark or a thousands mark; %s", unclear, remedy);
    return Optional.empty();
  }

  /** Full-width digits and signs alone: folding every look-alike would turn 10² into 102. */
  private static String narrow(String cell) {
    char[] chars = cell.toCharArray();
    for (int i = 0; i < chars.length; i++) {
      chars[i] = chars[i] >= '＋' && chars[i] <= '９' ? (char) (chars[i] - '０' + '0') : chars[i];
    }
    return new String(chars);
  }

  private static boolean isSimple(String cell) {
    for (int i = 0; i < cell.length(); i++) {
      char c = cell.charAt(i);
      if ((c < '0' || c > '9') && c != '.' && c != '-' && c != '+' && c != 'e' && c != 'E') {
        return false;
      }
    }
    return !cell.isEmpty();
  }

  private static double plain(String text) {
    return PLAIN.matcher(text).matches() ? parse(text) : Double.NaN;
  }

  private static double parse(String text) {
    try {
      double value = NumberInput.parseDouble(text, true);
      return Double.isFinite(value) ? value : Double.NaN;
    } catch (NumberFormatException e) {
      return Double.NaN;
    }
  }
}
