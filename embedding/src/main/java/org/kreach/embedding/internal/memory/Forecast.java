package org.kreach.embedding.internal.memory;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.core.internal.random.Streams;
import org.kreach.embedding.internal.regression.IntervalRegression;
import org.kreach.embedding.internal.regression.Regression;
import org.kreach.embedding.internal.regression.Smoother;
import org.kreach.embedding.internal.regression.Training;

/**
 * One coordinate's affine forecast from the reading, the input and some echoes. What it adds to the
 * forecast without echoes is the coordinate's summary of the past: the one column through which the
 * kernel and the noise see the memory.
 *
 * @param data the reading, the input and the echoes; and the target, which for a coarse sensor is
 *     the interval, in steps, in which the change lay
 * @param step between a coarse sensor's levels; 0 for any other
 */
record Forecast(int output, List<Echo> echoes, Training data, double step) {
  /**
   * A fitted summary.
   *
   * @param atRows its values at the rows fitted, each from the other blocks where that matters
   * @param errors of the forecast at those rows, in the target's units
   * @param changes for a coarse sensor, a draw of each row's change before rounding
   */
  record Fit(Regression summary, double[] atRows, double[] errors, double @Nullable [] changes) {}

  Forecast keep(int[] rows, double[] counts) {
    return new Forecast(output, echoes, data.keep(rows).withWeights(counts), step);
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
    return Smoother.affine(data.x()).fit(pointwise()).errors();
  }

  /** The fit from the reading and the input alone. */
  Smoother.Fit withoutEchoes() {
    Matrix present = data.x().columns(Vectors.range(data.x().cols - echoes.size()));
    return Smoother.affine(present)
        .fit(new Training(present, pointwise().y(), data.weights(), data.blocks()));
  }

  Fit fit() {
    Smoother.Fit without = withoutEchoes();
    if (step == 0) {
      Smoother.Fit with = Smoother.affine(data.x()).fit(data);
      return new Fit(
          difference(with.function(), without.function()),
          Vectors.of(data.rows(), i -> without.errors()[i] - with.errors()[i]),
          with.errors(),
          null);
    }
    IntervalRegression latent = IntervalRegression.fit(data);
    Regression summary = difference(latent.mean(), without.function());
    double[] changes = latent.impute(data, Streams.of(0, "unrounding", output));
    double[] centers = latent.mean().at(data.x());
    return new Fit(
        summary,
        summary.at(data.x()),
        Vectors.of(centers.length, i -> changes[i] - centers[i]),
        Vectors.of(changes.length, i -> step * changes[i]));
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
