package org.kreach.embedding;

import org.kreach.core.Transitions;
import org.kreach.core.internal.logs.Episodes;
import org.kreach.core.internal.text.Require;
import org.kreach.embedding.internal.direct.DirectEmbedding;
import org.kreach.embedding.internal.direct.DirectTuning;
import org.kreach.embedding.internal.setup.FitOptions;

/**
 * Algorithm 1 of Thorpe and Oishi: E f = fᵀβ, with β = η (G + λ M I)⁻¹ k(x, u). It can weight only
 * successors that it has seen, so it blurs each transition by the kernel's width. Prefer {@link
 * ResidualEstimator}.
 */
public final class DirectEstimator implements Estimator {
  /** The choice of η. */
  public enum Normalization {
    /** β sums to 1. */
    SUM,
    /** The absolute values of β sum to 1, as in the authors' code. */
    ABSOLUTE,
    /** η = 1. */
    NONE
  }

  private final FitOptions options;
  private final Normalization normalization;

  /** A Gaussian kernel, its bandwidth and λ chosen by cross-validation, and β summing to 1. */
  public DirectEstimator() {
    this(FitOptions.DEFAULTS, Normalization.SUM);
  }

  private DirectEstimator(FitOptions options, Normalization normalization) {
    Require.that(
        normalization != Normalization.ABSOLUTE || options.approximation() == null,
        "normalization absolute needs every sample's weight, so it cannot be approximated; use"
            + " sum");
    this.options = options;
    this.normalization = normalization;
  }

  public DirectEstimator withKernel(Kernel kernel) {
    return new DirectEstimator(options.withKernel(kernel), normalization);
  }

  /** Fixes λ. */
  public DirectEstimator withRegularization(double regularization) {
    return new DirectEstimator(options.withRegularization(regularization), normalization);
  }

  public DirectEstimator withNormalization(Normalization choice) {
    return new DirectEstimator(options, choice);
  }

  public DirectEstimator withApproximation(Approximation approximation) {
    return new DirectEstimator(options.withApproximation(approximation), normalization);
  }

  /** Refuses at once what {@link #fit} would refuse for samples of this size. */
  public void requireFits(int count, int stateDimension, int inputDimension) {
    options.requireFits(stateDimension + inputDimension);
    if (options.approximation() == null) {
      DirectEmbedding.requireExactFits(count);
    }
  }

  @Override
  public Embedding fit(Transitions samples) {
    requireFits(samples.count(), samples.stateDimension(), samples.inputDimension());
    int[] survivors = Episodes.survivors(samples);
    Transitions tuned = survivors.length == samples.count() ? samples : samples.select(survivors);
    return new DirectEmbedding(samples, DirectTuning.choose(tuned, options, normalization));
  }
}
