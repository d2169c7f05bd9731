package org.kreach.control.internal.coverage;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.kreach.core.Transitions;
import org.kreach.core.internal.encoding.Decoder;
import org.kreach.core.internal.encoding.Encoder;
import org.kreach.core.internal.linear.Algebra;
import org.kreach.core.internal.linear.ColumnStats;
import org.kreach.core.internal.linear.EjmlAlgebra;
import org.kreach.core.internal.linear.KdTree;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.core.internal.parallel.Parallel;
import org.kreach.core.internal.random.Streams;
import org.kreach.embedding.internal.spi.Queries;

/**
 * Which states and inputs the samples come near.
 *
 * <p>Distances are in whitened coordinates, so a direction in which the samples never vary, as
 * under linear feedback, is not covered. The radius is a multiple of the distance at which 95% of
 * the samples have a neighbour that is not beside them on a trajectory.
 */
public final class Coverage {
  private static final int MOST_POINTS = 16_384;
  private static final int MOST_WHITENED = 32;

  /** A candidate input is refused only this many radii from every sample. */
  private static final double FAR = 1.5;

  /** In standard deviations of the samples: no smooth fit changes across a smaller gap. */
  private static final double LEAST_RADIUS = 0.2;

  private final double[] lower;
  private final double[] upper;

  /**
   * Rows of a column and an interval in its range that is far from every sample. Among many columns
   * no distance would show it.
   */
  private final Matrix holes;

  private final double[] center;

  /** Maps standardised coordinates to whitened ones; no rows if that is skipped. */
  private final Matrix whitener;

  private final double[] factor;
  private final Matrix points;
  private final KdTree tree;
  private final double radius;

  private Coverage(
      double[] lower,
      double[] upper,
      Matrix holes,
      double[] center,
      double[] factor,
      Matrix whitener,
      Matrix points,
      ToDoubleFunction<KdTree> radius) {
    this.lower = lower;
    this.upper = upper;
    this.holes = holes;
    this.center = center;
    this.factor = factor;
    this.whitener = whitener;
    this.points = points;
    this.tree = new KdTree(points);
    this.radius = radius.applyAsDouble(tree);
  }

  public static Coverage of(Transitions samples) {
    Matrix all = Queries.of(samples);
    ColumnStats stats = ColumnStats.of(all);
    int p = all.cols;
    int[] rows = Streams.subset(all.rows, MOST_POINTS);
    Matrix standard = stats.standardise(all.keep(rows));
    Matrix whitener = new Matrix(0, p);
    if (p <= MOST_WHITENED && rows.length > 4 * p) {
      Algebra algebra = new EjmlAlgebra();
      Matrix covariance = algebra.gram(standard, true);
      whitener =
          algebra
              .eigen(
                  Matrix.fill(
                      p, p, (i, j) -> covariance.get(i, j) / rows.length + (i == j ? 1e-6 : 0)))
              .whitener(0);
      standard = algebra.product(standard, false, whitener, true);
    }
    double[] slack =
        Vectors.of(
            p,
            j ->
                (p > MOST_WHITENED ? 0.25 : 0.1) * (stats.max()[j] - stats.min()[j])
                    + 1e-9 * Math.abs(stats.mean()[j]));
    Matrix points = standard;
    long axes = Math.max(1, Arrays.stream(stats.deviation()).filter(s -> s > 0).count());
    Chains chains = Chains.of(samples);
    return new Coverage(
        Vectors.of(p, j -> stats.min()[j] - slack[j]),
        Vectors.of(p, j -> stats.max()[j] + slack[j]),
        holes(all, stats),
        stats.mean(),
        stats.inverseDeviation(),
        whitener,
        points,
        tree -> {
          int[] probes =
              Streams.subset(rows.length, p > 1000 ? 24 : p > MOST_WHITENED ? 256 : 1024);
          double[] gaps = new double[probes.length];
          Parallel.tiles(
              probes.length,
              Math.max(1, 512 / p),
              (from, to) -> {
                for (int i = from; i < to; i++) {
                  int own = rows[probes[i]];
                  gaps[i] =
                      tree.nearestOther(
                          points.point(probes[i]), other -> chains.areApart(rows[other], own));
                }
              });
          return radius(gaps, axes);
        });
  }

  private static double radius(double[] gaps, long axes) {
    double typical = Vectors.quantile(gaps, 0.95);
    if (!Double.isFinite(typical)) {
      return 1e-6;
    }
    // A ball of 32 times the volume is almost never empty where the samples are dense.
    double dense = typical * Vectors.clamp(Math.pow(32, 1.0 / axes), 1.15, axes == 1 ? 6 : 2);
    // Trajectories thin out toward their edges, and a path like theirs should still be covered.
    return Math.max(
        LEAST_RADIUS, Math.max(dense, Math.min(2 * dense, Vectors.quantile(gaps, 0.998))));
  }

