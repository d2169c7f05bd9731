package org.kreach.embedding.internal.kernel;

import java.util.random.RandomGenerator;
import org.kreach.core.internal.encoding.Encoder;
import org.kreach.core.internal.linear.ColumnStats;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.core.internal.random.Streams;
import org.kreach.core.internal.text.Require;
import org.kreach.embedding.Kernel;

/**
 * Random Fourier features sqrt(2 / D) cos(ω·x + b) of Rahimi and Recht. The frequencies are
 * Gaussian for a Gaussian kernel, and Student t with 2ν degrees of freedom for a Matérn one.
 */
public record FourierBasis(double[] origin, Matrix frequencies, double[] phases) implements Basis {
  public static KernelTree.Radial requireRadial(Kernel kernel) {
    Require.that(
        kernel instanceof KernelTree.Radial,
        "fourier features need a gaussian, laplacian or matern kernel; nystrom takes any");
    return (KernelTree.Radial) kernel;
  }

  static FourierBasis draw(Kernel kernel, double[] origin, int count) {
    KernelTree.Radial radial = requireRadial(kernel);
    RandomGenerator random = Streams.of(0, "fourier", count);
    int order = radial.profile().order;
    double[] radii =
        Vectors.of(
            count,
            i -> {
              double[] normals = Vectors.of(order, k -> random.nextGaussian());
              return order == 0 ? 1 : Math.sqrt(order / Vectors.dot(normals, normals));
            });
    Matrix frequencies =
        Matrix.fill(
            count, origin.length, (i, j) -> random.nextGaussian() * radii[i] * radial.factor(j));
    return new FourierBasis(
        origin, frequencies, Vectors.of(count, i -> 2 * Math.PI * random.nextDouble()));
  }

  @Override
  public int size() {
    return phases.length;
  }

  @Override
  public Matrix features(Matrix points) {
    int d = origin.length;
    Matrix shifted = ColumnStats.rescale(points, origin, Vectors.filled(d, 1));
    double amplitude = Math.sqrt(2.0 / size());
    return Matrix.fill(
        points.rows,
        size(),
        (i, c) ->
            amplitude
                * Math.cos(
                    Vectors.dot(shifted.data, i * d, frequencies.data, c * d, d) + phases[c]));
  }

  @Override
  public void write(Encoder out) {
    out.flag(true).numbers(origin).matrix(frequencies).numbers(phases);
  }
}
