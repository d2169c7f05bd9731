package org.kreach.control.internal.solve;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.kreach.control.internal.question.Checks;
import org.kreach.core.Points;
import org.kreach.core.internal.encoding.Decoder;
import org.kreach.core.internal.encoding.Encoder;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.embedding.internal.spi.BatchFunction;

/**
 * A grid that is regular along up to three axes, and may have exact ones beside them. Points
 * outside it take the nearest boundary value. Nodes are numbered with the last coordinate fastest.
 */
public record Lattice(double[] lower, double[] upper, int[] counts, ExactAxes exact) {
  private static final int MAX_DIMENSION = Checks.MAX_LATTICE_DIMENSION;
  private static final int[] MOST_PER_AXIS = {0, 4001, 301, 101};
  private static final int FEWEST_PER_AXIS = 17;

  /** The count of an exact axis is that of its levels, whatever is given. */
  public Lattice {
    int[] own = counts.clone();
    exact.levels().forEach((axis, levels) -> own[axis] = levels.length);
    counts = own;
  }

  /** Spacing as fine as wanted, made evenly coarser until the nodes fit the budget. */
  public static Lattice fit(
      double[] lower, double[] upper, double[] spacing, double mostNodes, ExactAxes exact) {
    int d = exact.continuous(lower.length).length;
    double[] wanted =
        Vectors.of(
            lower.length,
            j ->
                upper[j] > lower[j] && !exact.contains(j)
                    ? Vectors.clamp(
                        (upper[j] - lower[j]) / spacing[j] + 1,
                        2 * FEWEST_PER_AXIS,
                        MOST_PER_AXIS[d])
                    : 1);
    double nodes = Arrays.stream(wanted).reduce(exact.combinations(), (a, b) -> a * b);
    double shrink = Math.min(1, Math.pow(mostNodes / nodes, 1.0 / d));
    // Rounding, not a ceiling, so that a change of units cannot tip a whole count over.
    return new Lattice(
        lower,
        upper,
        Arrays.stream(wanted)
            .mapToInt(w -> w == 1 ? 1 : (int) Math.max(FEWEST_PER_AXIS, Math.round(w * shrink)))
            .toArray(),
        exact);
  }

  /** Reads one that was written before there were exact axes. */
  public static Lattice readRegular(Decoder in) {
    return new Lattice(in.numbers(), in.numbers(), in.integers(), ExactAxes.NONE);
  }

  public static Lattice read(Decoder in) {
    return new Lattice(in.numbers(), in.numbers(), in.integers(), ExactAxes.read(in));
  }

  public void write(Encoder out) {
    exact.write(out.numbers(lower).numbers(upper).integers(counts));
  }

  /** Whether a clock moves its nodes with the step. */
  public boolean moves() {
    return exact.clock() >= 0;
  }

  public Lattice at(int step) {
    return moves() ? new Lattice(lower, upper, counts, exact.at(step)) : this;
  }

  public int size() {
    return Arrays.stream(counts).reduce(1, (a, b) -> a * b);
  }

  /** The axes that are interpolated. */
  int[] axes() {
    return exact.continuous(counts.length);
  }

  /** For each axis, how far apart the numbers of neighbouring nodes are. */
  int[] strides() {
    int[] strides = new int[counts.length];
    for (int j = counts.length - 1, stride = 1; j >= 0; stride *= counts[j--]) {
      strides[j] = stride;
    }
    return strides;
  }

  /** For each combination of levels, its first node. */
  int[] origins() {
    int[] origins = {0};
    for (int axis : exact.levels().keySet()) {
      int stride = strides()[axis];
      origins =
          Arrays.stream(origins)
              .flatMap(first -> IntStream.range(0, counts[axis]).map(k -> first + k * stride))
              .toArray();
    }
    return origins;
  }

  /** 0 along an exact axis. */
  public double spacing(int axis) {
    return counts[axis] == 1 || exact.contains(axis)
        ? 0
        : (upper[axis] - lower[axis]) / (counts[axis] - 1);
  }

  private double density(int axis) {
    return spacing(axis) == 0 ? 0 : 1 / spacing(axis);
  }

  public Matrix nodes() {
    Matrix nodes = Matrix.of(Points.grid(lower, upper, counts));
    int[] strides = strides();
    exact
        .levels()
        .forEach(
            (axis, levels) ->
                IntStream.range(0, nodes.rows)
                    .forEach(i -> nodes.set(i, axis, levels[i / strides[axis] % levels.length])));
    return nodes;
  }

  /** The node nearest to each point. */
  public int[] nearest(Matrix points) {
    int[] nodes = new int[points.rows];
    int[] strides = strides();
    for (int j : axes()) {
      double density = density(j);
      for (int i = 0; i < nodes.length; i++) {
        nodes[i] +=
            strides[j]
                * (int)
                    (Vectors.clamp((points.get(i, j) - lower[j]) * density, 0, counts[j] - 1)
                        + 0.5);
      }
    }
    exact.addOffsets(points, strides, nodes);
    return nodes;
  }

  public Field tabulate(BatchFunction function) {
    return new Field(this, function.apply(nodes()));
  }

  /**
   * Takes a variance, in squared cells, out of values at the nodes along each interpolated axis.
   * The grid wraps.
   */
  double[] sharpen(double[] values, double variance) {
    double[] result = values;
    for (int axis : axes()) {
      double[] before = result;
      int stride = strides()[axis];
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

  /** Values at the nodes, interpolated linearly along each axis that is not exact. */
  public static final class Field implements BatchFunction {
    private final Lattice lattice;
    private final double[] values;
    private final boolean solid;

    // Always three axes; those that do not exist have one node and a stride of 0.
    private final int[] column = new int[MAX_DIMENSION];
    private final double[] origin = new double[MAX_DIMENSION];
    private final double[] density = new double[MAX_DIMENSION];
    private final double[] last = new double[MAX_DIMENSION];
    private final int[] stride = new int[MAX_DIMENSION];

    public Field(Lattice lattice, double[] values) {
      this.lattice = lattice;
      this.values = values;
      int[] axes = lattice.axes();
      solid = axes.length == MAX_DIMENSION;
      for (int k = 0; k < axes.length; k++) {
        int j = axes[k];
        column[k] = j;
        origin[k] = lattice.lower[j];
        density[k] = lattice.density(j);
        last[k] = Math.max(0, lattice.counts[j] - 1 - 1e-9);
        stride[k] = lattice.counts[j] == 1 ? 0 : lattice.strides()[j];
      }
    }

    @Override
    public double[] apply(Matrix states) {
      double[] result = new double[states.rows];
      int[] offsets = lattice.exact.levels().isEmpty() ? null : new int[states.rows];
      if (offsets != null) {
        lattice.exact.addOffsets(states, lattice.strides(), offsets);
      }
      double[] x = states.data;
      for (int i = 0, row = 0; i < result.length; i++, row += states.cols) {
        double a = position(x[row + column[0]], 0);
        double b = position(x[row + column[1]], 1);
        int node =
            (offsets == null ? 0 : offsets[i]) + ((int) a) * stride[0] + ((int) b) * stride[1];
        a -= (int) a;
        b -= (int) b;
        if (solid) {
          double c = position(x[row + column[2]], 2);
          node += ((int) c) * stride[2];
          double near = plane(node, a, b);
          result[i] = near + (c - (int) c) * (plane(node + stride[2], a, b) - near);
        } else {
          result[i] = plane(node, a, b);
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
