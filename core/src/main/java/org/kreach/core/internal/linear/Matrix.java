package org.kreach.core.internal.linear;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.kreach.core.Points;
import org.kreach.core.internal.text.Require;

/**
 * A dense row-major matrix. Its maker may fill it; once handed on it is never changed, so
 * operations are free to return their argument.
 */
public final class Matrix implements Points {
  /** The most entries that one Java array holds, rounded down. */
  public static final int MAX_ENTRIES = 2_000_000_000;

  public final int rows;
  public final int cols;
  public final double[] data;

  public Matrix(int rows, int cols) {
    this(rows, cols, new double[entries(rows, cols)]);
  }

  public Matrix(int rows, int cols, double[] data) {
    this.rows = rows;
    this.cols = cols;
    this.data = data;
  }

  private static int entries(int rows, int cols) {
    if ((long) rows * cols > MAX_ENTRIES) {
      Require.that(
          false, "%d rows of %d numbers are past the limit of %d numbers", rows, cols, MAX_ENTRIES);
    }
    return rows * cols;
  }

  public static Matrix of(Points points) {
    return points instanceof Matrix matrix
        ? matrix
        : generate("a point", points.count(), points.dimension(), points::point);
  }

  public static Matrix ofRows(String name, double[][] rows) {
    Require.that(rows.length > 0, "%s has no rows", name);
    return generate("a row of " + name, rows.length, rows[0].length, i -> rows[i]);
  }

  public static Matrix generate(String name, int rows, int cols, IntFunction<double[]> row) {
    Matrix result = new Matrix(rows, cols);
    for (int i = 0; i < rows; i++) {
      double[] values = row.apply(i);
      Require.size(name, values.length, cols);
      System.arraycopy(values, 0, result.data, i * cols, cols);
    }
    return result;
  }

  /** One entry as a function of its row and column. */
  public interface Entry {
    double at(int row, int column);
  }

  public static Matrix fill(int rows, int cols, Entry entry) {
    Matrix result = new Matrix(rows, cols);
    for (int i = 0; i < rows; i++) {
      for (int j = 0; j < cols; j++) {
        result.data[i * cols + j] = entry.at(i, j);
      }
    }
    return result;
  }

  public static Matrix row(double[] values) {
    return new Matrix(1, values.length, values);
  }

  public static Matrix column(double[] values) {
    return new Matrix(values.length, 1, values);
  }

  public static Matrix repeat(double[] row, int count) {
    Matrix result = new Matrix(count, row.length);
    for (int at = 0; at < result.data.length; at += row.length) {
      for (int j = 0; j < row.length; j++) {
        result.data[at + j] = row[j];
      }
    }
    return result;
  }

  public static Matrix identity(int size) {
    return fill(size, size, (i, j) -> i == j ? 1 : 0);
  }

  public static Matrix stack(List<Matrix> parts) {
    Matrix result = new Matrix(parts.stream().mapToInt(part -> part.rows).sum(), parts.get(0).cols);
    int row = 0;
    for (Matrix part : parts) {
      result.put(row, part);
      row += part.rows;
    }
    return result;
  }

  @Override
  public int count() {
    return rows;
  }

  @Override
  public int dimension() {
    return cols;
  }

  @Override
  public double get(int row, int column) {
    return data[row * cols + column];
  }

  @Override
  public double[] point(int index) {
    Objects.checkIndex(index, rows);
    return Arrays.copyOfRange(data, index * cols, (index + 1) * cols);
  }

  /** Copies a row into a buffer, and returns the buffer. */
  public double[] point(int index, double[] buffer) {
    if (buffer.length > 8) {
      System.arraycopy(data, index * cols, buffer, 0, buffer.length);
      return buffer;
    }
    for (int j = 0; j < buffer.length; j++) {
      buffer[j] = data[index * cols + j];
    }
    return buffer;
  }

  public void set(int row, int column, double value) {
    data[row * cols + column] = value;
  }

  public void add(int row, int column, double value) {
    data[row * cols + column] += value;
  }

  /** Overwrites whole rows, from the given one on. */
  public void put(int row, Matrix part) {
    System.arraycopy(part.data, 0, data, row * cols, part.data.length);
  }

  public double[] column(int column) {
    return Vectors.of(rows, i -> get(i, column));
  }

  public Matrix copy() {
    return new Matrix(rows, cols, data.clone());
  }

  public Matrix slice(int from, int to) {
    return to - from == rows
        ? this
        : new Matrix(to - from, cols, Arrays.copyOfRange(data, from * cols, to * cols));
  }

