package org.kreach.experiments.types;

import org.jspecify.annotations.Nullable;
import org.kreach.control.References;
import org.kreach.control.Starts;
import org.kreach.control.internal.question.Checks;
import org.kreach.core.Points;
import org.kreach.core.Policy;
import org.kreach.core.ReachProblem;
import org.kreach.core.StochasticSystem;
import org.kreach.experiments.Context;
import org.kreach.experiments.Doc;
import org.kreach.experiments.Spec;

/** A model-based answer to compare with. */
public interface Reference {
  /** What its numbers are, for the summary. */
  String label();

  /** Whether it computes the same quantity as the estimate, so that a difference is an error. */
  boolean isExact();

  /** Refuses at once what it cannot do. The candidates are those of a maximal policy. */
  void require(StochasticSystem system, ReachProblem problem, Starts starts, boolean maximal);

  double[] compute(
      StochasticSystem system,
      ReachProblem problem,
      Starts starts,
      Policy policy,
      @Nullable Points candidates);

  /** Grid dynamic programming. */
  @Doc("on a grid, in up to three dimensions; for the experiment's policy, fixed or maximal")
  record DynamicProgramming() implements Spec<Reference>, Reference {
    @Override
    public Reference create(Context context) {
      return this;
    }

    @Override
    public String label() {
      return "dynamic programming";
    }

    @Override
    public boolean isExact() {
      return true;
    }

    @Override
    public void require(
        StochasticSystem system, ReachProblem problem, Starts starts, boolean maximal) {
      Checks.latticeFits(system.stateDimension());
    }

    @Override
    public double[] compute(
        StochasticSystem system,
        ReachProblem problem,
        Starts starts,
        Policy policy,
        @Nullable Points candidates) {
      return candidates == null
          ? References.dynamicProgramming(system, problem, policy, starts)
          : References.maximalDynamicProgramming(system, problem, candidates, starts);
    }
  }

  /** The open-loop bound. */
  @Doc(
      "a lower bound on the best open-loop probability; linear Gaussian systems and polytopic sets")
  record ChanceConstrained(
      @Doc(ChanceBound.LIMITS) double @Nullable [] lower, double @Nullable [] upper)
      implements Spec<Reference> {
    @Override
    public Reference create(Context context) {
      return ChanceBound.of(
          "open-loop lower bound", References::chanceConstrained, lower, upper, context);
    }
  }

  /** The bound under affine feedback. */
  @Doc(
      "a lower bound on the best probability with feedback; linear Gaussian systems and polytopic"
          + " sets")
  record ChanceAffine(@Doc(ChanceBound.LIMITS) double @Nullable [] lower, double @Nullable [] upper)
      implements Spec<Reference> {
    @Override
    public Reference create(Context context) {
      return ChanceBound.of(
          "lower bound under affine feedback", References::chanceAffine, lower, upper, context);
    }
  }
}
