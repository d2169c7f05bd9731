package org.kreach.experiments.types;

import org.kreach.embedding.Regressor;
import org.kreach.embedding.Regressors;
import org.kreach.experiments.Context;
import org.kreach.experiments.Doc;
import org.kreach.experiments.Spec;

/** The built-in regressors. */
final class RegressorTypes {
  private RegressorTypes() {}

  @Doc("least squares on the columns and a constant")
  record Affine() implements Spec<Regressor> {
    @Override
    public Regressor create(Context context) {
      return Regressors.affine();
    }
  }

  @Doc("a few monomials, by forward selection")
  record Polynomial() implements Spec<Regressor> {
    @Override
    public Regressor create(Context context) {
      return Regressors.polynomial();
    }
  }

  @Doc("features learnt by small neural networks")
  record Network() implements Spec<Regressor> {
    @Override
    public Regressor create(Context context) {
      return Regressors.network();
    }
  }

  @Doc("kernel ridge regression, with the estimator's kernel")
  record KernelRidge() implements Spec<Regressor> {
    @Override
    public Regressor create(Context context) {
      return Regressors.kernel();
    }
  }

  @Doc("steps across hyperplanes, beside a kernel where that helps")
  record Steps() implements Spec<Regressor> {
    @Override
    public Regressor create(Context context) {
      return Regressors.steps();
    }
  }
}
