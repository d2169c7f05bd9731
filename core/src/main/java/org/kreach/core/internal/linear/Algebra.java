package org.kreach.core.internal.linear;

/** Dense linear algebra. */
public interface Algebra {
  /** OpenBLAS for large work where it loads, and EJML for the rest. */
  static Algebra get() {
    return Backend.ALGEBRA;
  }

  /** a b, with either factor transposed first. */
  Matrix product(Matrix a, boolean transposeA, Matrix b, boolean transposeB);

  /** The same in single precision, on one thread and into a matrix of the right size. */
  default void product(Floats a, boolean transposeA, Floats b, boolean transposeB, Floats out) {
    float[] result = Floats.of(product(a.toMatrix(), transposeA, b.toMatrix(), transposeB)).data();
    System.arraycopy(result, 0, out.data(), 0, result.length);
  }

  /** a aᵀ, or aᵀ a if transposed. */
  default Matrix gram(Matrix a, boolean transpose) {
    return product(a, transpose, a, !transpose);
  }

  /**
   * Factors a symmetric matrix that is supplied in bands of rows, possibly from several threads.
   *
   * @throws ArithmeticException if it is not positive definite
   */
  Factor cholesky(int size, Bands bands);

  default Factor cholesky(Matrix matrix) {
    return cholesky(matrix.rows, matrix::slice);
  }

  /** Decomposes a symmetric matrix. */
  Eigen eigen(Matrix matrix);

  /** Rows {@code from} up to {@code to} of a matrix, with at least its first {@code to} columns. */
  interface Bands {
    Matrix rows(int from, int to);
  }

  /** Solves A X = B for a fixed A; safe to call from several threads. */
  interface Factor {
    Matrix solve(Matrix right);
  }

  /** Eigenvalues in no particular order, with one eigenvector per row. */
  record Eigen(double[] values, Matrix vectors) {
    /** Rows v / sqrt(value) for the values above a floor: a map that whitens the matrix. */
    public Matrix whitener(double floor) {
      int[] kept = Vectors.where(values.length, i -> values[i] > floor);
      return Matrix.fill(
          kept.length,
          vectors.cols,
          (i, j) -> vectors.get(kept[i], j) / Math.sqrt(values[kept[i]]));
    }
  }
}
