package org.kreach.experiments.data;

import org.jspecify.annotations.Nullable;

/**
 * How to read a file. Null leaves a choice to be detected.
 *
 * @param dropMissing whether a row with a missing cell is dropped instead of refused
 * @param missingValues codes that stand for a missing cell
 */
public record ReadOptions(
    boolean dropMissing,
    double[] missingValues,
    @Nullable String encoding,
    @Nullable String separator,
    @Nullable Decimal decimal,
    @Nullable Layout layout) {
  public static final ReadOptions DEFAULTS =
      new ReadOptions(false, new double[0], null, null, null, null);

  /** The decimal mark. */
  public enum Decimal {
    POINT,
    COMMA
  }

  /** Whether each sample of an array is a row or a column. */
  public enum Layout {
    ROWS,
    COLUMNS
  }

  ReadOptions withDecimal(Decimal mark) {
    return new ReadOptions(dropMissing, missingValues, encoding, separator, mark, layout);
  }

  ReadOptions droppingMissing() {
    return new ReadOptions(true, missingValues, encoding, separator, decimal, layout);
  }
}
