package org.kreach.control.internal.solve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.embedding.internal.spi.Atoms;

class ConvolutionTest {
  /** The result lacks the variance h² / 3 that sharing atoms and interpolating would add. */
  @Test
  void aQuadraticIsAveragedExactlyOverAtomsOnNodes() {
    Lattice grid =
        new Lattice(new double[2], new double[] {31, 15}, new int[] {32, 16}, ExactAxes.NONE);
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

  @Test
  void theLevelsOfAnExactAxisStayApart() {
    ExactAxes gears = new ExactAxes(new TreeMap<>(Map.of(1, new double[] {1, 2, 7})), -1);
    Lattice grid = new Lattice(new double[2], new double[] {15, 0}, new int[] {16, 1}, gears);
    Matrix nodes = grid.nodes();
    double[] product = Vectors.of(nodes.rows, i -> nodes.get(i, 0) * nodes.get(i, 1));
    new Convolution(grid, Atoms.uniform(new Matrix(2, 2, new double[] {1, 0, 2, 0})))
        .apply(product, new double[nodes.rows]);
    assertThat(
            new Lattice.Field(grid, product)
                .apply(new Matrix(2, 2, new double[] {6.25, 7, 6.25, 2.4})))
        .containsExactly(new double[] {7.75 * 7, 7.75 * 2}, within(1e-9));
  }
}
