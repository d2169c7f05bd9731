package org.kreach.control.internal.solve;

import org.hipparchus.transform.DftNormalization;
import org.hipparchus.transform.FastFourierTransformer;
import org.hipparchus.transform.TransformType;
import org.kreach.core.internal.linear.Matrix;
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
  private final int[] counts;
  private final double[][] spectrum;

  /** The grid has a power of two of nodes along each axis. */
  Convolution(Lattice grid, Atoms atoms) {
    counts = grid.counts();
    double[] masses = new double[grid.size()];
    Matrix points = atoms.points();
    for (int i = 0; i < points.rows; i++) {
      int atom = i;
      grid.share(
          Vectors.of(counts.length, j -> -points.get(atom, j) / grid.spacing(j)),
          (node, share) -> masses[node] += share * atoms.weights()[atom]);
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
    for (int axis = counts.length - 1, step = 1; axis >= 0; step *= counts[axis--]) {
      int count = counts[axis];
      int stride = step;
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
