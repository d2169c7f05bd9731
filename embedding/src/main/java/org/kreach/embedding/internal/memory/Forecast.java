package org.kreach.embedding.internal.memory;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.core.internal.random.Streams;
import org.kreach.embedding.internal.regression.Design;
import org.kreach.embedding.internal.regression.IntervalRegression;
import org.kreach.embedding.internal.regression.Regression;
import org.kreach.embedding.internal.regression.Ridge;
import org.kreach.embedding.internal.regression.RidgePath;
import org.kreach.embedding.internal.regression.Training;

/**
 * One coordinate's affine forecast from the reading, the input and some lagged terms. What it adds
 * to the forecast without lagged terms is the coordinate's summary of the past: the one column
 * through which the kernel and the noise see the memory.
 *
 * @param data the reading, the input and the terms; and the target, which for a coarse sensor is
 *     the interval, in steps, in which the change lay
 * @param step between a coarse sensor's levels; 0 for any other
 * @param ofResidual whether the target is what a nonlinear fit leaves, and not the whole change
 */
record Forecast(
    int output, List<LaggedTerm> terms, Training data, double step, boolean ofResidual) {
  /**
   * A fitted summary.
   *
   * @param atRows its values at the rows fitted
   * @param changes for a coarse sensor, a draw of each row's change before rounding
   */
  record Fit(Regression summary, double[] atRows, double @Nullable [] changes) {}

  Forecast keep(int[] rows, double[] counts) {
    return new Forecast(output, terms, data.keep(rows).withWeights(counts), step, ofResidual);
  }

  /** The targets, with an interval taken as its middle. */
  private Training pointwise() {
    return step == 0
        ? data
        : data.withTarget(
            Vectors.of(data.rows(), i -> (data.y().get(i, 0) + data.y().get(i, 1)) / 2));
  }

  /** The held-out errors of least squares. */
  double[] errors() {
    return Ridge.affine(data.x()).fit(pointwise()).errors();
  }

  /** The same, from the reading and the input alone. */
  double[] errorsWithoutLags() {
    Training present = present();
    return Ridge.affine(present.x()).fit(present).errors();
  }

  private Training present() {
    return new Training(
        data.x().columns(Vectors.range(data.x().cols - terms.size())),
        pointwise().y(),
        data.weights(),
        data.blocks());
  }

  Fit fit() {
    Regression without = leastSquares(present());
    IntervalRegression latent = step == 0 ? null : IntervalRegression.fit(data);
    Regression summary = difference(latent == null ? leastSquares(data) : latent.mean(), without);
    return new Fit(
        summary,
        summary.at(data.x()),
        latent == null
            ? null
            : Arrays.stream(latent.impute(data, Streams.of(0, "unrounding", output)))
                .map(change -> step * change)
                .toArray());
  }

  private static Regression leastSquares(Training training) {
    return new RidgePath(Design.affine(training.x()), training)
        .function(0, Double.POSITIVE_INFINITY);
  }

  /** The first affine function less the second, which has only the leading columns. */
  private static Regression difference(Regression all, Regression leading) {
    int own = leading.slopes().length;
    double[] slopes = all.slopes().clone();
    IntStream.range(0, own).forEach(j -> slopes[j] -= leading.slopes()[j]);
    double atCenter = leading.at(Matrix.row(Arrays.copyOf(all.center(), own)))[0];
    return new Regression(
        all.intercept() - atCenter,
        all.center(),
        slopes,
        List.of(),
        new double[0],
        null,
        new double[0]);
  }
}
