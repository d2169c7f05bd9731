package org.kreach.experiments.paper;

import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.experiments.run.CompletedRun;

/** Errors as the paper measures them. */
final class Errors {
  /** The authors take errors over this part of the square. */
  private static final double INTERIOR = 0.96 + 1e-9;

  private Errors() {}

  static double[] each(double[] estimate, double[] truth) {
    return Vectors.of(truth.length, i -> Math.abs(estimate[i] - truth[i]));
  }

  static double largest(CompletedRun run, double[] estimate, double[] truth) {
    Matrix points = run.job().evaluation().rows();
    return Vectors.max(
        Vectors.select(
            each(estimate, truth),
            Vectors.where(
                points.rows,
                i ->
                    Math.abs(points.get(i, 0)) <= INTERIOR
                        && Math.abs(points.get(i, 1)) <= INTERIOR)));
  }

  static double largest(CompletedRun run, double[] truth) {
    return largest(run, run.probabilities(), truth);
  }
}
