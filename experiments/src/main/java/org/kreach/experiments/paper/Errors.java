package org.kreach.experiments.paper;

import java.util.List;
import org.kreach.control.Solution;
import org.kreach.core.Points;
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

  private static double largest(Solution solution, int step, double[] truth) {
    Points points = solution.starts();
    return Vectors.max(
        Vectors.select(
            each(solution.probabilities(step), truth),
            Vectors.where(
                points.count(),
                i ->
                    Math.abs(points.get(i, 0)) <= INTERIOR
                        && Math.abs(points.get(i, 1)) <= INTERIOR)));
  }

  static double largest(CompletedRun run, double[] truth) {
    return largest(run.solution(), 0, truth);
  }

  /** The median of the answers' largest errors at a step. */
  static double median(List<Solution> answers, int step, double[] truth) {
    return Vectors.quantile(
        answers.stream().mapToDouble(answer -> largest(answer, step, truth)).toArray(), 0.5);
  }
}
