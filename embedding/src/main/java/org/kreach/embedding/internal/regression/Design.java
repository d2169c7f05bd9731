package org.kreach.embedding.internal.regression;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.kreach.core.internal.linear.ColumnStats;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.embedding.Kernel;
import org.kreach.embedding.internal.kernel.FeatureMap;

/**
 * The columns of a regression: unpenalised ones (a constant, the standardised coordinates and
 * steps), and then a kernel's features, if any. Features without a kernel are monomials, which go
 * unpenalised too.
 */
public record Design(
    ColumnStats stats, List<Jump> jumps, @Nullable Kernel kernel, @Nullable FeatureMap map) {
  /** The step function that is 1 where normal · x exceeds a threshold. */
  record Jump(double[] normal, double threshold) {
    double at(Matrix x, int row) {
      return Vectors.dot(x.data, row * x.cols, normal, 0, x.cols) > threshold ? 1 : 0;
    }

    boolean isOblique() {
      return Vectors.where(normal.length, j -> normal[j] != 0).length > 1;
    }

    /** Scaled so that the largest entry of the normal is 1. */
    Map<String, Object> describe() {
      double largest = normal[Vectors.argmax(Vectors.of(normal.length, j -> Math.abs(normal[j])))];
      return new TreeMap<>(
          Map.of(
              "normal",
              Arrays.stream(normal).mapToObj(entry -> entry / largest).toList(),
              "at",
              threshold / largest));
    }
  }

  public static Design affine(Matrix x) {
    return new Design(ColumnStats.of(x), List.of(), null, null);
  }

  int unpenalised() {
    return kernel == null ? size() : plain();
  }

  private int plain() {
    return 1 + stats.mean().length + jumps.size();
  }

  int size() {
    return plain() + (map == null ? 0 : map.size());
  }

  Matrix rows(Matrix x) {
    int p = x.cols;
    double[] inverse = stats.inverseDeviation();
    Matrix plain = new Matrix(x.rows, plain());
    for (int i = 0; i < x.rows; i++) {
      plain.set(i, 0, 1);
      for (int j = 0; j < p; j++) {
        plain.set(i, 1 + j, (x.get(i, j) - stats.mean()[j]) * inverse[j]);
      }
      for (int j = 0; j < jumps.size(); j++) {
        plain.set(i, 1 + p + j, jumps.get(j).at(x, i));
      }
    }
    return map == null ? plain : plain.beside(map.features(x));
  }

  /** The function with these coefficients on the columns. */
  Regression function(double[] coefficients) {
    int p = stats.mean().length;
    double[] inverse = stats.inverseDeviation();
    double[] weights = Arrays.copyOfRange(coefficients, plain(), size());
    return new Regression(
        coefficients[0],
        stats.mean(),
        Vectors.of(p, j -> coefficients[1 + j] * inverse[j]),
        jumps,
        Arrays.copyOfRange(coefficients, 1 + p, plain()),
        map == null ? null : map.basis(),
        map == null ? weights : map.toBasis(Matrix.column(weights)).data);
  }
}
