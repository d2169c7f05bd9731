package org.kreach.embedding.internal.regression;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.kreach.core.internal.linear.Algebra;
import org.kreach.core.internal.linear.ColumnStats;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.core.internal.parallel.Parallel;

/**
 * Chooses a few of many columns for a least-squares fit, greedily, beside some that are always in.
 * How many is cross-validated, with the selection itself repeated in every fold.
 */
public final class ForwardSelection {
  private static final int FOLDS = 5;

  /** A column must lower the sum of squares by this many noise variances, beyond its price. */
  private static final double LEAST_GAIN = 4;

  /** Less than this share of a sum of squares is lost in the rounding of its moments. */
  private static final double ROUNDING = 1e-10;

  private final int forced;
  private final int columns;
  private final int rows;
  private final List<Matrix> folds;
  private final Matrix total;

  /** Columns that are standardised as their rows are copied, since they can be many. */
  private record Standardised(Matrix raw, double[] mean, double[] factor) {
    static Standardised of(Matrix raw) {
      ColumnStats stats = ColumnStats.of(raw);
      return new Standardised(raw, stats.mean(), stats.inverseDeviation());
    }

    void put(int row, double scale, double[] out, int at) {
      for (int j = 0; j < mean.length; j++) {
        out[at + j] = scale * ((raw.get(row, j) - mean[j]) * factor[j]);
      }
    }
  }

  /** The first {@code forced} columns of x are always in, and so is a constant. */
  public ForwardSelection(Training data, int forced) {
    this.forced = forced + 1;
    columns = data.x().cols + 1;
    rows = data.rows();
    Standardised ofX = Standardised.of(data.x());
    Standardised ofY = Standardised.of(data.y());
    int[] labels = data.blocks().folds(FOLDS);
    folds =
        Parallel.map(
            FOLDS,
            fold -> {
              int[] own = Vectors.where(rows, i -> labels[i] == fold);
              Matrix part = new Matrix(own.length, columns + data.y().cols);
              for (int i = 0; i < own.length; i++) {
                double root = Math.sqrt(data.weights()[own[i]]);
                part.set(i, 0, root);
                ofX.put(own[i], root, part.data, i * part.cols + 1);
                ofY.put(own[i], root, part.data, i * part.cols + columns);
              }
              return Algebra.get().gram(part, true);
            });
    total = new Matrix(folds.get(0).rows, folds.get(0).cols);
    folds.forEach(fold -> Vectors.addScaled(total.data, 1, fold.data));
  }

  /**
   * The columns chosen for one output, counted from the first that is not forced.
   *
   * @param prices of each such column, in noise variances; an infinite one bars it
   */
  public int[] select(int output, double[] prices, int most) {
    return select(output, prices, Vectors.range(prices.length), most);
  }

  /**
   * As {@link #select(int, double[], int)}, where a price is paid once for all the columns of a
   * family.
   *
   * @param families a label from 0 for each such column
   */
  public int[] select(int output, double[] prices, int[] families, int most) {
    int target = columns + output;
    if (!new Path(total, target, prices, families).extend(LEAST_GAIN)) {
      return new int[0];
    }
    double[] losses = new double[most + 1];
    for (Matrix fold : folds) {
      Matrix rest = total.copy();
      Vectors.addScaled(rest.data, -1, fold.data);
      Path path = new Path(rest, target, prices, families);
      double loss = path.lossOn(fold);
      boolean growing = true;
      for (int size = 0; size <= most; size++) {
        losses[size] += loss;
        growing = growing && path.extend(LEAST_GAIN);
        loss = growing ? path.lossOn(fold) : loss;
      }
    }
    Path path = new Path(total, target, prices, families);
    int best =
        Vectors.argmax(Vectors.of(losses.length, size -> -losses[size] * (1 + 0.5 * size / rows)));
    IntStream.range(0, best).forEach(size -> path.extend(LEAST_GAIN));
    return path.free();
  }

  /**
   * The chosen columns, and then the one of their families that came nearest to entering, if any is
   * left.
   */
  public int[] withRunnerUp(int output, int[] chosen, int[] families) {
    double[] barred = Vectors.filled(families.length, Double.POSITIVE_INFINITY);
    Path path = new Path(total, columns + output, barred, families);
    Arrays.stream(chosen).forEach(path::choose);
    path.extend(0);
    return path.free();
  }

  /** A Cholesky factorisation of the moments, grown one chosen column at a time. */
  private final class Path {
    private final Matrix moments;
    private final int target;
    private final double[] prices;
    private final int[] families;
    private final BitSet paid = new BitSet();
    private final List<Integer> chosen = new ArrayList<>();
    private final List<double[]> factor = new ArrayList<>();

    /**
     * What the chosen columns leave of each column's square, and of its product with the target.
     */
    private final double[] squares;

    private final double[] products;

    Path(Matrix moments, int target, double[] prices, int[] families) {
      this.prices = prices;
      this.families = families;
      this.moments = moments;
      this.target = target;
      squares = Vectors.of(moments.rows, j -> moments.get(j, j));
      products = moments.point(target);
      IntStream.range(0, forced).forEach(this::add);
    }

    private boolean isNew(int column) {
      return squares[column] > ROUNDING * moments.get(column, column);
    }

    /** The chosen columns that are not forced, counted from the first such. */
    int[] free() {
      return chosen.stream()
          .filter(column -> column >= forced)
          .mapToInt(column -> column - forced)
          .toArray();
    }

    /** False if no column gains enough. */
    boolean extend(double leastGain) {
      double variance = squares[target] / rows;
      double[] scores =
          Vectors.of(
              prices.length,
              k ->
                  isNew(forced + k)
                      ? Math.pow(products[forced + k], 2) / squares[forced + k] / variance
                          - (paid.get(families[k]) ? 0 : prices[k])
                      : 0);
      boolean gains = prices.length > 0 && isNew(target) && Vectors.max(scores) > leastGain;
      if (gains) {
        choose(Vectors.argmax(scores));
      }
      return gains;
    }

    void choose(int free) {
      paid.set(families[free]);
      add(forced + free);
    }

    private void add(int column) {
      if (!isNew(column)) {
        return;
      }
      double[] row = moments.point(column);
      factor.forEach(earlier -> Vectors.addScaled(row, -earlier[column], earlier));
      double scale = 1 / Math.sqrt(squares[column]);
      Arrays.setAll(row, j -> row[j] * scale);
      Arrays.setAll(squares, j -> j == column ? 0 : squares[j] - row[j] * row[j]);
      Vectors.addScaled(products, -row[target], row);
      chosen.add(column);
      factor.add(row);
    }

    /** The sum of squared errors of the present fit, on rows with these moments. */
    double lossOn(Matrix other) {
      int size = chosen.size();
      double[] beta = new double[size];
      double loss = other.get(target, target);
      for (int a = size - 1; a >= 0; a--) {
        double[] row = factor.get(a);
        double rest = row[target];
        double cross = 0;
        for (int b = a + 1; b < size; b++) {
          rest -= row[chosen.get(b)] * beta[b];
          cross += other.get(chosen.get(a), chosen.get(b)) * beta[b];
        }
        int column = chosen.get(a);
        beta[a] = rest / row[column];
        loss +=
            beta[a]
                * (beta[a] * other.get(column, column) + 2 * cross - 2 * other.get(column, target));
      }
      return loss;
    }
  }
}
