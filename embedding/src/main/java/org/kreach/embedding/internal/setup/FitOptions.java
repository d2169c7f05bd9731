package org.kreach.embedding.internal.setup;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.core.internal.text.Require;
import org.kreach.embedding.Approximation;
import org.kreach.embedding.Kernel;
import org.kreach.embedding.Kernels;
import org.kreach.embedding.Regressor;
import org.kreach.embedding.internal.kernel.FourierBasis;
import org.kreach.embedding.internal.kernel.KernelTree;

/** What a user has fixed. Null, or no regressors, leaves the choice to the estimator. */
public record FitOptions(
    @Nullable Kernel kernel,
    @Nullable Double regularization,
    @Nullable Approximation approximation,
    List<Regressor> regressors,
    boolean memory) {
  public static final FitOptions DEFAULTS = new FitOptions(null, null, null, List.of(), true);

  public FitOptions withKernel(Kernel choice) {
    return new FitOptions(choice, regularization, approximation, regressors, memory);
  }

  public FitOptions withRegularization(double choice) {
    return new FitOptions(
        kernel, Require.nonNegative("regularization", choice), approximation, regressors, memory);
  }

  public FitOptions withApproximation(Approximation choice) {
    return new FitOptions(kernel, regularization, choice, regressors, memory);
  }

  public FitOptions withRegressors(List<Regressor> choice) {
    return new FitOptions(kernel, regularization, approximation, choice, memory);
  }

  public FitOptions withoutMemory() {
    return new FitOptions(kernel, regularization, approximation, regressors, false);
  }

  /**
   * For rows of {@code all} columns, of which the user's kernel was made for the first {@code own}.
   */
  public FitOptions widened(int own, int all) {
    return kernel == null || own == all ? this : withKernel(KernelTree.widen(kernel, own, all));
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

  /** Whether the user has said anything of the kernel, and so expects one. */
  public boolean namesAKernel() {
    return kernel != null || regularization != null || approximation != null;
  }
}
