package org.kreach.embedding.internal.kernel;

import org.kreach.core.internal.encoding.Decoder;
import org.kreach.core.internal.encoding.Encoder;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.parallel.Parallel;
import org.kreach.embedding.Kernel;
import org.kreach.embedding.internal.spi.PlugIns;

/**
 * A finite list of functions of a point: a kernel at fixed centres, Fourier features, monomials,
 * networks, or a user's fit.
 */
public interface Basis {
  static Basis of(Kernel kernel, Matrix centres) {
    if (kernel instanceof KernelTree.Radial radial) {
      return new RadialBasis(radial, centres);
    }
    return new GeneralBasis(kernel, centres);
  }

  static Basis read(Decoder in, PlugIns custom) {
    return switch (in.integer()) {
      case 0 -> of(KernelTree.read(in, custom), in.matrix());
      case MonomialBasis.TAG -> MonomialBasis.read(in);
      case RegressorBasis.TAG -> RegressorBasis.read(in, custom);
      case NetworkBasis.TAG -> NetworkBasis.read(in);
      default -> new FourierBasis(in.numbers(), in.matrix(), in.numbers());
    };
  }

  int size();

  /** Bases with equal identities have the same functions. */
  default Object identity() {
    return this;
  }

  /** The work of evaluating it at a point, in kernel values. */
  default int cost() {
    return size();
  }

  /** The points at which the kernel is placed. */
  default Matrix centres() {
    throw new IllegalStateException("this basis has no centres");
  }

  /** Each function's value at each point, one point per row. */
  Matrix features(Matrix points);

  /** features(points) times the weights, in memory that does not grow with the points. */
  default Matrix sums(Matrix points, Matrix weights) {
    Matrix result = new Matrix(points.rows, weights.cols);
    Matrix columns = weights.transpose();
    Parallel.tiles(
        points.rows,
        tileRows(),
        (from, to) -> {
          Matrix features = features(points.slice(from, to));
          for (int i = from; i < to; i++) {
            result.put(i, Matrix.row(columns.times(features.point(i - from))));
          }
        });
    return result;
  }

  /** The features, with each row scaled by whatever positive number keeps it from underflowing. */
  default Matrix relativeFeatures(Matrix points) {
    return features(points);
  }

  /** Rows per tile, so that a tile of features stays near two megabytes. */
  default int tileRows() {
    return Math.max(32, 262_144 / Math.max(256, size()));
  }

  void write(Encoder out);
}
