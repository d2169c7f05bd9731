package org.kreach.embedding.internal.regression;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.kreach.core.internal.linear.ColumnStats;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.embedding.internal.kernel.MonomialBasis;

class RisesTest {
  /** Both columns have mean 0 and lie within 1, so the basis is the plain monomials. */
  @Test
  void regressionsOnOneBasisEachGetTheirOwnRisesWithoutTheAffinePart() {
    Matrix x = new Matrix(4, 2, new double[] {-1, -1, -1, 1, 1, -1, 1, 1});
    MonomialBasis basis =
        MonomialBasis.over(ColumnStats.of(x), List.of(new int[] {0, 0}, new int[] {0, 1}));
    Regression affine =
        new Regression(
            7, new double[2], new double[] {3, -2}, List.of(), new double[0], null, new double[0]);
    List<Matrix> rises =
        Rises.centred(
            List.of(affine.plus(basis, 0, 5), affine.plus(basis, 1, 1)), x, new double[] {1, 2});
    // The slopes of 5 a² are (10 a, 0), and those of a b are (b, a). The steps are 0.02 and 0.04.
    assertThat(rises.get(0).data)
        .containsExactly(new double[] {-0.2, 0, -0.2, 0, 0.2, 0, 0.2, 0}, within(1e-12));
    assertThat(rises.get(1).data)
        .containsExactly(
            new double[] {-0.02, -0.04, 0.02, -0.04, -0.02, 0.04, 0.02, 0.04}, within(1e-12));
  }
}
