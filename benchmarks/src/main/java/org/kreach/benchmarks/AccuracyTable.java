package org.kreach.benchmarks;

import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import java.util.random.RandomGenerator;
import org.kreach.control.Intervals;
import org.kreach.control.Reachability;
import org.kreach.control.Solution;
import org.kreach.control.Starts;
import org.kreach.control.Validation;
import org.kreach.core.Points;
import org.kreach.core.Policies;
import org.kreach.core.ReachProblem;
import org.kreach.core.Regions;
import org.kreach.core.StochasticSystem;
import org.kreach.core.Transitions;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.dynamics.Sampler;
import org.kreach.embedding.DirectEstimator;
import org.kreach.embedding.Estimator;
import org.kreach.embedding.Kernels;
import org.kreach.embedding.ResidualEstimator;

/**
 * Errors of both estimators, and the coverage of their intervals, against simulation of the true
 * system.
 */
final class AccuracyTable {
  private static final int SEEDS = 21;
  private static final ReachProblem STAY = ReachProblem.safety(3, Regions.cube(2, -1, 1));
  private static final Starts STARTS =
      Starts.at(Points.grid(Vectors.filled(2, -1), Vectors.filled(2, 1), new int[] {21, 21}));

  /** A drifting double integrator, plus a push that may depend on the state and on chance. */
  private record Plant(String name, BiFunction<double[], RandomGenerator, double[]> push)
      implements StochasticSystem {
    @Override
    public int stateDimension() {
      return 2;
    }

    @Override
    public int inputDimension() {
      return 0;
    }

    @Override
    public double[] step(double[] x, double[] input, RandomGenerator random) {
      double[] extra = push.apply(x, random);
      return new double[] {x[0] + 0.25 * x[1] + extra[0], x[1] + extra[1]};
    }
  }

  private static final List<Plant> PLANTS =
      List.of(
          new Plant("Linear, Gaussian noise", (x, r) -> gaussian(0, 0.1, r)),
          new Plant(
              "Pendulum", (x, r) -> gaussian(0.25 * (Math.sin(2.5 * x[0]) - 0.3 * x[1]), 0.1, r)),
          new Plant(
              "Relay on x1 + x2",
              (x, r) -> gaussian(0.2 * Math.signum(x[0] + x[1] - 0.03), 0.05, r)),
          new Plant(
              "Switch on a circle",
              (x, r) -> gaussian(Math.hypot(x[0], x[1]) > 0.75 ? 0.3 : 0, 0.05, r)),
          new Plant("Noise size varies", (x, r) -> gaussian(0, 0.03 + 0.17 * x[0] * x[0], r)),
          new Plant(
              "Two modes, odds vary",
              (x, r) ->
                  gaussian(r.nextDouble() < 1 / (1 + Math.exp(-3 * x[0])) ? 0.25 : -0.25, 0.05, r)),
          new Plant("Skewed noise", (x, r) -> Vectors.of(2, j -> 0.1 * (r.nextExponential() - 1))),
          new Plant(
              "Student t noise, 2 degrees",
              (x, r) ->
                  Vectors.of(2, j -> 0.07 * r.nextGaussian() / Math.sqrt(r.nextExponential()))),
          new Plant("Noise on x2 alone", (x, r) -> new double[] {0, 0.15 * r.nextGaussian()}));

  private AccuracyTable() {}

  private static double[] gaussian(double kick, double std, RandomGenerator random) {
    return new double[] {std * random.nextGaussian(), kick + std * random.nextGaussian()};
  }

  static void print() {
    Estimator paper = new DirectEstimator().withKernel(Kernels.gaussian(0.1)).withRegularization(1);
    Tables.head("System", "Estimator", "Largest error", "Mean error", "Coverage", "Mean width");
    for (Plant plant : PLANTS) {
      double[] truth =
          Validation.run(plant, STAY, Policies.none(), STARTS, 100_000, 0).frequencies();
      row(plant, "residual", new ResidualEstimator(), truth);
      if (PLANTS.indexOf(plant) < 2) {
        row(plant, "direct, tuned", new DirectEstimator(), truth);
        row(plant, "direct, as published", paper, truth);
      }
    }
  }

  private static void row(Plant plant, String name, Estimator estimator, double[] truth) {
    int[] unsure = Vectors.where(truth.length, i -> truth[i] > 0.05 && truth[i] < 0.95);
    Matrix runs =
        Matrix.generate(
            "a run",
            SEEDS,
            4,
            seed -> {
              Transitions samples =
                  Sampler.of(plant, Operations.cube(2, 1.1), Policies.none())
                      .transitions(1024, seed);
              Solution solution =
                  Reachability.of(estimator.fit(samples), STAY).evaluate(Policies.none(), STARTS);
              double[] estimates = solution.probabilities();
              double[] errors = Vectors.of(truth.length, i -> Math.abs(estimates[i] - truth[i]));
              Intervals intervals = solution.intervals(0.95);
              return new double[] {
                Vectors.max(errors),
                Vectors.mean(errors),
                Arrays.stream(unsure)
                    .map(
                        i ->
                            intervals.lower()[i] <= truth[i] && truth[i] <= intervals.upper()[i]
                                ? 1
                                : 0)
                    .average()
                    .orElseThrow(),
                Arrays.stream(unsure)
                    .mapToDouble(i -> intervals.upper()[i] - intervals.lower()[i])
                    .average()
                    .orElseThrow()
              };
            });
    Tables.row(
        plant.name,
        name,
        Vectors.quantile(runs.column(0), 0.5),
        Vectors.quantile(runs.column(1), 0.5),
        Vectors.mean(runs.column(2)),
        Vectors.mean(runs.column(3)));
  }
}
