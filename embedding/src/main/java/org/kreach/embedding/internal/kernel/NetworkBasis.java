package org.kreach.embedding.internal.kernel;

import java.util.List;
import org.kreach.core.internal.encoding.Decoder;
import org.kreach.core.internal.encoding.Encoder;
import org.kreach.core.internal.linear.ColumnStats;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.embedding.internal.network.Network;

/**
 * The mean outputs of some networks, on standardised columns that are held within bounds. It equals
 * only itself, and all the regressions that hold it share one pass through it.
 */
public final class NetworkBasis implements Basis {
  static final int TAG = 4;

  /** About the multiplications that take as long as one value of a kernel. */
  private static final int WEIGHTS_PER_KERNEL = 30;

  /** In deviations beyond the samples. Further out, the outputs are held level. */
  private static final double REACH = 1;

  private final ColumnStats stats;
  private final List<Network> networks;

  public NetworkBasis(ColumnStats stats, List<Network> networks) {
    this.stats = stats;
    this.networks = networks;
  }

  static NetworkBasis read(Decoder in) {
    return in.shared(
        NetworkBasis.class,
        () ->
            new NetworkBasis(
                new ColumnStats(in.numbers(), in.numbers(), in.numbers(), in.numbers()),
                in.list(() -> Network.read(in))));
  }

  @Override
  public void write(Encoder out) {
    out.integer(TAG)
        .shared(
            this,
            () ->
                out.numbers(stats.mean())
                    .numbers(stats.deviation())
                    .numbers(stats.min())
                    .numbers(stats.max())
                    .list(networks, network -> network.write(out)));
  }

  /** Each network by itself. */
  public List<NetworkBasis> members() {
    return networks.stream().map(network -> new NetworkBasis(stats, List.of(network))).toList();
  }

  @Override
  public int size() {
    return networks.get(0).outputs();
  }

  @Override
  public int cost() {
    return networks.size() * networks.get(0).weights() / WEIGHTS_PER_KERNEL;
  }

  @Override
  public Matrix features(Matrix points) {
    double[] inverse = stats.inverseDeviation();
    Matrix z = stats.standardise(points);
    for (int j = 0; j < z.cols; j++) {
      double lower = (stats.min()[j] - stats.mean()[j]) * inverse[j] - REACH;
      double upper = (stats.max()[j] - stats.mean()[j]) * inverse[j] + REACH;
      for (int at = j; at < z.data.length; at += z.cols) {
        z.data[at] = Vectors.clamp(z.data[at], lower, upper);
      }
    }
    return Network.average(networks, z);
  }

  /** Each regression weights one output only. */
  @Override
  public Matrix sums(Matrix points, Matrix weights) {
    Matrix features = features(points);
    Matrix sums = new Matrix(points.rows, weights.cols);
    for (int at : Vectors.where(weights.data.length, k -> weights.data[k] != 0)) {
      for (int i = 0; i < points.rows; i++) {
        sums.add(i, at % weights.cols, weights.data[at] * features.get(i, at / weights.cols));
      }
    }
    return sums;
  }
}
