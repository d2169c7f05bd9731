package org.kreach.benchmarks;

import org.kreach.control.FailureEstimate;
import org.kreach.control.Intervals;
import org.kreach.control.Reachability;
import org.kreach.control.Solution;
import org.kreach.control.SplittingEstimate;
import org.kreach.control.Starts;
import org.kreach.control.internal.question.Automaton;
import org.kreach.control.internal.question.StartSet;
import org.kreach.control.internal.rare.Guide;
import org.kreach.control.internal.rare.Populations;
import org.kreach.control.internal.rare.Splitting;
import org.kreach.control.internal.solve.Runs;
import org.kreach.core.Policies;
import org.kreach.core.internal.linear.ColumnStats;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.core.internal.random.Streams;
import org.kreach.core.internal.text.Text;
import org.kreach.embedding.ResidualEstimator;

/**
 * Errors and coverage of rare failure probabilities over repetitions, from samples and on the
 * simulator.
 */
final class RareTable {
  private static final int SEEDS = 12;
  private static final int SAMPLES = 10_000;
  private static final int STEPS = 1_000_000;

  private RareTable() {}

  static void print() {
    Tables.head(
        "Plant",
        "Truth",
        "From samples: median factor",
        "Coverage",
        "Upper end over the truth",
        "On the system: error",
        "Coverage",
        "By distance alone: error",
        "Coverage");
    for (RarePlant plant : RarePlant.ALL) {
      double truth = plant.truth();
      Matrix runs = Matrix.generate("a run", SEEDS, 7, seed -> figures(plant, truth, seed));
      double[] means = ColumnStats.of(runs).mean();
      Tables.row(
          plant.name(),
          Text.number(truth, 2),
          Vectors.quantile(runs.column(0), 0.5),
          means[1],
          Vectors.quantile(runs.column(2), 0.5),
          Math.sqrt(means[3]),
          means[4],
          Math.sqrt(means[5]),
          means[6]);
    }
  }

  private static double[] figures(RarePlant plant, double truth, int seed) {
    Solution solution =
        Reachability.of(
                new ResidualEstimator().fit(plant.samples(SAMPLES, Streams.of(seed, "samples", 0))),
                plant.problem())
            .withSeed(seed)
            .evaluate(Policies.none(), Starts.at(plant.start()));
    FailureEstimate learnt = solution.failure();
    Intervals ofLearnt = learnt.intervals(0.95);
    SplittingEstimate split = solution.split(plant, Policies.none(), STEPS);
    Intervals ofSplit = split.intervals(0.95);
    Automaton automaton = Automaton.of(plant.problem());
    Populations plain =
        new Splitting(
                new Runs.Loop(plant, Policies.none(), automaton),
                Guide.byDistance(automaton, plant.spread()),
                null)
            .repeat(
                StartSet.at(Matrix.row(plant.start())),
                16,
                STEPS / 16 / plant.horizon(),
                seed,
                "by distance");
    double[] ofPlain = plain.interval(0.025);
    return new double[] {
      Math.exp(Math.abs(Math.log(learnt.probabilities()[0] / truth))),
      holds(ofLearnt.lower()[0], truth, ofLearnt.upper()[0]),
      ofLearnt.upper()[0] / truth,
      Math.pow(split.probabilities()[0] / truth - 1, 2),
      holds(ofSplit.lower()[0], truth, ofSplit.upper()[0]),
      Math.pow(plain.failure() / truth - 1, 2),
      holds(ofPlain[0], truth, ofPlain[1])
    };
  }

  private static double holds(double lower, double truth, double upper) {
    return lower <= truth && truth <= upper ? 1 : 0;
  }
}
