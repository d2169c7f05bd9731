package org.kreach.core.internal.linear;

import java.util.Objects;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.decomposition.TriangularSolver_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.kreach.core.internal.parallel.Parallel;

/** Linear algebra in pure Java. */
public final class EjmlAlgebra implements Algebra {
  private static final int BAND = 128;

  @Override
  public Matrix product(Matrix a, boolean transposeA, Matrix b, boolean transposeB) {
    Matrix left = transposeA ? a.transpose() : a;
    Matrix right = transposeB ? b.transpose() : b;
    Matrix result = new Matrix(left.rows, right.cols);
    if (left.cols > 0 && right.cols > 0) {
      int band = Math.max(BAND, 100_000 / right.data.length);
      Parallel.tiles(
          left.rows,
          band,
          (from, to) -> {
            Matrix part = new Matrix(to - from, right.cols);
            CommonOps_DDRM.mult(wrap(left.slice(from, to)), wrap(right), wrap(part));
            result.put(from, part);
          });
    }
    return result;
  }

  @Override
  public Factor cholesky(int size, Bands bands) {
    Matrix matrix = new Matrix(size, size);
    Parallel.tiles(
        size,
        BAND,
        (from, to) -> {
          Matrix band = bands.rows(from, to);
          for (int i = from; i < to; i++) {
            for (int j = 0; j <= i; j++) {
              matrix.set(i, j, band.get(i - from, j));
              matrix.set(j, i, band.get(i - from, j));
            }
          }
        });
    var decomposition = DecompositionFactory_DDRM.chol(size, true);
    if (!decomposition.decompose(wrap(matrix))) {
      throw new ArithmeticException("the matrix is not positive definite");
    }
    double[] lower = decomposition.getT(null).data;
    return right -> {
      Matrix solution = new Matrix(right.cols, size);
      Parallel.forEach(
          right.cols,
          j -> {
            double[] column = right.column(j);
            TriangularSolver_DDRM.solveL(lower, column, size);
            TriangularSolver_DDRM.solveTranL(lower, column, size);
            solution.put(j, Matrix.row(column));
          });
      return solution.transpose();
    };
  }

  @Override
  public Eigen eigen(Matrix matrix) {
    int n = matrix.rows;
    var decomposition = DecompositionFactory_DDRM.eig(n, true, true);
    if (!decomposition.decompose(wrap(matrix.copy()))) {
      throw new ArithmeticException("the eigenvalues did not converge");
    }
    return new Eigen(
        Vectors.of(n, i -> decomposition.getEigenvalue(i).real),
        Matrix.generate(
            "an eigenvector",
            n,
            n,
            i -> Objects.requireNonNull(decomposition.getEigenVector(i)).data));
  }

  private static DMatrixRMaj wrap(Matrix matrix) {
    return DMatrixRMaj.wrap(matrix.rows, matrix.cols, matrix.data);
  }
}
