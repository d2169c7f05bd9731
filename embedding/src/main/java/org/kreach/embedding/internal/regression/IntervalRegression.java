package org.kreach.embedding.internal.regression;

import java.util.List;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.kreach.core.internal.linear.Algebra;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.embedding.internal.spi.Gaussian;

/**
 * The fit of μ(x) + σ ε, with μ affine and ε Gaussian, to values of which only an interval is
 * known: it maximises Σ w log(Φ((upper - μ) / σ) - Φ((lower - μ) / σ)), which is concave in μ / σ
 * and 1 / σ.
 */
public record IntervalRegression(Regression mean, double deviation) {
  private static final int MOST_ROWS = 32_768;

  /** Keeps 1 / σ finite where the intervals can all be met without noise. */
  private static final double RIDGE = 1e-3;

  /** One interval in deviations from the mean, with the slopes and curvatures of its log-chance. */
  private record Cell(double a, double b, double chance, double slopeA, double slopeB) {
    static Cell of(double a, double b) {
      // The difference is taken in the lower tail, where it keeps its digits.
      double chance =
          Math.max(
              1e-300,
              a + b < 0 ? Gaussian.cdf(b) - Gaussian.cdf(a) : Gaussian.cdf(-a) - Gaussian.cdf(-b));
      return new Cell(a, b, chance, -Gaussian.density(a) / chance, Gaussian.density(b) / chance);
    }

    /** The curvature along directions that move the ends by (p, q) and by (r, s). */
    double curvature(double p, double q, double r, double s) {
      return slopeA * (slopeA + a) * p * r
          + slopeA * slopeB * (p * s + q * r)
          + slopeB * (slopeB + b) * q * s;
    }
  }

  /** The targets' two columns are the intervals' ends, in units of about one interval. */
  public static IntervalRegression fit(Training all) {
    Training data = all.subset(MOST_ROWS);
    Design design = Design.affine(data.x());
    Matrix z = design.rows(data.x());
    int k = z.cols;
    double[] start = new double[k + 1];
    start[k] = 1 / (1 + Vectors.deviation(data.y().column(0)));
    start[0] = start[k] * Vectors.mean(data.y().data);
    Function<double[], List<Cell>> cells =
        at -> {
          double[] centers = z.times(at);
          return IntStream.range(0, z.rows)
              .mapToObj(
                  i ->
                      Cell.of(
                          at[k] * data.y().get(i, 0) - centers[i],
                          at[k] * data.y().get(i, 1) - centers[i]))
              .toList();
        };
    double[] best =
        Newton.maximise(
                start,
                at ->
                    at[k] <= 0
                        ? Double.NEGATIVE_INFINITY
                        : Vectors.dot(
                                data.weights(),
                                cells.apply(at).stream()
                                    .mapToDouble(cell -> Math.log(cell.chance))
                                    .toArray())
                            - RIDGE / 2 * Vectors.dot(at, at),
                at -> direction(data, z, at, cells.apply(at)))
            .point();
    return new IntervalRegression(
        design.function(Vectors.of(k, j -> best[j] / best[k])), 1 / best[k]);
  }

  private static double[] direction(Training data, Matrix z, double[] at, List<Cell> cells) {
    int k = z.cols;
    double[] gradient = Vectors.of(k + 1, j -> -RIDGE * at[j]);
    // Each row's information is a sum of two squares: one along the mean, and a rest along 1 / σ.
    Matrix roots = new Matrix(z.rows, k + 1);
    double rest = 0;
    for (int i = 0; i < z.rows; i++) {
      Cell cell = cells.get(i);
      double weight = data.weights()[i];
      double lower = data.y().get(i, 0);
      double upper = data.y().get(i, 1);
      double root = Math.sqrt(Math.max(1e-12, weight * cell.curvature(1, 1, 1, 1)));
      for (int j = 0; j < k; j++) {
        gradient[j] -= weight * (cell.slopeA + cell.slopeB) * z.get(i, j);
        roots.set(i, j, root * z.get(i, j));
      }
      gradient[k] += weight * (cell.slopeA * lower + cell.slopeB * upper);
      roots.set(i, k, -weight * cell.curvature(1, 1, lower, upper) / root);
      rest +=
          Math.max(
              0,
              weight * cell.curvature(lower, upper, lower, upper) - Math.pow(roots.get(i, k), 2));
    }
    Matrix information = Algebra.get().gram(roots, true);
    information.add(k, k, rest);
    double shift = RIDGE + 1e-12 * Vectors.max(information.data);
    IntStream.rangeClosed(0, k).forEach(j -> information.add(j, j, shift));
    return Algebra.get().cholesky(information).solve(Matrix.column(gradient)).data;
  }

  /** The weighted least-squares problem that agrees with the likelihood to second order. */
  public Training linearised(Training data) {
    double[] centers = mean.at(data.x());
    double[] weights = new double[centers.length];
    double[] targets = new double[centers.length];
    for (int i = 0; i < centers.length; i++) {
      Cell cell = cell(data, i, centers[i]);
      weights[i] = Math.max(1e-4, cell.curvature(1, 1, 1, 1));
      targets[i] = centers[i] - deviation * (cell.slopeA + cell.slopeB) / weights[i];
    }
    return data.withTarget(targets).withWeights(weights);
  }

  /** For each row, a draw of the value before it was rounded. */
  public double[] impute(Training data, RandomGenerator random) {
    double[] centers = mean.at(data.x());
    return Vectors.of(
        centers.length,
        i -> {
          Cell cell = cell(data, i, centers[i]);
          double side = cell.a + cell.b < 0 ? 1 : -1;
          double level =
              Gaussian.cdf(side > 0 ? cell.a : -cell.b) + random.nextDouble() * cell.chance;
          return centers[i]
              + deviation * Vectors.clamp(side * Gaussian.quantile(level), cell.a, cell.b);
        });
  }

  private Cell cell(Training data, int row, double center) {
    return Cell.of(
        (data.y().get(row, 0) - center) / deviation, (data.y().get(row, 1) - center) / deviation);
  }
}
