package org.kreach.core.internal.linear;

/** The mean, standard deviation and range of each column. A constant column has deviation 0. */
public record ColumnStats(double[] mean, double[] deviation, double[] min, double[] max) {
  public static ColumnStats of(Matrix matrix) {
    int cols = matrix.cols;
    double[] first = matrix.point(0);
    double[] min = first.clone();
    double[] max = first.clone();
    double[] sums = new double[cols];
    double[] squares = new double[cols];
    for (int i = 0; i < matrix.rows; i++) {
      for (int j = 0; j < cols; j++) {
        double value = matrix.data[i * cols + j];
        // Sums about the first row keep their digits under a large offset.
        double shifted = value - first[j];
        sums[j] += shifted;
        squares[j] += shifted * shifted;
        min[j] = value < min[j] ? value : min[j];
        max[j] = value > max[j] ? value : max[j];
      }
    }
    int n = matrix.rows;
    double[] mean = Vectors.of(cols, j -> first[j] + sums[j] / n);
    double[] deviation =
        Vectors.of(
            cols,
            j ->
                max[j] - min[j] <= 1e-14 * Math.abs(first[j])
                    ? 0
                    : Math.sqrt(Math.max(0, squares[j] - sums[j] * sums[j] / n) / n));
    return new ColumnStats(mean, deviation, min, max);
  }

  /** One over each deviation, and 0 for a constant column. */
  public double[] inverseDeviation() {
    return Vectors.of(mean.length, j -> deviation[j] > 0 ? 1 / deviation[j] : 0);
  }

  public Matrix standardise(Matrix matrix) {
    return rescale(matrix, mean, inverseDeviation());
  }

  /** (x - center) * factor in each row. */
  public static Matrix rescale(Matrix matrix, double[] center, double[] factor) {
    int cols = matrix.cols;
    Matrix result = new Matrix(matrix.rows, cols);
    for (int i = 0; i < matrix.rows; i++) {
      for (int j = 0; j < cols; j++) {
        result.data[i * cols + j] = (matrix.data[i * cols + j] - center[j]) * factor[j];
      }
    }
    return result;
  }
}
