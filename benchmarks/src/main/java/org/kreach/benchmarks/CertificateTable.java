package org.kreach.benchmarks;

import java.util.List;
import java.util.stream.IntStream;
import org.hipparchus.special.Erf;
import org.kreach.control.Certificate;
import org.kreach.core.Points;
import org.kreach.core.Policies;
import org.kreach.core.ReachProblem;
import org.kreach.core.Regions;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.core.internal.parallel.Parallel;
import org.kreach.dynamics.Distributions;
import org.kreach.dynamics.Sampler;
import org.kreach.dynamics.Systems;
import org.kreach.embedding.DirectEstimator;
import org.kreach.embedding.Estimator;
import org.kreach.embedding.Kernels;
import org.kreach.embedding.ResidualEstimator;

/** How often a certificate from logs is false, on a walk whose success rate has a closed form. */
final class CertificateTable {
  private static final int REPETITIONS = 300;
  private static final int EPISODES = 1000;
  private static final double PROBABILITY = 0.85;
  private static final double CONFIDENCE = 0.9;
  private static final double DEVIATION = 0.5;

  private CertificateTable() {}

  static void print() {
    Tables.head("Estimator", "Repetitions", "Certified", "False", "Median share of the starts");
    row("Residual", new ResidualEstimator());
    row(
        "Direct, far too smooth",
        new DirectEstimator().withKernel(Kernels.gaussian(1)).withRegularization(1));
  }

  private static void row(String name, Estimator estimator) {
    Points starts = Points.grid(new double[] {-1}, new double[] {1}, new int[] {1001});
    Sampler sampler =
        Sampler.of(
            Systems.linear(
                new double[][] {{1}},
                new double[][] {{0}},
                new double[1],
                Distributions.gaussianOfVariance(1, DEVIATION * DEVIATION)),
            Distributions.uniform(new double[] {-1}, new double[] {1}),
            Policies.constant(0));
    List<double[]> sets =
        Parallel.map(
            REPETITIONS,
            seed -> {
              boolean[] inside =
                  Certificate.fromLogs(
                          estimator,
                          sampler.transitions(EPISODES, seed),
                          ReachProblem.safety(1, Regions.cube(1, -1, 1)),
                          PROBABILITY,
                          CONFIDENCE,
                          seed)
                      .contains(starts);
              return IntStream.range(0, inside.length)
                  .filter(i -> inside[i])
                  .mapToDouble(i -> staying(starts.get(i, 0)))
                  .toArray();
            });
    Tables.row(
        name,
        REPETITIONS,
        sets.stream().filter(set -> set.length > 0).count(),
        sets.stream().filter(set -> set.length > 0 && Vectors.mean(set) < PROBABILITY).count(),
        Vectors.quantile(
            sets.stream().mapToDouble(set -> (double) set.length / starts.count()).toArray(), 0.5));
  }

  private static double staying(double start) {
    return Erf.erf((-1 - start) / DEVIATION / Math.sqrt(2), (1 - start) / DEVIATION / Math.sqrt(2))
        / 2;
  }
}
