package org.kreach.experiments.types;

import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.kreach.core.Distribution;
import org.kreach.core.internal.text.Require;
import org.kreach.dynamics.Distributions;
import org.kreach.experiments.Context;
import org.kreach.experiments.Default;
import org.kreach.experiments.Doc;
import org.kreach.experiments.Spec;

/** Noise and sampling plans. */
final class DistributionTypes {
  static final String SHIFT = "the result is shift + scale * draw";

  private DistributionTypes() {}

  private static Distribution scaled(
      Distribution base, double[] shift, double[] scale, Context context) {
    return Distributions.scaled(
        base, context.vector("shift", shift), context.vector("scale", scale));
  }

  @Doc("give exactly one of variance, std and covariance")
  record Gaussian(
      @Default("0") double[] mean,
      double @Nullable [] variance,
      double @Nullable [] std,
      @Doc("may be singular") double @Nullable [][] covariance,
      @Doc(SHIFT) @Default("0") double[] shift,
      @Default("1") double[] scale)
      implements Spec<Distribution> {
    Gaussian {
      Require.that(
          (variance == null ? 0 : 1) + (std == null ? 0 : 1) + (covariance == null ? 0 : 1) == 1,
          "give exactly one of variance, std and covariance");
    }

    @Override
    public Distribution create(Context context) {
      double[] center = context.vector("mean", mean);
      Distribution base;
      if (covariance != null) {
        Require.size("a row of covariance", covariance[0].length, center.length);
        base = Distributions.gaussianOfCovariance(center, covariance);
      } else if (variance != null) {
        base =
            Distributions.gaussianOfStd(
                center,
                Arrays.stream(context.vector("variance", variance))
                    .map(v -> Math.sqrt(Require.nonNegative("variance", v)))
                    .toArray());
      } else {
        base =
            Distributions.gaussianOfStd(center, context.vector("std", Objects.requireNonNull(std)));
      }
      return Arrays.equals(shift, new double[1]) && Arrays.equals(scale, new double[] {1})
          ? base
          : scaled(base, shift, scale, context);
    }
  }

  @Doc("independent Gaussian coordinates, each given that it lies between its bounds")
  record TruncatedGaussian(
      @Default("0") double[] mean,
      @Doc("before truncation") double[] std,
      @Default("-.inf") double[] lower,
      @Default(".inf") double[] upper,
      @Doc(SHIFT) @Default("0") double[] shift,
      @Default("1") double[] scale)
      implements Spec<Distribution> {
    @Override
    public Distribution create(Context context) {
      return scaled(
          Distributions.truncatedGaussian(
              context.vector("mean", mean),
              context.vector("std", std),
              context.vector("lower", lower),
              context.vector("upper", upper)),
          shift,
          scale,
          context);
    }
  }

  @Doc("uniform in a box")
  record Uniform(
      double[] lower,
      double[] upper,
      @Doc(SHIFT) @Default("0") double[] shift,
      @Default("1") double[] scale)
      implements Spec<Distribution> {
    @Override
    public Distribution create(Context context) {
      return scaled(
          Distributions.uniform(context.vector("lower", lower), context.vector("upper", upper)),
          shift,
          scale,
          context);
    }
  }

  @Doc("independent beta coordinates on [0, 1]")
  record Beta(
      double alpha,
      double beta,
      @Doc(SHIFT) @Default("0") double[] shift,
      @Default("1") double[] scale)
      implements Spec<Distribution> {
    @Override
    public Distribution create(Context context) {
      return scaled(Distributions.beta(context.dimension(), alpha, beta), shift, scale, context);
    }
  }

  @Doc("independent exponential coordinates with mean 1 / rate")
  record Exponential(
      @Default("1") double rate,
      @Doc(SHIFT) @Default("0") double[] shift,
      @Default("1") double[] scale)
      implements Spec<Distribution> {
    @Override
    public Distribution create(Context context) {
      return scaled(Distributions.exponential(context.dimension(), rate), shift, scale, context);
    }
  }

  @Doc("independent Student t coordinates")
  record StudentT(
      double degreesOfFreedom,
      @Doc(SHIFT) @Default("0") double[] shift,
      @Default("1") double[] scale)
      implements Spec<Distribution> {
    @Override
    public Distribution create(Context context) {
      return scaled(
          Distributions.studentT(context.dimension(), degreesOfFreedom), shift, scale, context);
    }
  }

  @Doc("always zero")
  record None() implements Spec<Distribution> {
    @Override
    public Distribution create(Context context) {
      return Distributions.zero(context.dimension());
    }
  }

  @Doc("a sampling plan: the finest even grid that fits in the count")
  record Grid(double[] lower, double[] upper) implements Spec<Distribution> {
    @Override
    public Distribution create(Context context) {
      return Distributions.grid(context.vector("lower", lower), context.vector("upper", upper));
    }
  }

  @Doc("a sampling plan: randomly shifted Sobol points")
  record Sobol(double[] lower, double[] upper) implements Spec<Distribution> {
    @Override
    public Distribution create(Context context) {
      return Distributions.sobol(context.vector("lower", lower), context.vector("upper", upper));
    }
  }
}
