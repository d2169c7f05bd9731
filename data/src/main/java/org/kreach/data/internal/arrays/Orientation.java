package org.kreach.data.internal.arrays;

import java.util.List;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.kreach.core.internal.text.Require;
import org.kreach.core.internal.text.Text;
import org.kreach.data.internal.cells.ReadOptions.Layout;

/** Works out whether the samples of arrays are their rows or their columns. */
final class Orientation {
  /** The default estimator needs this many samples, so a shorter side counts coordinates. */
  private static final int FEWEST_SAMPLES = 12;

  /**
   * Up to this many coordinates, a side that is far longer is taken for the samples, with a
   * warning.
   */
  private static final int FEW_COORDINATES = 32;

  private static final int FAR_LONGER = 20;

  private Orientation() {}

  /**
   * The likelier layout.
   *
   * @param consistent whether the arrays agree with one another under a layout
   */
  static Layout of(
      List<NamedArray> arrays, Predicate<Layout> consistent, Consumer<String> guesses) {
    NamedArray.Slice first =
        arrays.stream()
            .flatMap(array -> array.episodes().stream())
            .filter(slice -> !slice.isList() && slice.rows() > 0)
            .findFirst()
            .orElse(null);
    boolean rowsAgree = consistent.test(Layout.ROWS);
    if (first == null || rowsAgree != consistent.test(Layout.COLUMNS)) {
      return first == null || rowsAgree ? Layout.ROWS : Layout.COLUMNS;
    }
    if (first.prefersRows()) {
      return Layout.ROWS;
    }
    int shorter = Math.min(first.rows(), first.columns());
    int longer = Math.max(first.rows(), first.columns());

    // Arrays that disagree either way are refused for that.
    if (rowsAgree && (shorter >= FEWEST_SAMPLES || shorter == longer)) {
      Require.that(
          shorter <= FEW_COORDINATES && longer >= FAR_LONGER * shorter,
          "an array of %d by %d may hold one sample per row or per column; set 'layout: rows' or"
              + " 'layout: columns'",
          first.rows(),
          first.columns());
      guesses.accept(
          Text.format(
              "an array of %d by %d is taken as %d samples of %d coordinates.",
              first.rows(), first.columns(), longer, shorter));
    }
    return first.rows() >= first.columns() ? Layout.ROWS : Layout.COLUMNS;
  }
}
