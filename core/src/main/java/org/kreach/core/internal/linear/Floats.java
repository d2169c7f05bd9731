package org.kreach.core.internal.linear;

/**
 * A dense row-major matrix in single precision, which is overwritten in place.
 *
 * @param data may be longer than the matrix, which is then the first rows of a larger one
 */
public record Floats(int rows, int cols, float[] data) {
  public Floats(int rows, int cols) {
    this(rows, cols, new float[rows * cols]);
  }

  public static Floats of(Matrix matrix) {
    Floats result = new Floats(matrix.rows, matrix.cols);
    for (int i = 0; i < matrix.data.length; i++) {
      result.data[i] = (float) matrix.data[i];
    }
    return result;
  }

  public Matrix toMatrix() {
    return new Matrix(rows, cols, Vectors.of(rows * cols, i -> data[i]));
  }

  /** The first so many rows, in the same memory. */
  public Floats top(int count) {
    return new Floats(count, cols, data);
  }

  /** Becomes a b, and returns itself. */
  public Floats setProduct(Floats a, Floats b) {
    return setProduct(a, false, b, false);
  }

  /** The same, with either factor transposed first. */
  public Floats setProduct(Floats a, boolean transposeA, Floats b, boolean transposeB) {
    Algebra.get().product(a, transposeA, b, transposeB, this);
    return this;
  }
}
