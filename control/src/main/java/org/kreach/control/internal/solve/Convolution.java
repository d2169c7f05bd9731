package org.kreach.control.internal.solve;

import org.hipparchus.transform.DftNormalization;
import org.hipparchus.transform.FastFourierTransformer;
import org.hipparchus.transform.TransformType;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.core.internal.parallel.Parallel;
import org.kreach.embedding.internal.spi.Atoms;

/**
 * Averages over noise atoms at every node of a grid at once, by the fast Fourier transform. The
 * grid wraps, so averages are right only where the atoms stay inside it.
 *
 * <p>Sharing each atom among its cell's corners adds the variance h² / 6 along an axis, and so does
 * interpolating the result. Both are taken out again, which leaves an error of order h⁴.
 */
final class Convolution {
  private final Lattice grid;
  private final double[][] spectrum;

  /**
   * The grid has a power of two of nodes along each axis but the exact ones, which have no noise.
   */
  Convolution(Lattice grid, Atoms atoms) {
    this.grid = grid;
    int[] axes = grid.axes();
    int[] counts = grid.counts();
    int[] strides = grid.strides();
    int[] origins = grid.origins();
    double[] spacing = Vectors.of(counts.length, grid::spacing);
    double[] masses = new double[grid.size()];
    for (int atom = 0; atom < atoms.points().rows; atom++) {
      for (int corner = 0; corner < 1 << axes.length; corner++) {
        int node = 0;
        double share = atoms.weights()[atom];
        for (int k = 0; k < axes.length; k++) {
          int j = axes[k];
          int side = corner >> k & 1;
          double cells = -atoms.points().get(atom, j) / spacing[j];
          double floor = Math.floor(cells);
          node += strides[j] * Math.floorMod((int) floor + side, counts[j]);
          share *= side == 1 ? cells - floor : 1 - (cells - floor);
        }
        for (int origin : origins) {
          masses[origin + node] += share;
        }
      }
    }
    spectrum = new double[][] {grid.sharpen(masses, 1.0 / 3), new double[masses.length]};
    transform(spectrum, TransformType.FORWARD);
  }

  /** Averages two functions, as the real and the imaginary part of one, in place. */
  void apply(double[] first, double[] second) {
    double[][] both = {first, second};
    transform(both, TransformType.FORWARD);
    for (int i = 0; i < first.length; i++) {
      double real = first[i] * spectrum[0][i] - second[i] * spectrum[1][i];
      second[i] = first[i] * spectrum[1][i] + second[i] * spectrum[0][i];
      first[i] = real;
    }
    transform(both, TransformType.INVERSE);
  }

  private void transform(double[][] values, TransformType direction) {
    int size = values[0].length;
    for (int axis : grid.axes()) {
      int count = grid.counts()[axis];
      int stride = grid.strides()[axis];
      Parallel.tiles(
          size / count,
          Math.max(1, 16_384 / count),
          (from, to) -> {
            double[][] line = new double[2][count];
            for (int k = from; k < to; k++) {
              int first = k / stride * stride * count + k % stride;
              copy(values, first, stride, line, 0, 1, count);
              FastFourierTransformer.transformInPlace(line, DftNormalization.STANDARD, direction);
              copy(line, 0, 1, values, first, stride, count);
            }
          });
    }
  }

  private static void copy(
      double[][] source,
      int from,
      int fromStride,
      double[][] target,
      int to,
      int toStride,
      int count) {
    for (int i = 0; i < count; i++) {
      target[0][to + i * toStride] = source[0][from + i * fromStride];
      target[1][to + i * toStride] = source[1][from + i * fromStride];
    }
  }
}
