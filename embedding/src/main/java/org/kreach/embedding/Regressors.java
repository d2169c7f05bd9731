package org.kreach.embedding;

import org.kreach.embedding.internal.regression.AffineFamily;
import org.kreach.embedding.internal.regression.KernelFamily;
import org.kreach.embedding.internal.regression.NetworkFamily;
import org.kreach.embedding.internal.regression.PolynomialFamily;

/**
 * The built-in regressors. Each has an affine part, and adds only what lowers the held-out error.
 * The default list is {@link #affine}, {@link #polynomial}, {@link #network} and {@link #steps}.
 */
public final class Regressors {
  private Regressors() {}

  /** Least squares on the columns and a constant. */
  public static Regressor affine() {
    return new AffineFamily();
  }

  /** A few monomials, chosen by forward selection and held level beyond the samples. */
  public static Regressor polynomial() {
    return new PolynomialFamily();
  }

  /** Features learnt by a few small neural networks, which also give the noise's size. */
  public static Regressor network() {
    return new NetworkFamily();
  }

  /** Kernel ridge regression, with the estimator's kernel if it has one. */
  public static Regressor kernel() {
    return KernelFamily.SMOOTH;
  }

  /** Steps across hyperplanes, beside the {@link #kernel} where that helps. */
  public static Regressor steps() {
    return KernelFamily.WITH_STEPS;
  }
}
