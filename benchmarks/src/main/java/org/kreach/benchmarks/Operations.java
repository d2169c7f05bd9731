package org.kreach.benchmarks;

import org.kreach.control.Reachability;
import org.kreach.control.Starts;
import org.kreach.core.Distribution;
import org.kreach.core.Points;
import org.kreach.core.Policies;
import org.kreach.core.Policy;
import org.kreach.core.ReachProblem;
import org.kreach.core.Region;
import org.kreach.core.Regions;
import org.kreach.core.Transitions;
import org.kreach.core.internal.linear.Algebra;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.core.internal.parallel.Lazy;
import org.kreach.dynamics.Distributions;
import org.kreach.dynamics.Sampler;
import org.kreach.dynamics.Systems;
import org.kreach.embedding.DirectEstimator;
import org.kreach.embedding.Embedding;
import org.kreach.embedding.Estimator;
import org.kreach.embedding.Kernels;
import org.kreach.embedding.ResidualEstimator;
import org.kreach.embedding.internal.kernel.Basis;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;

/**
 * The operations that kreach spends its time in. Each returns numbers, so that back ends can be
 * compared.
 */
@State(Scope.Benchmark)
public class Operations {
  private static final Region SQUARE = Regions.cube(2, -1, 1);
  private static final Estimator PAPER =
      new DirectEstimator().withKernel(Kernels.gaussian(0.1)).withRegularization(1);

  private final Transitions samples =
      Sampler.of(
              Systems.integratorChain(2, 0.25, Distributions.gaussianOfVariance(2, 0.01)),
              cube(2, 1.1),
              cube(1, 1))
          .transitions(1024, 1);
  private final Matrix states = Matrix.of(samples.states());
  private final Matrix grid =
      Matrix.of(Points.grid(Vectors.filled(2, -1), Vectors.filled(2, 1), new int[] {101, 101}));
  private final Basis basis = Basis.of(Kernels.gaussian(0.1), states);
  private final Matrix ridged =
      Matrix.fill(
          1024,
          1024,
          (i, j) ->
              Kernels.gaussian(0.1).value(states.point(i), states.point(j)) + (i == j ? 1 : 0));
  private final Lazy<Reachability> learnt =
      new Lazy<>(
          () ->
              Reachability.of(
                  new ResidualEstimator().fit(samples), ReachProblem.safety(3, SQUARE)));
  private final Lazy<Policy> docking = new Lazy<>(Operations::dock);

  static Distribution cube(int dimension, double reach) {
    return Distributions.uniform(
        Vectors.filled(dimension, -reach), Vectors.filled(dimension, reach));
  }

  private static Policy dock() {
    Distribution around =
        Distributions.uniform(
            new double[] {-1.5, -2, -0.03, -0.03}, new double[] {1.5, 0, 0.03, 0.03});
    Embedding embedding =
        new ResidualEstimator()
            .fit(Sampler.of(Systems.cwh(), around, cube(2, 0.1)).transitions(1024, 1));
    Region port =
        Regions.box(new double[] {-0.1, -0.1, -0.01, -0.01}, new double[] {0.1, 0, 0.01, 0.01});
    Points thrusts = Points.grid(Vectors.filled(2, -0.1), Vectors.filled(2, 0.1), new int[] {7, 7});
    return Reachability.of(embedding, ReachProblem.terminalHitting(5, Regions.everywhere(), port))
        .maximize(thrusts, Starts.at(-0.75, -0.75, 0, 0))
        .policy();
  }

  @Benchmark
  public double[] kernelSums() {
    return basis.sums(grid, states).data;
  }

  @Benchmark
  public double[] gramMatrix() {
    return basis.features(states).data;
  }

  @Benchmark
  public double[] factorisation() {
    return Algebra.get().cholesky(ridged).solve(states).data;
  }

  @Benchmark
  public double[] directRecursion() {
    return Reachability.of(PAPER.fit(samples), ReachProblem.safety(3, SQUARE))
        .evaluate(Policies.constant(0), Starts.at(grid))
        .probabilities();
  }

  @Benchmark
  public double[] directMaximisation() {
    Points candidates = Points.grid(new double[] {-1}, new double[] {1}, new int[] {21});
    return Reachability.of(
            PAPER.fit(samples), ReachProblem.terminalHitting(5, SQUARE, Regions.cube(2, -0.5, 0.5)))
        .maximize(candidates, Starts.at(grid))
        .probabilities();
  }

  @Benchmark
  public double[] residualRecursion() {
    return learnt
        .get()
        .withMethod(Reachability.Method.RECURSION)
        .evaluate(Policies.constant(0), Starts.at(grid))
        .probabilities();
  }

  @Benchmark
  public double[] rollouts() {
    return learnt
        .get()
        .withMethod(Reachability.Method.ROLLOUTS)
        .evaluate(Policies.constant(0), Starts.at(0.5, 0.5))
        .probabilities();
  }

  @Benchmark
  public double[] decision() {
    return docking.get().input(1, new double[] {-0.7, -0.7, 0.005, 0.005});
  }
}
