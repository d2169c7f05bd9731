package org.kreach.control.internal.solve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.embedding.internal.spi.Atoms;

class ConvolutionTest {
  /** The result lacks the variance h² / 3 that sharing atoms and interpolating would add. */
  @Test
  void aQuadraticIsAveragedExactlyOverAtomsOnNodes() {
    Lattice grid = new Lattice(new double[2], new double[] {31, 15}, new int[] {32, 16});
    Matrix nodes = grid.nodes();
    double[] square = Vectors.of(nodes.rows, i -> nodes.get(i, 0) * nodes.get(i, 0));
    double[] product = Vectors.of(nodes.rows, i -> nodes.get(i, 0) * nodes.get(i, 1));
    new Convolution(
            grid,
            new Atoms(new Matrix(2, 2, new double[] {2, -1, -3, 2}), new double[] {0.25, 0.75}))
        .apply(square, product);
    int node = 10 * 16 + 7;
    assertThat(square[node]).isCloseTo(0.25 * 144 + 0.75 * 49 - 1.0 / 3, within(1e-9));
    assertThat(product[node]).isCloseTo(0.25 * 12 * 6 + 0.75 * 7 * 9, within(1e-9));
  }
}
