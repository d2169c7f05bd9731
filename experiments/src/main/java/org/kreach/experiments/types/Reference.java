package org.kreach.experiments.types;

import org.jspecify.annotations.Nullable;
import org.kreach.control.References;
import org.kreach.control.Starts;
import org.kreach.control.internal.seam.Preflight;
import org.kreach.core.Points;
import org.kreach.core.Policies;
import org.kreach.core.Policy;
import org.kreach.core.ReachProblem;
import org.kreach.core.StochasticSystem;
import org.kreach.core.internal.linear.ColumnStats;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.text.Require;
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
      Preflight.lattice(system.stateDimension());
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
      @Doc("of the inputs; left out, that of a maximal policy's candidates")
          double @Nullable [] lower,
      double @Nullable [] upper)
      implements Spec<Reference>, Reference {
    @Override
    public Reference create(Context context) {
      Require.that((lower == null) == (upper == null), "give both lower and upper, or neither");
      return lower == null || upper == null
          ? this
          : new ChanceConstrained(context.vector("lower", lower), context.vector("upper", upper));
    }

    @Override
    public String label() {
      return "open-loop lower bound";
    }

    @Override
    public boolean isExact() {
      return false;
    }

    @Override
    public void require(
        StochasticSystem system, ReachProblem problem, Starts starts, boolean maximal) {
      Require.that(
          lower != null || maximal || system.inputDimension() == 0,
          "give the inputs' lower and upper bounds");
      compute(
          system,
          problem,
          starts.distribution().isPresent() ? starts : Starts.at(starts.points().point(0)),
          Policies.none(),
          null);
    }

    @Override
    public double[] compute(
        StochasticSystem system,
        ReachProblem problem,
        Starts starts,
        Policy policy,
        @Nullable Points candidates) {
      ColumnStats range =
          ColumnStats.of(
              candidates == null ? new Matrix(1, system.inputDimension()) : Matrix.of(candidates));
      return References.chanceConstrained(
          system,
          problem,
          lower == null ? range.min() : lower,
          upper == null ? range.max() : upper,
          starts);
    }
  }
}
