package org.kreach.embedding.internal.direct;

import org.jspecify.annotations.Nullable;
import org.kreach.embedding.Approximation;
import org.kreach.embedding.DirectEstimator;
import org.kreach.embedding.Kernel;

/** Everything about a direct estimator once tuning is over. */
public record DirectSettings(
    Kernel kernel,
    double regularization,
    DirectEstimator.Normalization normalization,
    @Nullable Approximation approximation,
    boolean tuned) {}
