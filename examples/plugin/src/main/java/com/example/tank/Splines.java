package com.example.tank;

import java.util.DoubleSummaryStatistics;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.kreach.core.Points;
import org.kreach.embedding.Regressor;
import org.kreach.experiments.Context;
import org.kreach.experiments.Default;
import org.kreach.experiments.Doc;
import org.kreach.experiments.Spec;

/** Its parameters are each column's lower end, then each column's width, then the coefficients. */
@Doc("a sum of linear splines, one in each column")
record Splines(@Doc("of equal width, in each column") @Default("4") int pieces)
    implements Spec<Regressor>, Regressor {
  /** Keeps the equations solvable where a column is constant or a piece is empty. */
  private static final double RIDGE = 1e-8;

  Splines {
    if (pieces < 1 || pieces > 100) {
      throw new IllegalArgumentException("pieces must be from 1 to 100, not " + pieces);
    }
  }

  @Override
  public Regressor create(Context context) {
    return this;
  }

  @Override
  public double[] fit(Points x, double[] y, double[] weights) {
    int columns = x.dimension();
    int size = 1 + columns * pieces;
    double[] parameters = new double[2 * columns + size];
    for (int j = 0; j < columns; j++) {
      DoubleSummaryStatistics range = new DoubleSummaryStatistics();
      for (int i = 0; i < x.count(); i++) {
        range.accept(x.get(i, j));
      }
      parameters[j] = range.getMin();
      parameters[columns + j] = range.getMax() - range.getMin();
    }
    double[][] equations = new double[size][size + 1];
    for (int i = 0; i < x.count(); i++) {
      double[] features = features(parameters, x, i);
      for (int a = 0; a < size; a++) {
        for (int b = 0; b < size; b++) {
          equations[a][b] += weights[i] * features[a] * features[b];
        }
        equations[a][a] += weights[i] * RIDGE;
        equations[a][size] += weights[i] * features[a] * y[i];
      }
    }
    System.arraycopy(solve(equations), 0, parameters, 2 * columns, size);
    return parameters;
  }

  @Override
  public Function<Points, double[]> predictor(double[] parameters) {
    return x -> {
      double[] values = new double[x.count()];
      for (int i = 0; i < values.length; i++) {
        double[] features = features(parameters, x, i);
        for (int a = 0; a < features.length; a++) {
          values[i] += features[a] * parameters[2 * x.dimension() + a];
        }
      }
      return values;
    };
  }

  /** A constant, and for each column a line and a hinge at every inner knot. */
  private double[] features(double[] parameters, Points x, int row) {
    double[] features = new double[1 + x.dimension() * pieces];
    features[0] = 1;
    for (int j = 0; j < x.dimension(); j++) {
      double width = parameters[x.dimension() + j];
      double place = width == 0 ? 0 : pieces * (x.get(row, j) - parameters[j]) / width;
      for (int knot = 0; knot < pieces; knot++) {
        features[1 + j * pieces + knot] = knot == 0 ? place : Math.max(0, place - knot);
      }
    }
    return features;
  }

  /** Gauss-Jordan elimination, which needs no pivoting on positive definite equations. */
  private static double[] solve(double[][] equations) {
    int size = equations.length;
    for (int pivot = 0; pivot < size; pivot++) {
      for (int a = 0; a < size; a++) {
        double factor = a == pivot ? 0 : equations[a][pivot] / equations[pivot][pivot];
        for (int b = pivot; b <= size; b++) {
          equations[a][b] -= factor * equations[pivot][b];
        }
      }
    }
    return IntStream.range(0, size)
        .mapToDouble(a -> equations[a][size] / equations[a][a])
        .toArray();
  }
}
