package org.kreach.embedding.internal.setup;

import org.jspecify.annotations.Nullable;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.core.internal.text.Require;
import org.kreach.embedding.Approximation;
import org.kreach.embedding.Kernel;
import org.kreach.embedding.Kernels;
import org.kreach.embedding.internal.kernel.FourierBasis;
import org.kreach.embedding.internal.kernel.KernelTree;

/** What a user has fixed. Null leaves the choice to the estimator. */
public record FitOptions(
    @Nullable Kernel kernel,
    @Nullable Double regularization,
    @Nullable Approximation approximation) {
  public static final FitOptions DEFAULTS = new FitOptions(null, null, null);

  public FitOptions withKernel(Kernel choice) {
    return new FitOptions(choice, regularization, approximation);
  }

  public FitOptions withRegularization(double choice) {
    return new FitOptions(kernel, Require.nonNegative("regularization", choice), approximation);
  }

  public FitOptions withApproximation(Approximation choice) {
    return new FitOptions(kernel, regularization, choice);
  }

  public Kernel kernelOrGaussian() {
    return kernel == null ? Kernels.gaussian() : kernel;
  }

  /** Checks the kernel against the number of state and input coordinates. */
  public void requireFits(int coordinates) {
    Kernel bound =
        KernelTree.bind(
            kernelOrGaussian(), new double[coordinates], Vectors.filled(coordinates, 1));
    if (approximation != null && approximation.method() == Approximation.Method.FOURIER) {
      FourierBasis.requireRadial(bound);
    }
  }
}
