package org.kreach.embedding;

import java.util.List;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.core.internal.text.Require;
import org.kreach.embedding.internal.kernel.KernelTree;
import org.kreach.embedding.internal.kernel.Profile;

/**
 * The built-in kernels. With r = |(a - b) / σ|, where σ is one bandwidth or one per coordinate, in
 * the data's own units. Give no bandwidth, and the estimator tunes it.
 */
public final class Kernels {
  private Kernels() {}

  /** exp(-r² / 2). */
  public static Kernel gaussian(double... bandwidth) {
    return radial(Profile.GAUSSIAN, bandwidth);
  }

  /** exp(-r), also called the Abel kernel. */
  public static Kernel laplacian(double... bandwidth) {
    return radial(Profile.LAPLACIAN, bandwidth);
  }

  /** (1 + s) exp(-s) with s = √3 r. */
  public static Kernel matern32(double... bandwidth) {
    return radial(Profile.MATERN32, bandwidth);
  }

  /** (1 + s + s² / 3) exp(-s) with s = √5 r. */
  public static Kernel matern52(double... bandwidth) {
    return radial(Profile.MATERN52, bandwidth);
  }

  /** a · b. */
  public static Kernel linear() {
    return polynomial(1, 0);
  }

  /** (a · b + offset)^degree. */
  public static Kernel polynomial(int degree, double offset) {
    return new KernelTree.Polynomial(
        Require.atLeast("degree", degree, 1), Require.nonNegative("offset", offset));
  }

  public static Kernel sum(Kernel... terms) {
    return combine(false, terms);
  }

  public static Kernel product(Kernel... factors) {
    return combine(true, factors);
  }

  /**
   * Lets the estimator choose the scale: the kernel is applied to centred coordinates, each divided
   * by a tuned bandwidth.
   */
  public static Kernel tuned(Kernel unit) {
    return KernelTree.isTuned(unit) ? unit : new KernelTree.Tuned(unit);
  }

  /**
   * Gives a kernel of your own the name under which a saved policy asks for it. Without one, its
   * class name is used.
   */
  public static Kernel named(String name, Kernel kernel) {
    return new KernelTree.Named(name, kernel);
  }

  private static Kernel radial(Profile profile, double[] bandwidth) {
    if (bandwidth.length == 0) {
      return tuned(radial(profile, new double[] {1}));
    }
    return new KernelTree.Radial(
        profile,
        Vectors.of(bandwidth.length, i -> 1 / Require.positive("bandwidth", bandwidth[i])));
  }

  private static Kernel combine(boolean product, Kernel[] parts) {
    Require.that(parts.length > 0, "at least one kernel is needed");
    return new KernelTree.Combined(product, List.of(parts));
  }
}
