package com.example.tank;

import org.kreach.embedding.Kernel;
import org.kreach.embedding.Kernels;
import org.kreach.experiments.Context;
import org.kreach.experiments.Default;
import org.kreach.experiments.Doc;
import org.kreach.experiments.Spec;

@Doc("(1 + r^2 / (2 alpha))^-alpha, with r the distance in tuned bandwidths")
record RationalQuadratic(@Default("1") double alpha) implements Spec<Kernel>, Kernel {
  RationalQuadratic {
    if (!(alpha > 0)) {
      throw new IllegalArgumentException("alpha must be positive, not " + alpha);
    }
  }

  @Override
  public double value(double[] a, double[] b) {
    double squared = 0;
    for (int i = 0; i < a.length; i++) {
      squared += (a[i] - b[i]) * (a[i] - b[i]);
    }
    return Math.pow(1 + squared / (2 * alpha), -alpha);
  }

  @Override
  public Kernel create(Context context) {
    return Kernels.tuned(this);
  }
}
