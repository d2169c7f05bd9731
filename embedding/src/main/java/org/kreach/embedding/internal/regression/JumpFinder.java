package org.kreach.embedding.internal.regression;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.kreach.core.internal.linear.Algebra;
import org.kreach.core.internal.linear.ColumnStats;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.core.internal.parallel.Parallel;
import org.kreach.core.internal.random.Streams;

/**
 * Finds the step across a hyperplane that would most improve a fit. Adding the unpenalised column f
 * lowers the objective by (fᵀW e)² / fᵀW(I - H)f, and running sums give that at every threshold
 * along a direction. The directions tried are the axes, and those near the fit's steepest one.
 */
final class JumpFinder {

  private static final int FEWEST_ON_A_SIDE = 8;
  private static final int MOST_TURNS = 200;

  /** A step along a direction in standardised coordinates, with its gain in noise variances. */
  private record Trial(double[] direction, Design.Jump jump, double gain) {}

  private final Training data;
  private final Regression fit;
  private final ColumnStats stats;
  private final Matrix z;
  private final double[] shrinkage;
  private final double[] errors;
  private final double variance;

  JumpFinder(Design design, Training data, int output, double lambda) {
    RidgePath path = new RidgePath(design, data);
    this.data = data;
    fit = path.function(output, lambda);
    stats = design.stats();
    z = path.orthonormal(data.x(), 0, data.rows());
    shrinkage = path.shrinkage(lambda);
    errors = data.y().column(output);
    Vectors.addScaled(errors, -1, z.times(path.shrunk(output, lambda)));
    variance = Vectors.sum(data.losses(Matrix.column(errors), 0)) / data.rows();
  }

  Optional<Design.Jump> propose() {
    int p = data.x().cols;
    double price = SelectionRule.price((double) p * data.rows());
    Trial best =
        Collections.max(
            Parallel.map(p, axis -> along(Vectors.of(p, j -> j == axis ? 1 : 0))),
            Comparator.comparingDouble(Trial::gain));
    if (p > 1 && !fit.isAffine()) {
      Trial oblique = along(steepest());
      oblique = Math.max(oblique.gain, best.gain) > 0.6 * price ? turn(oblique) : oblique;
      best = oblique.gain > 1.1 * best.gain + 5 * p ? oblique : best;
    }
    return best.gain > price ? Optional.of(best.jump) : Optional.empty();
  }

  /** Optimises an oblique step's direction again, once the kernel has been refitted beside it. */
  Design.Jump polish(Design.Jump jump) {
    double[] normal = jump.normal();
    return turn(along(Vectors.of(normal.length, j -> normal[j] * stats.deviation()[j]))).jump;
  }

  /** The fit's steepest direction: a kernel that smooths a step is steepest across it. */
  private double[] steepest() {
    Matrix x = data.x().keep(Streams.subset(data.rows(), 512));
    Matrix centred = Rises.centred(List.of(fit), x, stats.deviation()).get(0);
    Algebra.Eigen eigen = Algebra.get().eigen(Algebra.get().gram(centred, true));
    return eigen.vectors().point(Vectors.argmax(eigen.values()));
  }

  /** A compass search over directions. */
  private Trial turn(Trial start) {
    Trial best = start;
    int p = start.direction.length;
    double step = 0.1;
    for (int tried = 0; step > 5e-4 && tried < MOST_TURNS; tried += 2 * p) {
      double[] from = best.direction;
      double size = step * Math.sqrt(Vectors.dot(from, from));
      Trial next =
          Collections.max(
              Parallel.map(
                  2 * p,
                  k ->
                      along(
                          Vectors.of(
                              p, j -> from[j] + (j != k / 2 ? 0 : k % 2 == 0 ? size : -size)))),
              Comparator.comparingDouble(Trial::gain));
      step = next.gain > best.gain * (1 + 1e-9) ? step : step / 2;
      best = next.gain > best.gain * (1 + 1e-9) ? next : best;
    }
    return best;
  }

  private Trial along(double[] direction) {
    double[] inverse = stats.inverseDeviation();
    double[] normal = Vectors.of(direction.length, j -> direction[j] * inverse[j]);
    double[] values = data.x().times(normal);
    double[] weights = data.weights();
    int[] order = Vectors.order(values);
    double[] overlap = new double[z.cols];
    double error = 0;
    double mass = 0;
    double best = 0;
    double threshold = 0;
    for (int rank = 0; rank < order.length - FEWEST_ON_A_SIDE; rank++) {
      int row = order[rank];
      error += weights[row] * errors[row];
      mass += weights[row];
      double explained = 0;
      for (int k = 0; k < z.cols; k++) {
        overlap[k] += weights[row] * z.data[row * z.cols + k];
        explained += shrinkage[k] * overlap[k] * overlap[k];
      }
      double next = values[order[rank + 1]];
      double gain = error * error / Math.max(mass - explained, 1e-6 * mass);
      if (rank + 1 >= FEWEST_ON_A_SIDE && next > values[row] && gain > best) {
        best = gain;
        threshold = (values[row] + next) / 2;
      }
    }
    return new Trial(direction, new Design.Jump(normal, threshold), best / variance);
  }
}
