package org.kreach.control.internal.trajectory;

import java.util.List;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.embedding.internal.spi.Gaussian;

/**
 * The faces that bear on a vector at one step, each with the deviation across it, and their cost.
 *
 * @param center the vector at which the slacks were taken
 */
record Stage(double[] center, List<Term> terms) {
  /** One face. */
  record Term(double[] normal, double slack, double deviation, double weight) {}

  /** Adds the faces, with the covariance widened by a blur along each axis. */
  Stage with(List<Faces.Face> faces, double weight, Matrix covariance, double[] blur) {
    for (Faces.Face face : faces) {
      double[] normal = face.normal();
      double variance = Double.MIN_NORMAL;
      for (int j = 0; j < normal.length; j++) {
        if (normal[j] != 0) {
          variance +=
              normal[j]
                  * (Vectors.dot(covariance.data, j * normal.length, normal, 0, normal.length)
                      + normal[j] * blur[j] * blur[j]);
        }
      }
      double deviation = Math.sqrt(Math.max(Double.MIN_NORMAL, variance));
      terms.add(new Term(normal, face.slack(), deviation, weight));
    }
    return this;
  }

  /** At one row of vectors. */
  double cost(Matrix vectors, int row) {
    double[] move = vectors.point(row);
    Vectors.addScaled(move, -1, center);
    double cost = 0;
    for (Term term : terms) {
      cost +=
          term.weight
              * Barrier.cost((term.slack - Vectors.dot(term.normal, move)) / term.deviation);
    }
    return cost;
  }

  /** The sum of the chances of crossing each face, which bounds the chance of crossing any. */
  double risk() {
    return terms.stream()
        .mapToDouble(
            term ->
                term.slack >= 0 && term.deviation < 1e-100
                    ? 0
                    : Gaussian.cdf(
                        Math.max(
                            -Barrier.REACH, Math.min(Barrier.REACH, -term.slack / term.deviation))))
        .sum();
  }

  /** The cost's gradient and Gauss-Newton curvature at the centre. */
  Riccati.Quadratic quadratic() {
    int n = center.length;
    Riccati.Quadratic sum = new Riccati.Quadratic(new double[n], new Matrix(n, n));
    for (Term term : terms) {
      double t = term.slack / term.deviation;
      if (t < Barrier.REACH) {
        Vectors.addScaled(
            sum.gradient(), term.weight * Barrier.pull(t) / term.deviation, term.normal);
        double curvature = term.weight * Barrier.curvature(t) / (term.deviation * term.deviation);
        for (int i = 0; i < n; i++) {
          for (int j = 0; term.normal[i] != 0 && j < n; j++) {
            sum.curvature().add(i, j, curvature * term.normal[i] * term.normal[j]);
          }
        }
      }
    }
    return sum;
  }
}
