package org.kreach.experiments.types;

import org.jspecify.annotations.Nullable;
import org.kreach.control.Starts;
import org.kreach.core.Points;
import org.kreach.core.Policies;
import org.kreach.core.Policy;
import org.kreach.core.ReachProblem;
import org.kreach.core.StochasticSystem;
import org.kreach.core.internal.linear.ColumnStats;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.text.Require;
import org.kreach.experiments.Context;

/** A lower bound for inputs in a box, which is that of the candidates if none is given. */
record ChanceBound(
    String label, Method method, double @Nullable [] lower, double @Nullable [] upper)
    implements Reference {
  static final String LIMITS = "of the inputs; left out, that of a maximal policy's candidates";

  /** One of the bounds of {@link References}. */
  interface Method {
    double[] bounds(
        StochasticSystem system,
        ReachProblem problem,
        double[] lower,
        double[] upper,
        Starts starts);
  }

  static ChanceBound of(
      String label,
      Method method,
      double @Nullable [] lower,
      double @Nullable [] upper,
      Context context) {
    Require.that((lower == null) == (upper == null), "give both lower and upper, or neither");
    return new ChanceBound(
        label,
        method,
        lower == null ? null : context.vector("lower", lower),
        upper == null ? null : context.vector("upper", upper));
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
    return method.bounds(
        system,
        problem,
        lower == null ? range.min() : lower,
        upper == null ? range.max() : upper,
        starts);
  }
}
