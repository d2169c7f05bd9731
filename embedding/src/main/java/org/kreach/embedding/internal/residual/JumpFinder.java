package org.kreach.embedding.internal.residual;

import org.kreach.core.internal.Matrix;
import java.util.Optional;
import org.kreach.core.internal.Vectors;

/**
 * Finds the step along one coordinate that would most improve a fit. Adding the unpenalised column f lowers the objective by (fᵀW e)² / fᵀW(I - H)f, and running sums give that at every threshold.
 */
final class JumpFinder {
  /** In noise variances; chance alone rarely reaches 15. */
  private static final double LEAST_GAIN = 25;

  private static final int FEWEST_ON_A_SIDE = 8;

  private JumpFinder() {}

  static Optional<Design.Jump> propose(RidgePath path, Training data, int output, double lambda) {
    int n = data.rows();
    Matrix z = path.orthonormal(data.x(), 0, n);
    double[] shrinkage = path.shrinkage(lambda);
    double[] weights = data.weights();
    double[] errors = data.y().column(output);
    Vectors.addScaled(errors, -1, z.times(path.shrunk(output, lambda)));
    double best = LEAST_GAIN * Vectors.mean(Vectors.of(n, i -> weights[i] * errors[i] * errors[i]));
    Design.Jump found = null;
    for (int column = 0; column < data.x().cols; column++) {
      double[] values = data.x().column(column);
      int[] order = Vectors.order(values);
      double[] overlap = new double[z.cols];
      double error = 0;
      double mass = 0;
      for (int rank = 0; rank < n - FEWEST_ON_A_SIDE; rank++) {
        int row = order[rank];
        error += weights[row] * errors[row];
        mass += weights[row];
        double explained = 0;
        for (int k = 0; k < z.cols; k++) {
          overlap[k] += weights[row] * z.get(row, k);
          explained += shrinkage[k] * overlap[k] * overlap[k];
        }
        double next = values[order[rank + 1]];
        double gain = error * error / Math.max(mass - explained, 1e-6 * mass);
        if (rank + 1 >= FEWEST_ON_A_SIDE && next > values[row] && gain > best) {
          best = gain;
          found = new Design.Jump(column, (values[row] + next) / 2);
        }
      }
    }
    return Optional.ofNullable(found);
  }
}