  public Matrix select(int[] indices) {
    Matrix result = new Matrix(indices.length, cols);
    for (int i = 0; i < indices.length; i++) {
      if (cols > 8) {
        System.arraycopy(data, indices[i] * cols, result.data, i * cols, cols);
      } else {
        for (int j = 0; j < cols; j++) {
          result.data[i * cols + j] = data[indices[i] * cols + j];
        }
      }
    }
    return result;
  }

  /** As {@link #select} for distinct indices in upward order; keeping all rows costs nothing. */
  public Matrix keep(int[] indices) {
    return indices.length == rows ? this : select(indices);
  }

  public Matrix columns(int[] indices) {
    Matrix result = new Matrix(rows, indices.length);
    for (int i = 0; i < rows; i++) {
      for (int j = 0; j < indices.length; j++) {
        result.data[i * indices.length + j] = data[i * cols + indices[j]];
      }
    }
    return result;
  }

  /** The first so many columns. */
  public Matrix leading(int count) {
    return count == cols ? this : columns(Vectors.range(count));
  }

  public Matrix beside(Matrix right) {
    if (right.cols == 0) {
      return this;
    }
    Matrix result = new Matrix(rows, cols + right.cols);
    copyInto(result, 0);
    right.copyInto(result, cols);
    return result;
  }

  /** A call for each short row would cost more than the copying. */
  private void copyInto(Matrix wider, int firstColumn) {
    if (cols > 8) {
      for (int i = 0; i < rows; i++) {
        System.arraycopy(data, i * cols, wider.data, i * wider.cols + firstColumn, cols);
      }
      return;
    }
    for (int j = 0; j < cols; j++) {
      for (int i = 0; i < rows; i++) {
        wider.data[i * wider.cols + firstColumn + j] = data[i * cols + j];
      }
    }
  }

  /** Each row {@code times} times in succession. */
  public Matrix repeatEach(int times) {
    int[] indices = new int[rows * times];
    Arrays.setAll(indices, i -> i / times);
    return select(indices);
  }

  /** The whole matrix {@code times} times. */
  public Matrix repeatAll(int times) {
    return stack(Collections.nCopies(times, this));
  }

  public Matrix transpose() {
    Matrix result = new Matrix(cols, rows);
    for (int from = 0; from < rows; from += 16) {
      int to = Math.min(rows, from + 16);
      for (int j = 0; j < cols; j++) {
        for (int i = from; i < to; i++) {
          result.data[j * rows + i] = data[i * cols + j];
        }
      }
    }
    return result;
  }

  public double[] times(double[] vector) {
    double[] result = new double[rows];
    for (int i = 0; i < rows; i++) {
      result[i] = Vectors.dot(data, i * cols, vector, 0, cols);
    }
    return result;
  }

  public Matrix times(Matrix right) {
    return Algebra.get().product(this, false, right, false);
  }

  public double[][] toArray() {
    return IntStream.range(0, rows).mapToObj(this::point).toArray(double[][]::new);
  }

  /** Refuses the first entry that is not finite, by its place. */
  public void requireFinite(String name) {
    for (int i = 0; i < data.length; i++) {
      if (!Double.isFinite(data[i])) {
        Require.that(
            false,
            "%s must be finite, but row %d, column %d is %s",
            name,
            i / cols + 1,
            i % cols + 1,
            data[i]);
      }
    }
  }

  public boolean isFinite(int row) {
    boolean finite = true;
    for (int at = row * cols; at < (row + 1) * cols; at++) {
      finite &= Double.isFinite(data[at]);
    }
    return finite;
  }

  /** Copies rows that must be finite, and symmetric to nine digits. */
  public static Matrix ofSymmetricRows(String name, double[][] rows) {
    Matrix matrix = ofRows(name, rows);
    matrix.requireFinite(name);
    Require.that(
        matrix.rows == matrix.cols,
        "%s must be square, not %d by %d",
        name,
        matrix.rows,
        matrix.cols);
    for (int i = 0; i < matrix.rows; i++) {
      for (int j = 0; j < i; j++) {
        double size = Math.sqrt(Math.abs(rows[i][i] * rows[j][j]));
        Require.that(
            Math.abs(rows[i][j] - rows[j][i]) <= 1e-9 * size,
            "%s must be symmetric, but differs at row %d, column %d",
            name,
            i + 1,
            j + 1);
      }
    }
    return matrix;
  }

  /**
   * The inverse of {@link #keep}: these rows at the given places among {@code count}, and 0
   * elsewhere.
   */
  public Matrix scatter(int[] places, int count) {
    if (count == rows) {
      return this;
    }
    Matrix result = new Matrix(count, cols);
    for (int i = 0; i < rows; i++) {
      System.arraycopy(data, i * cols, result.data, places[i] * cols, cols);
    }
    return result;
  }
}
