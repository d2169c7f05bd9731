package org.kreach.experiments.types;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.kreach.core.internal.text.Require;
import org.kreach.embedding.Approximation;
import org.kreach.embedding.DirectEstimator;
import org.kreach.embedding.Estimator;
import org.kreach.embedding.Kernel;
import org.kreach.embedding.Regressor;
import org.kreach.embedding.ResidualEstimator;
import org.kreach.experiments.Context;
import org.kreach.experiments.Default;
import org.kreach.experiments.Doc;
import org.kreach.experiments.Spec;

/** The two estimators. */
final class EstimatorTypes {
  private EstimatorTypes() {}

  enum Memory {
    AUTO,
    NONE
  }

  @Doc("a mean with the held-out residuals around it; what is left out is tuned")
  record Residual(
      @Doc(
              "of the mean: one, or rivals from the plainest up; left out, affine, polynomial,"
                  + " network and steps")
          @Nullable List<Spec<Regressor>> regressors,
      @Doc("of the mean") @Nullable Spec<Kernel> kernel,
      @Nullable Double regularization,
      @Doc("left out, Nystrom where the samples call for it")
          Approximation.@Nullable Method approximation,
      @Doc("of the approximation; left out, 512") @Nullable Integer rank,
      @Doc("of earlier rows, where a log hides part of the state") @Default("auto") Memory memory)
      implements Spec<Estimator> {
    @Override
    public Estimator create(Context context) {
      ResidualEstimator estimator =
          memory == Memory.NONE ? new ResidualEstimator().withoutMemory() : new ResidualEstimator();
      if (regressors != null) {
        estimator =
            estimator.withRegressors(
                regressors.stream().map(spec -> spec.create(context)).toArray(Regressor[]::new));
      }
      estimator = kernel == null ? estimator : estimator.withKernel(kernel.create(context));
      estimator = regularization == null ? estimator : estimator.withRegularization(regularization);
      return approximation == null && rank == null
          ? estimator
          : estimator.withApproximation(
              new Approximation(
                  approximation == null ? Approximation.Method.NYSTROM : approximation,
                  rank == null ? 512 : rank));
    }
  }

  @Doc("the paper's Algorithm 1; what is left out is cross-validated")
  record Direct(
      @Default("gaussian") Spec<Kernel> kernel,
      @Doc("lambda in G + lambda M I") @Nullable Double regularization,
      @Default("sum") DirectEstimator.Normalization normalization,
      @Doc("left out, the solve is exact") Approximation.@Nullable Method approximation,
      @Doc("of the approximation; left out, 512") @Nullable Integer rank)
      implements Spec<Estimator> {
    @Override
    public Estimator create(Context context) {
      Require.that(
          rank == null || approximation != null, "rank needs an approximation: nystrom or fourier");
      DirectEstimator estimator =
          new DirectEstimator().withKernel(kernel.create(context)).withNormalization(normalization);
      estimator = regularization == null ? estimator : estimator.withRegularization(regularization);
      return approximation == null
          ? estimator
          : estimator.withApproximation(
              new Approximation(approximation, rank == null ? 512 : rank));
    }
  }
}
