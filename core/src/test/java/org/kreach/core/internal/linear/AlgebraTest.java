package org.kreach.core.internal.linear;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.kreach.core.internal.parallel.Parallel;
import org.kreach.core.internal.text.Require;

class AlgebraTest {
  static Stream<Algebra> implementations() {
    return Backend.hasOpenBlas()
        ? Stream.of(new EjmlAlgebra(), new OpenBlasAlgebra())
        : Stream.of(new EjmlAlgebra());
  }

  private static Matrix random(int rows, int cols) {
    RandomGenerator random = new SplittableRandom(rows * 1000L + cols);
    return Matrix.fill(rows, cols, (i, j) -> random.nextGaussian());
  }

  private static Matrix naive(Matrix a, Matrix b) {
    return Matrix.fill(
        a.rows,
        b.cols,
        (i, j) -> {
          double sum = 0;
          for (int k = 0; k < a.cols; k++) {
            sum += a.get(i, k) * b.get(k, j);
          }
          return sum;
        });
  }

  @ParameterizedTest
  @MethodSource("implementations")
  void productsMatchTheDefinition(Algebra algebra) {
    Matrix a = random(301, 170);
    Matrix b = random(170, 133);
    double[] expected = naive(a, b).data;
    assertThat(algebra.product(a, false, b, false).data).containsExactly(expected, within(1e-10));
    assertThat(algebra.product(a.transpose(), true, b.transpose(), true).data)
        .containsExactly(expected, within(1e-10));
    assertThat(algebra.gram(a, false).data)
        .containsExactly(naive(a, a.transpose()).data, within(1e-10));
    assertThat(algebra.gram(a, true).data)
        .containsExactly(naive(a.transpose(), a).data, within(1e-10));
  }

  @ParameterizedTest
  @MethodSource("implementations")
  void choleskyRecoversAKnownSolution(Algebra algebra) {
    Matrix root = random(300, 400);
    Matrix matrix = naive(root, root.transpose());
    for (int columns : new int[] {1, 2, 7}) {
      Matrix solution = random(300, columns);
      assertThat(algebra.cholesky(matrix).solve(naive(matrix, solution)).data)
          .containsExactly(solution.data, within(1e-9));
    }
    assertThatThrownBy(() -> algebra.cholesky(new Matrix(2, 2, new double[] {1, 2, 2, 1})))
        .isInstanceOf(ArithmeticException.class);
  }

  @ParameterizedTest
  @MethodSource("implementations")
  void eigenvectorsRebuildTheMatrix(Algebra algebra) {
    Matrix root = random(40, 25);
    Matrix matrix = naive(root, root.transpose());
    Algebra.Eigen eigen = algebra.eigen(matrix);
    Matrix scaled = Matrix.fill(40, 40, (i, j) -> eigen.values()[i] * eigen.vectors().get(i, j));
    assertThat(naive(eigen.vectors().transpose(), scaled).data)
        .containsExactly(matrix.data, within(1e-9));
    assertThat(eigen.whitener(1e-8).rows).isEqualTo(25);
  }

  @Test
  void aFailureInAParallelLoopReachesTheCallerUnwrapped() {
    assertThatThrownBy(() -> Parallel.forEach(100, i -> Require.that(i != 57, "row %d", i)))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessage("row 57");
  }
}
