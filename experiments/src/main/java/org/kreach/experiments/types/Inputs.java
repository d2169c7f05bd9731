package org.kreach.experiments.types;

import org.kreach.control.AllowedInputs;
import org.kreach.control.Reachability;
import org.kreach.core.Distribution;
import org.kreach.core.Points;
import org.kreach.core.internal.random.Streams;
import org.kreach.core.internal.text.Require;
import org.kreach.dynamics.Distributions;
import org.kreach.experiments.Context;
import org.kreach.experiments.Default;
import org.kreach.experiments.Doc;
import org.kreach.experiments.Spec;
import org.kreach.experiments.config.Shorthand;

/** A planned policy's inputs. */
@Shorthand(list = "points")
public record Inputs(AllowedInputs allowed) {
  Inputs(Points candidates) {
    this(AllowedInputs.among(candidates));
    Require.that(
        candidates.count() <= Reachability.MAX_CANDIDATES,
        "there may be %d candidate inputs at most",
        Reachability.MAX_CANDIDATES);
  }

  @Doc("any input between the bounds")
  record Box(double[] lower, double[] upper) implements Spec<Inputs> {
    @Override
    public Inputs create(Context context) {
      return new Inputs(
          AllowedInputs.box(context.vector("lower", lower), context.vector("upper", upper)));
    }
  }

  private static Inputs draw(Distribution plan, int count, Context context) {
    Require.that(
        count >= 1 && count <= Reachability.MAX_CANDIDATES,
        "count must be between 1 and %d, not %d",
        Reachability.MAX_CANDIDATES,
        count);
    return new Inputs(plan.draw(count, Streams.of(Setting.of(context).seed(), "candidates", 0)));
  }

  @Doc("a regular grid")
  record Grid(double[] lower, double[] upper, @Doc("per axis") double[] points)
      implements Spec<Inputs> {
    @Override
    public Inputs create(Context context) {
      return new Inputs(
          Points.grid(
              context.vector("lower", lower),
              context.vector("upper", upper),
              Setting.gridCounts(context, points, Reachability.MAX_CANDIDATES)));
    }
  }

  @Doc("as listed; a bare list means the same")
  record Listed(double[][] points) implements Spec<Inputs> {
    @Override
    public Inputs create(Context context) {
      return new Inputs(Setting.points(context, "points", points));
    }
  }

  @Doc("drawn uniformly from a box")
  record Uniform(double[] lower, double[] upper, @Default("32") int count) implements Spec<Inputs> {
    @Override
    public Inputs create(Context context) {
      return draw(
          Distributions.uniform(context.vector("lower", lower), context.vector("upper", upper)),
          count,
          context);
    }
  }

  @Doc("Sobol points in a box")
  record Sobol(double[] lower, double[] upper, @Default("32") int count) implements Spec<Inputs> {
    @Override
    public Inputs create(Context context) {
      return draw(
          Distributions.sobol(context.vector("lower", lower), context.vector("upper", upper)),
          count,
          context);
    }
  }

  @Doc("drawn from independent Gaussians")
  record Gaussian(@Default("0") double[] mean, double[] std, @Default("32") int count)
      implements Spec<Inputs> {
    @Override
    public Inputs create(Context context) {
      return draw(
          Distributions.gaussianOfStd(context.vector("mean", mean), context.vector("std", std)),
          count,
          context);
    }
  }
}
