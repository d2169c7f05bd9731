package org.kreach.benchmarks;

import java.util.Arrays;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.kreach.control.Intervals;
import org.kreach.control.Reachability;
import org.kreach.control.Solution;
import org.kreach.control.Starts;
import org.kreach.control.Validation;
import org.kreach.core.Policies;
import org.kreach.core.Transitions;
import org.kreach.core.internal.linear.ColumnStats;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.core.internal.random.Streams;
import org.kreach.embedding.Estimator;
import org.kreach.embedding.Regressors;
import org.kreach.embedding.ResidualEstimator;

/** Errors, coverage and times on strongly nonlinear plants, with learnt features and without. */
final class HardPlantTable {
  private static final int SEEDS = 3;
  private static final int STARTS = 16;

  private HardPlantTable() {}

  static void print() {
    Tables.head(
        "Plant",
        "States",
        "Rows",
        "Mean error",
        "Polynomial alone",
        "Coverage",
        "Mean width",
        "Supported",
        "Seconds",
        "Intervals, seconds");
    HardPlant.ALL.forEach(plant -> row(plant, 8000, SEEDS));
    row(HardPlant.ALL.get(HardPlant.ALL.size() - 1), 100_000, 1);
  }

  private static void row(HardPlant plant, int rows, int seeds) {
    Matrix tried = plant.starts(200, Streams.of(0, "starts", 0));
    double[] rough = truth(plant, tried, 100);
    Matrix starts =
        tried.select(
            Arrays.copyOf(
                Vectors.order(Vectors.of(rough.length, i -> Math.abs(rough[i] - 0.5))), STARTS));
    double[] truth = truth(plant, starts, 10_000);
    double[] means =
        ColumnStats.of(
                Matrix.generate(
                    "a run",
                    seeds,
                    7,
                    seed ->
                        figures(plant, plant.log(rows, Streams.of(seed, "log", 0)), starts, truth)))
            .mean();
    Tables.row(
        Stream.concat(
                Stream.of(plant.name(), plant.stateDimension(), rows), Arrays.stream(means).boxed())
            .toArray());
  }

  private static double[] truth(HardPlant plant, Matrix starts, int runs) {
    return Validation.run(plant, plant.problem(), Policies.none(), Starts.at(starts), runs, runs)
        .frequencies();
  }

  private static double[] figures(HardPlant plant, Transitions log, Matrix starts, double[] truth) {
    Function<Estimator, Solution> solve =
        estimator ->
            Reachability.of(estimator.fit(log), plant.problem())
                .evaluate(Policies.none(), Starts.at(starts));
    ToDoubleFunction<Solution> error =
        found ->
            Vectors.mean(Vectors.of(STARTS, i -> Math.abs(found.probabilities()[i] - truth[i])));
    long began = System.nanoTime();
    Solution solution = solve.apply(new ResidualEstimator());
    long solved = System.nanoTime();
    Intervals intervals = solution.intervals(0.95);
    long ended = System.nanoTime();
    return new double[] {
      error.applyAsDouble(solution),
      error.applyAsDouble(
          solve.apply(new ResidualEstimator().withRegressors(Regressors.polynomial()))),
      Vectors.mean(
          Vectors.of(
              STARTS,
              i -> intervals.lower()[i] <= truth[i] && truth[i] <= intervals.upper()[i] ? 1 : 0)),
      Vectors.mean(intervals.upper()) - Vectors.mean(intervals.lower()),
      (double) Vectors.where(STARTS, solution.support()::isSupported).length / STARTS,
      (solved - began) / 1e9,
      (ended - solved) / 1e9
    };
  }
}
