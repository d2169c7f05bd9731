package org.kreach.control;

import java.util.Arrays;
import org.hipparchus.special.Erf;
import org.kreach.core.AdditiveSystem;
import org.kreach.core.Distribution;
import org.kreach.core.Points;
import org.kreach.core.Policies;
import org.kreach.core.Policy;
import org.kreach.core.ReachProblem;
import org.kreach.core.Region;
import org.kreach.core.Regions;
import org.kreach.core.StochasticSystem;
import org.kreach.core.Transitions;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.dynamics.Distributions;
import org.kreach.dynamics.Sampler;
import org.kreach.dynamics.Systems;
import org.kreach.embedding.ResidualEmbedding;
import org.kreach.embedding.ResidualEstimator;

/** Systems with known answers. */
final class Cases {
  static final Region SQUARE = Regions.cube(2, -1, 1);
  static final AdditiveSystem INTEGRATOR =
      Systems.integratorChain(2, 0.25, Distributions.gaussianOfVariance(2, 0.01));
  static final Policy COAST = Policies.constant(0);

  private Cases() {}

  static double[] at(double... values) {
    return values;
  }

  static double normalCdf(double z) {
    return 0.5 * Erf.erfc(-z / Math.sqrt(2));
  }

  /** y = a x + u + w on the line. */
  static AdditiveSystem line(double a, Distribution noise) {
    return Systems.linear(new double[][] {{a}}, new double[][] {{1}}, new double[1], noise);
  }

  static Distribution cube(int dimension, double reach) {
    return Distributions.uniform(
        Vectors.filled(dimension, -reach), Vectors.filled(dimension, reach));
  }

  static Transitions samples(StochasticSystem system, double reach, int count, long seed) {
    Distribution states = cube(system.stateDimension(), reach);
    return (system.inputDimension() == 0
            ? Sampler.of(system, states, Policies.none())
            : Sampler.of(system, states, cube(system.inputDimension(), 1)))
        .transitions(count, seed);
  }

  static ResidualEmbedding learn(StochasticSystem system, double reach, int count, long seed) {
    return new ResidualEstimator().fit(samples(system, reach, count, seed));
  }

  static Points grid(int dimension, double reach, int side) {
    int[] counts = new int[dimension];
    Arrays.fill(counts, side);
    return Points.grid(Vectors.filled(dimension, -reach), Vectors.filled(dimension, reach), counts);
  }

  static double meanGap(double[] a, double[] b) {
    return Vectors.mean(Vectors.of(a.length, i -> Math.abs(a[i] - b[i])));
  }

  /** SReachTools' examples/cwhSReachPoint.m. */
  static ReachProblem docking() {
    Region cone =
        Regions.intersection(
            Regions.polytope(new double[][] {{1, 1, 0, 0}, {-1, 1, 0, 0}}, at(0, 0)),
            Regions.box(at(-9, -2, -0.5, -0.5), at(9, 9, 0.5, 0.5)));
    return ReachProblem.terminalHitting(
        5, cone, Regions.box(at(-0.1, -0.1, -0.01, -0.01), at(0.1, 0, 0.01, 0.01)));
  }
}
