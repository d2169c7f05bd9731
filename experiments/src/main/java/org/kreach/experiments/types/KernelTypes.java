package org.kreach.experiments.types;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.kreach.embedding.Kernel;
import org.kreach.embedding.Kernels;
import org.kreach.experiments.Context;
import org.kreach.experiments.Default;
import org.kreach.experiments.Doc;
import org.kreach.experiments.Spec;

/** The built-in kernels. */
final class KernelTypes {
  static final String BANDWIDTH =
      "in the data's units: one, or one per state and input; left out, tuned";

  private KernelTypes() {}

  private static double[] widths(double @Nullable [] bandwidth) {
    return bandwidth == null ? new double[0] : bandwidth;
  }

  private static Kernel[] parts(List<Spec<Kernel>> of, Context context) {
    return of.stream().map(spec -> spec.create(context)).toArray(Kernel[]::new);
  }

  @Doc("exp(-r^2 / 2), with r the distance in bandwidths")
  record Gaussian(@Doc(BANDWIDTH) double @Nullable [] bandwidth) implements Spec<Kernel> {
    @Override
    public Kernel create(Context context) {
      return Kernels.gaussian(widths(bandwidth));
    }
  }

  @Doc("exp(-r), with r the Euclidean distance in bandwidths")
  record Laplacian(@Doc(BANDWIDTH) double @Nullable [] bandwidth) implements Spec<Kernel> {
    @Override
    public Kernel create(Context context) {
      return Kernels.laplacian(widths(bandwidth));
    }
  }

  @Doc("Matern with smoothness 3/2")
  record Matern32(@Doc(BANDWIDTH) double @Nullable [] bandwidth) implements Spec<Kernel> {
    @Override
    public Kernel create(Context context) {
      return Kernels.matern32(widths(bandwidth));
    }
  }

  @Doc("Matern with smoothness 5/2")
  record Matern52(@Doc(BANDWIDTH) double @Nullable [] bandwidth) implements Spec<Kernel> {
    @Override
    public Kernel create(Context context) {
      return Kernels.matern52(widths(bandwidth));
    }
  }

  @Doc("a . b")
  record Linear() implements Spec<Kernel> {
    @Override
    public Kernel create(Context context) {
      return Kernels.linear();
    }
  }

  @Doc("(a . b + offset)^degree")
  record Polynomial(
      @Default("2") int degree,
      @Doc("left out, 1 on centred coordinates whose scale is tuned") @Nullable Double offset)
      implements Spec<Kernel> {
    @Override
    public Kernel create(Context context) {
      return offset == null
          ? Kernels.tuned(Kernels.polynomial(degree, 1))
          : Kernels.polynomial(degree, offset);
    }
  }

  @Doc("the sum of kernels")
  record Sum(List<Spec<Kernel>> of) implements Spec<Kernel> {
    @Override
    public Kernel create(Context context) {
      return Kernels.sum(parts(of, context));
    }
  }

  @Doc("the product of kernels")
  record Product(List<Spec<Kernel>> of) implements Spec<Kernel> {
    @Override
    public Kernel create(Context context) {
      return Kernels.product(parts(of, context));
    }
  }
}
