package org.kreach.core.internal.linear;

/**
 * The affine map that gives some rows zero mean and unit covariance, in the directions they span.
 */
public record Whitening(double[] center, Matrix map) {
  /** Directions with a smaller share of the variance are rounding. */
  private static final double FLOOR = 1e-10;

  public static Whitening of(Matrix rows) {
    ColumnStats stats = ColumnStats.of(rows);
    Matrix unit =
        Algebra.get()
            .eigen(Algebra.get().gram(stats.standardise(rows), true))
            .whitener(FLOOR * rows.rows);
    double[] inverse = stats.inverseDeviation();
    return new Whitening(
        stats.mean(),
        Matrix.fill(
            unit.rows, unit.cols, (i, j) -> unit.get(i, j) * inverse[j] * Math.sqrt(rows.rows)));
  }

  public Matrix apply(Matrix rows) {
    return Algebra.get()
        .product(
            ColumnStats.rescale(rows, center, Vectors.filled(center.length, 1)), false, map, true);
  }

  /** What least squares on the columns of x, and a constant, leaves of the targets. */
  public static Matrix residuals(Matrix x, Matrix targets) {
    Matrix white = of(x).apply(x);
    Matrix left =
        ColumnStats.rescale(
            targets, ColumnStats.of(targets).mean(), Vectors.filled(targets.cols, 1));
    Vectors.addScaled(
        left.data,
        -1.0 / x.rows,
        white.times(Algebra.get().product(white, true, left, false)).data);
    return left;
  }
}
