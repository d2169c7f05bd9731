package org.kreach.core.internal.linear;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FloatsTest {
  @ParameterizedTest
  @CsvSource({"false, false", "false, true", "true, false", "true, true"})
  void everyBackEndAgreesWithDoublePrecision(boolean transposeA, boolean transposeB) {
    Matrix a = Matrix.fill(3, 5, (i, j) -> Math.sin(i + 2.0 * j));
    Matrix b = Matrix.fill(5, 4, (i, j) -> Math.cos(3.0 * i - j));
    for (Algebra algebra : List.of(new EjmlAlgebra(), Algebra.get())) {
      Floats tall = new Floats(4, 4);
      Arrays.fill(tall.data(), 7);
      algebra.product(
          Floats.of(transposeA ? a.transpose() : a),
          transposeA,
          Floats.of(transposeB ? b.transpose() : b),
          transposeB,
          tall.top(3));
      assertThat(tall.top(3).toMatrix().data).containsExactly(a.times(b).data, within(1e-6));
      assertThat(tall.toMatrix().point(3)).containsOnly(7);
    }
  }
}