  /** The values more than a fifth of the column's range from all that were sampled. */
  private static Matrix holes(Matrix all, ColumnStats stats) {
    int bins = 8;
    Matrix least = Matrix.repeat(Vectors.filled(bins, Double.POSITIVE_INFINITY), all.cols);
    Matrix most = Matrix.repeat(Vectors.filled(bins, Double.NEGATIVE_INFINITY), all.cols);
    double[] density =
        Vectors.of(
            all.cols, j -> stats.deviation()[j] > 0 ? bins / (stats.max()[j] - stats.min()[j]) : 0);
    for (int i = 0; i < all.rows; i++) {
      for (int j = 0; j < all.cols; j++) {
        double value = all.get(i, j);
        int bin = Math.min(bins - 1, (int) ((value - stats.min()[j]) * density[j]));
        least.set(j, bin, Math.min(least.get(j, bin), value));
        most.set(j, bin, Math.max(most.get(j, bin), value));
      }
    }
    List<double[]> holes = new ArrayList<>();
    for (int j = 0; j < all.cols; j++) {
      double reach = (stats.max()[j] - stats.min()[j]) / 5;
      double last = most.get(j, 0);
      for (int bin = 1; bin < bins; bin++) {
        if (Double.isFinite(least.get(j, bin)) && least.get(j, bin) - last > 2 * reach) {
          holes.add(new double[] {j, last + reach, least.get(j, bin) - reach});
        }
        last = Math.max(last, most.get(j, bin));
      }
    }
    return Matrix.generate("a hole", holes.size(), 3, holes::get);
  }

  public static Coverage read(Decoder in) {
    double radius = in.number();
    return new Coverage(
        in.numbers(),
        in.numbers(),
        in.matrix(),
        in.numbers(),
        in.numbers(),
        in.matrix(),
        in.matrix(),
        tree -> radius);
  }

  public void write(Encoder out) {
    out.number(radius)
        .numbers(lower)
        .numbers(upper)
        .matrix(holes)
        .numbers(center)
        .numbers(factor)
        .matrix(whitener)
        .matrix(points);
  }

  /**
   * Nominal nanoseconds for {@link #covers}. In many dimensions a tree spares few of the samples.
   */
  public double queryCost() {
    return points.cols * Math.min(points.rows / 8.0, 8 * Math.pow(1.5, points.cols));
  }

  /** Whether a state followed by an input is near a sample. */
  public boolean covers(double[] query) {
    return isWithin(query, radius);
  }

  /** For each state, its {@link #best} candidate under scores by state and candidate. */
  public Matrix choose(Matrix states, Matrix candidates, Matrix.Entry score) {
    return candidates.select(
        IntStream.range(0, states.rows)
            .map(
                i ->
                    best(
                        states.point(i),
                        candidates,
                        Vectors.of(candidates.rows, c -> score.at(i, c))))
            .toArray());
  }

  /** The candidate with the best score among those not far from the samples, or else of all. */
  public int best(double[] state, Matrix candidates, double[] scores) {
    int first = Vectors.argmax(scores);
    if (!isInRange(state, 0)) {
      return first;
    }
    double[] left = scores;
    for (int c = first; left[c] > Double.NEGATIVE_INFINITY; c = Vectors.argmax(left)) {
      if (allows(state, candidates.point(c))) {
        return c;
      }
      left = c == first ? scores.clone() : left;
      left[c] = Double.NEGATIVE_INFINITY;
    }
    return first;
  }

  /** Whether an input is not far from the samples at a state. */
  public boolean allows(double[] state, double[] input) {
    return isWithin(Vectors.concat(state, input), FAR * radius);
  }

  /** The candidates among which {@link #best} chooses at a state. */
  public BitSet usable(double[] state, Matrix candidates) {
    BitSet usable = new BitSet();
    for (int c = 0; c < candidates.rows && isInRange(state, 0); c++) {
      usable.set(c, allows(state, candidates.point(c)));
    }
    if (usable.isEmpty()) {
      usable.set(0, candidates.rows);
    }
    return usable;
  }

  /** The candidates that lie within the range of the sampled inputs, or a little beyond. */
  public int[] inRange(Matrix candidates) {
    return Vectors.where(
        candidates.rows, c -> isInRange(candidates.point(c), lower.length - candidates.cols));
  }

  private boolean isInRange(double[] values, int firstColumn) {
    for (int j = 0; j < values.length; j++) {
      if (!(values[j] >= lower[firstColumn + j] && values[j] <= upper[firstColumn + j])) {
        return false;
      }
    }
    return true;
  }

  private boolean isWithin(double[] query, double distance) {
    if (!isInRange(query, 0)) {
      return false;
    }
    for (int h = 0; h < holes.rows; h++) {
      double value = query[(int) holes.get(h, 0)];
      if (value > holes.get(h, 1) && value < holes.get(h, 2)) {
        return false;
      }
    }
    double[] standard = ColumnStats.rescale(Matrix.row(query), center, factor).data;
    return tree.anyWithin(whitener.rows == 0 ? standard : whitener.times(standard), distance);
  }
}
