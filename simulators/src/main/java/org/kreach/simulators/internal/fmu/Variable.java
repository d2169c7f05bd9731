package org.kreach.simulators.internal.fmu;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.core.internal.text.Require;

/**
 * A variable of a model description.
 *
 * @param type the name of its XML element, such as Real or Float64
 * @param initial exact, approx or calculated; empty if left to the default
 * @param start as written; an array's entries are separated by spaces
 * @param extents of an array, in FMI 3
 */
record Variable(
    String name,
    int reference,
    String type,
    String causality,
    String variability,
    String initial,
    @Nullable String start,
    List<Extent> extents) {
  /** A fixed size, or else the reference of the variable that holds it. */
  record Extent(boolean fixed, long value) {}

  boolean isInput() {
    return causality.equals("input");
  }

  /** Whether it may still be set after initialisation. */
  boolean isSettableInRun() {
    return isInput() || variability.equals("tunable");
  }

  boolean isInputClock() {
    return isInput() && type.equals("Clock");
  }

  boolean isStructural() {
    return causality.equals("structuralParameter");
  }

  boolean isText() {
    return type.equals("String");
  }

  boolean isReal() {
    return type.equals("Real") || type.startsWith("Float");
  }

  /** A flag counts as one bit, and a whole number of unstated width as 32. */
  boolean holds(double value) {
    String digits = type.replaceAll("\\D", "");
    int bits = type.equals("Boolean") ? 1 : digits.isEmpty() ? 32 : Integer.parseInt(digits);
    boolean signed = bits > 1 && !type.startsWith("U");
    double span = Math.scalb(1.0, signed ? bits - 1 : bits);
    return isReal() || (value == Math.rint(value) && value >= (signed ? -span : 0) && value < span);
  }

  boolean isNumber() {
    return type.matches("Real|Integer|Boolean|Enumeration|Float(32|64)|U?Int(8|16|32|64)");
  }

  /** Whether the FMU starts from the value that it is given, and does not take it for a guess. */
  boolean takesStart() {
    return !variability.equals("constant")
        && (isInput()
            || isStructural()
            || causality.equals("parameter")
            || initial.equals("exact")
            || (initial.isEmpty() && start != null));
  }

  /** The start values of so many entries; 0 where there is none. */
  double[] starts(int size) {
    String[] words =
        start == null || start.isBlank() ? new String[] {"0"} : start.strip().split("\\s+", -1);
    Require.that(
        words.length == 1 || words.length >= size,
        "'%s' has %d start values for %d entries, so set all of it",
        name,
        words.length,
        size);
    return Vectors.of(size, i -> number(words[words.length == 1 ? 0 : i]));
  }

  private double number(String word) {
    try {
      return switch (word) {
        case "true" -> 1;
        case "false" -> 0;
        default -> Double.parseDouble(word.replace("INF", "Infinity"));
      };
    } catch (NumberFormatException e) {
      throw new IllegalArgumentException(
          "the start value of '" + name + "' is '" + word + "', which is no number", e);
    }
  }
}
