package org.kreach.experiments.types;

import java.util.List;
import java.util.stream.Stream;
import org.kreach.control.Goal;
import org.kreach.core.ReachProblem;
import org.kreach.core.StochasticSystem;
import org.kreach.experiments.KreachModule;
import org.kreach.experiments.bindings.Plant;
import org.kreach.experiments.bindings.TypeName;
import org.kreach.experiments.config.Registry;

/** Registers the built-in types, as a plug-in would. */
public final class BuiltIns extends KreachModule {
  /** The built-in types together with those of some plug-ins. */
  public static Registry with(List<KreachModule> plugins) {
    return new Registry(Stream.concat(Stream.of(new BuiltIns()), plugins.stream()).toList());
  }

  @Override
  protected void configure() {
    plants();
    questions();
    estimators();
  }

  private void plants() {
    system("integrator-chain", SystemTypes.IntegratorChain.class);
    system("cwh", SystemTypes.Cwh.class);
    system("cwh-6", SystemTypes.SpatialCwh.class);
    system("linear", SystemTypes.Linear.class);
    system("point-mass", SystemTypes.PointMass.class);
    system("unicycle", SystemTypes.Unicycle.class);
    system("pendulum", SystemTypes.Pendulum.class);
    system("van-der-pol", SystemTypes.VanDerPol.class);
    system("tora", SystemTypes.Tora.class);
    system("planar-quadrotor", SystemTypes.PlanarQuadrotor.class);
    system("quadrotor", SystemTypes.Quadrotor.class);
    system("equations", EquationsType.class);
    for (Class<?> kind : List.of(StochasticSystem.class, Plant.class)) {
      TypeName.add(binder(), kind, "process", ProcessType.class);
      TypeName.add(binder(), kind, "fmu", FmuType.class);
    }

    noise("gaussian", DistributionTypes.Gaussian.class);
    noise("truncated-gaussian", DistributionTypes.TruncatedGaussian.class);
    noise("uniform", DistributionTypes.Uniform.class);
    noise("beta", DistributionTypes.Beta.class);
    noise("exponential", DistributionTypes.Exponential.class);
    noise("student-t", DistributionTypes.StudentT.class);
    noise("none", DistributionTypes.None.class);
    noise("grid", DistributionTypes.Grid.class);
    noise("sobol", DistributionTypes.Sobol.class);
  }

  private void questions() {

    TypeName.add(
        binder(), ReachProblem.class, "terminal-hitting", ProblemTypes.TerminalHitting.class);
    TypeName.add(binder(), ReachProblem.class, "first-hitting", ProblemTypes.FirstHitting.class);
    TypeName.add(binder(), ReachProblem.class, "safety", ProblemTypes.Safety.class);

    TypeName.add(binder(), ReachProblem.class, "temporal", ProblemTypes.Temporal.class);
    region("formula", ProblemTypes.Formula.class);
    region("box", ProblemTypes.Box.class);
    region("polytope", ProblemTypes.Polytope.class);
    region("ellipsoid", ProblemTypes.Ellipsoid.class);
    region("union", ProblemTypes.Union.class);
    region("intersection", ProblemTypes.Intersection.class);
    region("complement", ProblemTypes.Complement.class);

    policy("constant", PolicyTypes.Constant.class);
    policy("linear", PolicyTypes.Linear.class);
    policy("sequence", PolicyTypes.Sequence.class);
    TypeName.add(binder(), Goal.class, "recorded", PolicyTypes.Recorded.class);
    policy("saved", PolicyTypes.Saved.class);
    TypeName.add(binder(), Goal.class, "chance-affine", PolicyTypes.ChanceAffine.class);
    TypeName.add(binder(), Goal.class, "maximal", PolicyTypes.Maximal.class);
    TypeName.add(binder(), Goal.class, "cheapest", PolicyTypes.Cheapest.class);

    TypeName.add(binder(), Inputs.class, "box", Inputs.Box.class);
    TypeName.add(binder(), Inputs.class, "grid", Inputs.Grid.class);
    TypeName.add(binder(), Inputs.class, "points", Inputs.Listed.class);
    TypeName.add(binder(), Inputs.class, "uniform", Inputs.Uniform.class);
    TypeName.add(binder(), Inputs.class, "sobol", Inputs.Sobol.class);
    TypeName.add(binder(), Inputs.class, "gaussian", Inputs.Gaussian.class);

    TypeName.add(binder(), Evaluation.class, "grid", Evaluation.Grid.class);
    TypeName.add(binder(), Evaluation.class, "points", Evaluation.Listed.class);
    TypeName.add(binder(), Evaluation.class, "file", Evaluation.FromFile.class);
    TypeName.add(binder(), Evaluation.class, "history", Evaluation.FromHistory.class);
    TypeName.add(binder(), Evaluation.class, "distribution", Evaluation.Drawn.class);
    TypeName.add(binder(), Evaluation.class, "resets", Evaluation.Resets.class);
    TypeName.add(binder(), Evaluation.class, "worst", Evaluation.Worst.class);

    TypeName.add(
        binder(), Reference.class, "dynamic-programming", Reference.DynamicProgramming.class);
    TypeName.add(
        binder(), Reference.class, "chance-constrained", Reference.ChanceConstrained.class);
    TypeName.add(binder(), Reference.class, "chance-affine", Reference.ChanceAffine.class);
  }

  private void estimators() {
    estimator("residual", EstimatorTypes.Residual.class);
    estimator("direct", EstimatorTypes.Direct.class);

    regressor("affine", RegressorTypes.Affine.class);
    regressor("polynomial", RegressorTypes.Polynomial.class);
    regressor("network", RegressorTypes.Network.class);
    regressor("kernel", RegressorTypes.KernelRidge.class);
    regressor("steps", RegressorTypes.Steps.class);

    kernel("gaussian", KernelTypes.Gaussian.class);
    kernel("laplacian", KernelTypes.Laplacian.class);
    kernel("abel", KernelTypes.Laplacian.class);
    kernel("matern32", KernelTypes.Matern32.class);
    kernel("matern52", KernelTypes.Matern52.class);
    kernel("linear", KernelTypes.Linear.class);
    kernel("polynomial", KernelTypes.Polynomial.class);
    kernel("sum", KernelTypes.Sum.class);
    kernel("product", KernelTypes.Product.class);
  }
}
