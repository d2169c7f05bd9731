package org.kreach.control.internal.solve;

import java.util.Arrays;
import org.kreach.control.internal.question.Checks;
import org.kreach.core.Points;
import org.kreach.core.internal.encoding.Decoder;
import org.kreach.core.internal.encoding.Encoder;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.embedding.internal.spi.BatchFunction;

/** A regular grid in up to three dimensions. Points outside it take the nearest boundary value. */
public record Lattice(double[] lower, double[] upper, int[] counts) {
  private static final int MAX_DIMENSION = Checks.MAX_LATTICE_DIMENSION;

  private static final int[] MOST_PER_AXIS = {0, 4001, 301, 101};
  private static final int FEWEST_PER_AXIS = 17;

  /** Spacing as fine as wanted, made evenly coarser until the nodes fit the budget. */
  public static Lattice fit(double[] lower, double[] upper, double[] spacing, double mostNodes) {
    int d = lower.length;
    double[] wanted =
        Vectors.of(
            d,
            j ->
                upper[j] > lower[j]
                    ? Vectors.clamp(
                        (upper[j] - lower[j]) / spacing[j] + 1,
                        2 * FEWEST_PER_AXIS,
                        MOST_PER_AXIS[d])
                    : 1);
    double shrink =
        Math.min(
            1, Math.pow(mostNodes / Arrays.stream(wanted).reduce(1, (a, b) -> a * b), 1.0 / d));
    // Rounding, not a ceiling, so that a change of units cannot tip a whole count over.
    return new Lattice(
        lower,
        upper,
        Arrays.stream(wanted)
            .mapToInt(w -> w == 1 ? 1 : (int) Math.max(FEWEST_PER_AXIS, Math.round(w * shrink)))
            .toArray());
  }

  public static Lattice read(Decoder in) {
    return new Lattice(in.numbers(), in.numbers(), in.integers());
  }

  public void write(Encoder out) {
    out.numbers(lower).numbers(upper).integers(counts);
  }

  public int size() {
    return Arrays.stream(counts).reduce(1, (a, b) -> a * b);
  }

  public double spacing(int axis) {
    return counts[axis] == 1 ? 0 : (upper[axis] - lower[axis]) / (counts[axis] - 1);
  }

  public Matrix nodes() {
    return Matrix.of(Points.grid(lower, upper, counts));
  }

  /** The node nearest to each point. */
  public int[] nearest(Matrix points) {
    int[] nodes = new int[points.rows];
    for (int j = 0; j < counts.length; j++) {
      double density = density(j);
      for (int i = 0; i < nodes.length; i++) {
        double place = Vectors.clamp((points.get(i, j) - lower[j]) * density, 0, counts[j] - 1);
        nodes[i] = nodes[i] * counts[j] + (int) (place + 0.5);
      }
    }
    return nodes;
  }

  public Field tabulate(BatchFunction function) {
    return new Field(this, function.apply(nodes()));
  }

  /** Takes a node and its share of a point. */
  interface Shares {
    void accept(int node, double share);
  }

  /**
   * Shares a point, given in cells from the first node, among its cell's corners. The grid wraps.
   */
  void share(double[] cells, Shares corners) {
    for (int corner = 0; corner < 1 << counts.length; corner++) {
      int node = 0;
      double share = 1;
      for (int j = 0; j < counts.length; j++) {
        int side = corner >> j & 1;
        double floor = Math.floor(cells[j]);
        node = node * counts[j] + Math.floorMod((int) floor + side, counts[j]);
        share *= side == 1 ? cells[j] - floor : 1 - (cells[j] - floor);
      }
      corners.accept(node, share);
    }
  }

  /**
   * Takes a variance, in squared cells, out of values at the nodes along each axis. The grid wraps.
   */
  double[] sharpen(double[] values, double variance) {
    double[] result = values;
    for (int axis = counts.length - 1, stride = 1; axis >= 0; stride *= counts[axis--]) {
      double[] before = result;
      int last = counts[axis] - 1;
      result = new double[values.length];
      for (int i = 0; i < result.length; i++) {
        int at = i / stride % counts[axis];
        double beside =
            before[i + stride * (at == 0 ? last : -1)]
                + before[i + stride * (at == last ? -last : 1)];
        result[i] = before[i] + variance * (before[i] - beside / 2);
      }
    }
    return result;
  }

  private double density(int axis) {
    return counts[axis] == 1 ? 0 : 1 / spacing(axis);
  }

  /** Values at the nodes, interpolated linearly along each axis. */
  public static final class Field implements BatchFunction {
    private final double[] values;
    private final int dimension;

    // Always three axes; those that do not exist have one node and a stride of 0.
    private final double[] origin = new double[MAX_DIMENSION];
    private final double[] density = new double[MAX_DIMENSION];
    private final double[] last = new double[MAX_DIMENSION];
    private final int[] stride = new int[MAX_DIMENSION];

    public Field(Lattice lattice, double[] values) {
      this.values = values;
      dimension = lattice.counts.length;
      int step = 1;
      for (int j = dimension - 1; j >= 0; j--) {
        origin[j] = lattice.lower[j];
        density[j] = lattice.density(j);
        last[j] = Math.max(0, lattice.counts[j] - 1 - 1e-9);
        stride[j] = lattice.counts[j] == 1 ? 0 : step;
        step *= lattice.counts[j];
      }
    }

    @Override
    public double[] apply(Matrix states) {
      double[] result = new double[states.rows];
      double[] x = states.data;
      int d = dimension;
      int second = Math.min(1, d - 1);
      for (int i = 0; i < result.length; i++) {
        double a = position(x[i * d], 0);
        double b = position(x[i * d + second], 1);
        int node = ((int) a) * stride[0] + ((int) b) * stride[1];
        a -= (int) a;
        b -= (int) b;
        if (d < MAX_DIMENSION) {
          result[i] = plane(node, a, b);
        } else {
          double c = position(x[i * d + 2], 2);
          node += ((int) c) * stride[2];
          double near = plane(node, a, b);
          result[i] = near + (c - (int) c) * (plane(node + stride[2], a, b) - near);
        }
      }
      return result;
    }

    private double position(double x, int axis) {
      return Vectors.clamp((x - origin[axis]) * density[axis], 0, last[axis]);
    }

    private double plane(int node, double a, double b) {
      double low = values[node] + b * (values[node + stride[1]] - values[node]);
      int across = node + stride[0];
      double high = values[across] + b * (values[across + stride[1]] - values[across]);
      return low + a * (high - low);
    }
  }
}
