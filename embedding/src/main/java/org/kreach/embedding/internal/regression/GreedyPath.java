package org.kreach.embedding.internal.regression;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;

/**
 * Forward selection for least squares: a Cholesky factorisation of the columns' Gram matrix, grown
 * by one chosen column at a time. The first columns are forced in, and the free ones follow.
 */
final class GreedyPath {
  /** Less than this share of a sum of squares is lost in the rounding of the Gram matrix. */
  private static final double ROUNDING = 1e-10;

  private final Matrix gram;
  private final int rows;
  private final int forced;
  private final int target;
  private final List<Integer> chosen = new ArrayList<>();
  private final List<double[]> factor = new ArrayList<>();

  /** What the chosen columns leave of each column's square, and of its product with the target. */
  private final double[] squares;

  private final double[] products;

  GreedyPath(Matrix gram, int rows, int forced, int target) {
    this.gram = gram;
    this.rows = rows;
    this.forced = forced;
    this.target = target;
    squares = Vectors.of(gram.rows, j -> gram.get(j, j));
    products = gram.point(target);
    IntStream.range(0, forced).forEach(this::add);
  }

  private boolean isNew(int column) {
    return squares[column] > ROUNDING * gram.get(column, column);
  }

  /** The free columns that were chosen, counted from the first free one. */
  int[] free() {
    return chosen.stream()
        .filter(column -> column >= forced)
        .mapToInt(column -> column - forced)
        .toArray();
  }

  /**
   * Adds the free column whose gain, in noise variances, most exceeds its price. False if none
   * does.
   */
  boolean extend(double[] prices) {
    double variance = squares[target] / Math.max(1, rows - chosen.size());
    double[] scores =
        Vectors.of(
            prices.length,
            k ->
                isNew(forced + k)
                    ? Math.pow(products[forced + k], 2) / squares[forced + k] / variance - prices[k]
                    : 0);
    boolean gains = prices.length > 0 && isNew(target) && Vectors.max(scores) > 0;
    if (gains) {
      add(forced + Vectors.argmax(scores));
    }
    return gains;
  }

  void add(int column) {
    if (!isNew(column)) {
      return;
    }
    double[] row = gram.point(column);
    factor.forEach(earlier -> Vectors.addScaled(row, -earlier[column], earlier));
    double scale = 1 / Math.sqrt(squares[column]);
    Arrays.setAll(row, j -> row[j] * scale);
    Arrays.setAll(squares, j -> j == column ? 0 : squares[j] - row[j] * row[j]);
    Vectors.addScaled(products, -row[target], row);
    chosen.add(column);
    factor.add(row);
  }

  /** The weights on all columns that give the fit's residual: 1 on the target, less the fit. */
  double[] residualWeights() {
    double[] weights = new double[gram.rows];
    weights[target] = 1;
    for (int a = chosen.size() - 1; a >= 0; a--) {
      weights[chosen.get(a)] = -Vectors.dot(factor.get(a), weights) / factor.get(a)[chosen.get(a)];
    }
    return weights;
  }

  /** The fit's sum of squared errors on rows with another Gram matrix. */
  double lossOn(Matrix other) {
    double[] weights = residualWeights();
    int[] used = Vectors.where(weights.length, j -> weights[j] != 0);
    double loss = 0;
    for (int j : used) {
      for (int k : used) {
        loss += weights[j] * other.get(j, k) * weights[k];
      }
    }
    return loss;
  }
}
