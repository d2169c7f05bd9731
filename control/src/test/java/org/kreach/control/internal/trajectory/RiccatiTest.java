package org.kreach.control.internal.trajectory;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Collections;
import org.junit.jupiter.api.Test;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;

class RiccatiTest {
  private static Riccati.Solution solve(Matrix a, Matrix b, double[] gap, int limit) {
    return Riccati.solve(
        Collections.nCopies(
            200,
            new Riccati.Step(
                new Plant.Jacobian(a, b),
                gap,
                Riccati.Quadratic.holding(new double[] {1}, 1),
                new int[] {limit},
                Riccati.Quadratic.holding(Vectors.filled(a.rows, 1), 1))));
  }

  /** With A = B = Q = R = 1, the Riccati equation is P² = P + 1, and the gain is -1 / P. */
  @Test
  void theScalarRegulatorHasTheGoldenGain() {
    Matrix gains = solve(Matrix.identity(1), Matrix.identity(1), new double[1], 0).gains();
    assertThat(gains.get(0, 0)).isCloseTo((1 - Math.sqrt(5)) / 2, within(1e-8));
    assertThat(gains.get(199, 0)).isCloseTo(-0.5, within(1e-8));
  }

  /** The gain is from SciPy's solve_discrete_are, with Q = I and R = 1. */
  @Test
  void theDoubleIntegratorHasItsRegulatorsGain() {
    Matrix a = new Matrix(2, 2, new double[] {1, 1, 0, 1});
    assertThat(solve(a, Matrix.column(new double[] {0.5, 1}), new double[2], 0).gains().point(0))
        .containsExactly(new double[] {-0.4344832, -1.0284659}, within(1e-6));
  }

  /** Far from the end, the best resting state is 0, where the input must cancel the drift. */
  @Test
  void aConstantDriftIsCancelledUnlessTheInputIsAtItsLimit() {
    Matrix one = Matrix.identity(1);
    assertThat(solve(one, one, new double[] {0.3}, 0).changes().get(0, 0))
        .isCloseTo(-0.3, within(1e-8));
    Riccati.Solution pressed = solve(one, one, new double[] {0.3}, -1);
    assertThat(pressed.changes().get(0, 0)).isZero();
    assertThat(pressed.gains().get(0, 0)).isZero();
  }
}
