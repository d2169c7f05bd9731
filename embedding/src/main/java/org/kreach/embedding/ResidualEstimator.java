package org.kreach.embedding;

import java.util.List;
import org.kreach.core.Transitions;
import org.kreach.core.internal.text.Require;
import org.kreach.embedding.internal.coordinate.MeanSearch;
import org.kreach.embedding.internal.residual.ResidualFit;
import org.kreach.embedding.internal.setup.FitOptions;

/**
 * Learns y = m(x, u) + s(x, u) ε: a mean, a noise scale, and the held-out residuals ε themselves,
 * weighted by where they arose if that matters. Everything left unset is chosen from the data, and
 * the answers do not depend on the units or offsets of the columns.
 */
public final class ResidualEstimator implements Estimator {
  private final FitOptions options;

  public ResidualEstimator() {
    this(FitOptions.DEFAULTS);
  }

  private ResidualEstimator(FitOptions options) {
    this.options = options;
  }

  /**
   * Replaces the regressors that compete for each coordinate's mean. List them from the plainest to
   * the richest: a later one is used only where its held-out error is clearly lower.
   */
  public ResidualEstimator withRegressors(Regressor... regressors) {
    Require.that(regressors.length > 0, "at least one regressor is needed");
    return new ResidualEstimator(options.withRegressors(List.of(regressors)));
  }

  /** Fixes the kernel of the mean. Its affine part alone is still used where that is as good. */
  public ResidualEstimator withKernel(Kernel kernel) {
    return new ResidualEstimator(options.withKernel(kernel));
  }

  /** Fixes λ in the mean's penalty λ M |f|², and with it the use of the kernel. */
  public ResidualEstimator withRegularization(double regularization) {
    return new ResidualEstimator(
        options.withRegularization(Require.positive("regularization", regularization)));
  }

  public ResidualEstimator withApproximation(Approximation approximation) {
    return new ResidualEstimator(options.withApproximation(approximation));
  }

  /**
   * Takes each reading for the whole state. By default, the estimator learns from trajectories what
   * it must remember of earlier readings and inputs.
   */
  public ResidualEstimator withoutMemory() {
    return new ResidualEstimator(options.withoutMemory());
  }

  /** Refuses at once what {@link #fit} would refuse for samples of this size. */
  public void requireFits(int count, int stateDimension, int inputDimension) {
    options.requireFits(stateDimension + inputDimension);
    MeanSearch.requireUsed(options);
    ResidualFit.requireFits(count, stateDimension, inputDimension);
  }

  @Override
  public ResidualEmbedding fit(Transitions samples) {
    requireFits(samples.count(), samples.stateDimension(), samples.inputDimension());
    return ResidualFit.fit(samples, options);
  }
}
