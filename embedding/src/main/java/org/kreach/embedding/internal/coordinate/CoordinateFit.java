package org.kreach.embedding.internal.coordinate;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.embedding.internal.noise.ScaleFit;
import org.kreach.embedding.internal.regression.NetworkFit;
import org.kreach.embedding.internal.regression.RegressionTable;
import org.kreach.embedding.internal.regression.Ridge;
import org.kreach.embedding.internal.regression.Smoother;
import org.kreach.embedding.internal.regression.Training;

/**
 * Everything learnt about one coordinate of the next state.
 *
 * @param columns the columns of (x, u) that its mean uses
 * @param weights of the rows in the mean's fit, or null if all are 1
 * @param scale null if the noise has one size everywhere
 */
public record CoordinateFit(
    int[] columns,
    Smoother smoother,
    Smoother.Fit fit,
    double @Nullable [] weights,
    @Nullable ScaleFit scale) {
  /** Kurtosis is 3 for Gaussian noise and 9 for exponential noise. */
  private static final double HEAVY_TAILS = 10;

  static CoordinateFit of(int[] columns, Smoother.Tuned tuned) {
    return new CoordinateFit(columns, tuned.smoother(), tuned.fit(), null, null);
  }

  public double[] residuals() {
    return fit.errors();
  }

  /** Huber weights against heavy tails, kept only if the held-out absolute error falls. */
  CoordinateFit robustly(Training data) {
    double[] squares = Vectors.of(data.rows(), i -> residuals()[i] * residuals()[i]);
    double kurtosis =
        data.rows() * Vectors.dot(squares, squares) / Math.pow(Vectors.sum(squares), 2);
    if (!(kurtosis > HEAVY_TAILS) || isCostly(data)) {
      return this;
    }
    CoordinateFit best = this;
    for (int iteration = 0; iteration < 8; iteration++) {
      double[] sizes = Arrays.stream(best.residuals()).map(Math::abs).toArray();
      double bend = 3 * Vectors.quantile(sizes, 0.5);
      if (bend == 0) {
        break;
      }
      CoordinateFit next =
          reweighted(data, Vectors.of(sizes.length, i -> Math.min(1, bend / sizes[i])));
      double ratio = Vectors.sumOfAbs(next.residuals()) / Vectors.sum(sizes);
      best = ratio < 1 ? next : best;
      if (ratio > 0.999) {
        break;
      }
    }
    return best;
  }

  /** Adds a noise scale, and refits the mean with weights 1 / s² if that helps. */
  CoordinateFit withScale(Training data, int[] scaleColumns, Smoother rough, Training scaleData) {
    Smoother scaleSmoother = ScaleFit.sharpen(rough, scaleData.withTarget(residuals()));
    ScaleFit first = ScaleFit.fit(scaleColumns, scaleSmoother, scaleData.withTarget(residuals()));
    double[] sizes = first.heldOut();
    if (!isCostly(data)) {
      double floor = 0.3 * Vectors.quantile(sizes, 0.5);
      CoordinateFit refitted =
          reweighted(
              data,
              Vectors.of(
                  sizes.length,
                  i ->
                      (weights == null ? 1 : weights[i]) / Math.pow(Math.max(floor, sizes[i]), 2)));
      if (refitted.relativeError(sizes) < relativeError(sizes)) {
        return new CoordinateFit(
            columns,
            smoother,
            refitted.fit,
            refitted.weights,
            ScaleFit.fit(scaleColumns, scaleSmoother, scaleData.withTarget(refitted.residuals())));
      }
    }
    return new CoordinateFit(columns, smoother, fit, weights, first);
  }

  private double relativeError(double[] sizes) {
    return Vectors.sumOfAbs(Vectors.of(sizes.length, i -> residuals()[i] / sizes[i]));
  }

  private CoordinateFit reweighted(Training data, double[] raw) {
    double mean = Vectors.mean(raw);
    double[] normalised = Vectors.of(raw.length, i -> raw[i] / mean);
    return new CoordinateFit(
        columns, smoother, smoother.fit(data.withWeights(normalised)), normalised, null);
  }

  /**
   * A network has a robust likelihood of its own. With many rows a better weighting gains little,
   * and each refit is a long pass.
   */
  private boolean isCostly(Training data) {
    return smoother.network().isPresent()
        || (data.rows() > Ridge.MOST_HELD_OUT && smoother.isNonparametric());
  }

  CoordinateFit withScale(ScaleFit found) {
    return new CoordinateFit(columns, smoother, fit, weights, found);
  }

  /** The network that any of the means use. */
  public static Optional<NetworkFit> network(List<CoordinateFit> fits) {
    return fits.stream().flatMap(each -> each.smoother.network().stream()).findFirst();
  }

  /** With another network's outputs in the place of its own. */
  public CoordinateFit using(NetworkFit other, int output) {
    return new CoordinateFit(
        columns,
        smoother,
        smoother.network().isPresent() ? other.mean(output) : fit,
        weights,
        scale == null ? null : ScaleFit.of(other, output));
  }

  /** See {@link Smoother#forResamples}. */
  public CoordinateFit forResamples() {
    return new CoordinateFit(columns, smoother.forResamples(), fit, weights, scale);
  }

  /**
   * The same model on some of the rows, but for what a network gives. The table's weights say how
   * often each counts.
   */
  public CoordinateFit refit(RegressionTable table, int output, int[] rows) {
    if (smoother.network().isPresent()) {
      return this;
    }
    Training data = table.training(columns, output);
    Smoother.Fit again =
        smoother.fit(
            weights == null
                ? data
                : data.withWeights(
                    Vectors.of(rows.length, i -> data.weights()[i] * weights[rows[i]])));
    return new CoordinateFit(
        columns,
        smoother,
        again,
        null,
        scale == null || scale.smoother().network().isPresent()
            ? scale
            : ScaleFit.fit(
                scale.columns(),
                scale.smoother(),
                table.training(scale.columns(), output).withTarget(again.errors())));
  }
}
