package org.kreach.core.internal.linear;

import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.decomposition.TriangularSolver_DDRM;
import org.ejml.dense.row.decomposition.chol.CholeskyDecompositionInner_DDRM;

/** A Cholesky factor with no copy and no thread, for the many systems of a few dozen unknowns. */
public final class SmallCholesky implements Algebra.Factor {
  private final Matrix lower;

  /**
   * Overwrites a symmetric matrix with its factor.
   *
   * @throws ArithmeticException if it is not positive definite
   */
  public SmallCholesky(Matrix matrix) {
    lower = matrix;
    if (!new CholeskyDecompositionInner_DDRM(true)
        .decompose(DMatrixRMaj.wrap(matrix.rows, matrix.cols, matrix.data))) {
      throw new ArithmeticException("the matrix is not positive definite");
    }
  }

  @Override
  public Matrix solve(Matrix right) {
    Matrix columns = right.transpose();
    double[] column = new double[lower.rows];
    for (int j = 0; j < columns.rows; j++) {
      TriangularSolver_DDRM.solveL(lower.data, columns.point(j, column), column.length);
      TriangularSolver_DDRM.solveTranL(lower.data, column, column.length);
      columns.put(j, Matrix.row(column));
    }
    return columns.transpose();
  }
}
