package org.kreach.embedding.internal.coordinate;

import java.util.List;
import java.util.Optional;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.core.internal.parallel.Parallel;
import org.kreach.embedding.internal.regression.ModelSearch;
import org.kreach.embedding.internal.regression.PolynomialSearch;
import org.kreach.embedding.internal.regression.Training;
import org.kreach.embedding.internal.setup.FitOptions;

/**
 * Chooses the means of outputs that share their columns. A polynomial is tried first; the kernels
 * and steps, which cost far more, are searched in full only where they find something in what it
 * leaves.
 */
final class MeanSearch {
  /** A kernel's own error is about this share of the noise, so finding less gains nothing. */
  private static final double LEFT_OVER = 0.03;

  /**
   * With more rows, a bias too small for the search's rows to show exceeds the statistical error.
   */
  private static final int MOST_ROWS_UNCHALLENGED = 50_000;

  private final int[] columns;
  private final Training data;
  private final FitOptions options;
  private final List<Optional<CoordinateFit>> polynomials;

  /** Over the outputs, and then over what each one's polynomial leaves. */
  private final ModelSearch kernels;

  MeanSearch(int[] columns, Training data, FitOptions options) {
    this.columns = columns;
    this.data = data;
    this.options = options;
    PolynomialSearch search = options.namesAKernel() ? null : new PolynomialSearch(data);
    polynomials =
        Parallel.map(
            data.y().cols,
            j ->
                Optional.ofNullable(search)
                    .flatMap(any -> any.choose(j))
                    .map(
                        smoother ->
                            new CoordinateFit(
                                columns, smoother, smoother.fit(own(j)), null, null)));
    Matrix targets = data.y();
    for (CoordinateFit polynomial : polynomials.stream().flatMap(Optional::stream).toList()) {
      targets = targets.beside(Matrix.column(polynomial.residuals()));
    }
    kernels =
        new ModelSearch(new Training(data.x(), targets, data.weights(), data.blocks()), options);
  }

  private Training own(int output) {
    return data.withTarget(data.y().column(output));
  }

  /** Where outliers swayed the first search, it is run again with them weighted down. */
  CoordinateFit fit(int output) {
    Training own = own(output);
    CoordinateFit plain = leastSquares(output);
    CoordinateFit robust = plain.robustly(own);
    double[] weights = robust.weights();
    if (weights == null || plain.smoother().design().kernel() != null) {
      return robust;
    }
    CoordinateFit second =
        new MeanSearch(columns, own.withWeights(weights), options).leastSquares(0);
    boolean better =
        Vectors.sumOfAbs(second.residuals()) < 0.99 * Vectors.sumOfAbs(robust.residuals());
    return better
        ? new CoordinateFit(columns, second.smoother(), second.fit(), weights, null).robustly(own)
        : robust;
  }

  private CoordinateFit leastSquares(int output) {
    CoordinateFit polynomial =
        polynomials
            .get(output)
            .filter(fit -> kernels.beatsAffine(fit.residuals(), output))
            .orElse(null);
    int left =
        data.y().cols
            + (int) polynomials.stream().limit(output).filter(Optional::isPresent).count();
    if (polynomial != null
        && (isExact(polynomial, output)
            || (data.rows() <= MOST_ROWS_UNCHALLENGED && !kernels.explains(left, LEFT_OVER)))) {
      return polynomial;
    }
    CoordinateFit kernel = CoordinateFit.search(columns, kernels, output, own(output), options);
    return polynomial == null || Training.beats(losses(kernel), losses(polynomial), 1)
        ? kernel
        : polynomial;
  }

  private boolean isExact(CoordinateFit fit, int output) {
    return Vectors.deviation(fit.residuals())
        <= CoordinateSearch.ROUNDING * Vectors.deviation(data.y().column(output));
  }

  private double[] losses(CoordinateFit fit) {
    return data.losses(Matrix.column(fit.residuals()), 0);
  }
}
