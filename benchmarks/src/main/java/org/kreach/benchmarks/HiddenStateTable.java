package org.kreach.benchmarks;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.kreach.control.ForecastCheck;
import org.kreach.control.Intervals;
import org.kreach.control.Reachability;
import org.kreach.control.Solution;
import org.kreach.control.Starts;
import org.kreach.core.Policies;
import org.kreach.core.ReachProblem;
import org.kreach.core.Regions;
import org.kreach.core.Transitions;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.core.internal.random.Streams;
import org.kreach.embedding.Estimator;
import org.kreach.embedding.ResidualEstimator;

/** Errors on logs that hide part of the state, with the memory and without it. */
final class HiddenStateTable {
  private static final int SEEDS = 3;
  private static final int STEPS = 15;
  private static final double SAFE = 0.6;
  private static final double HELD = 0.2;
  private static final double[] STARTS = {-0.5, -0.25, 0, 0.25, 0.5};

  /**
   * Changes the hidden state in place, and returns the reading. Entry 4 is drawn once per episode.
   */
  private interface Step {
    double read(double[] h, double u, RandomGenerator r);
  }

  private record Rig(String name, Step step) {
    /** Runs under the inputs of a recording until it has settled, and then logs. */
    Matrix record(double[] hidden, int length, RandomGenerator random) {
      hidden[4] = random.nextGaussian();
      Matrix rows = new Matrix(length, 2);
      double input = 0;
      for (int k = -40; k < length; k++) {
        double reading = step.read(hidden, input, random);
        input = random.nextDouble() < 0.7 ? input : random.nextDouble(-1, 1);
        rows.put(Math.max(0, k), Matrix.row(new double[] {reading, input}));
      }
      return rows;
    }
  }

  private static final List<Rig> RIGS =
      List.of(
          new Rig(
              "Nothing hidden", (h, u, r) -> h[0] = 0.9 * h[0] + 0.1 * u + 0.09 * r.nextGaussian()),
          new Rig(
              "Sensor noise",
              (h, u, r) ->
                  (h[0] = 0.93 * h[0] + 0.1 * u + 0.03 * r.nextGaussian())
                      + 0.15 * r.nextGaussian()),
          new Rig(
              "Unmeasured rate",
              (h, u, r) ->
                  h[0] +=
                      0.25 * (h[1] = 0.9 * h[1] - 0.3 * h[0] + 0.08 * u + 0.06 * r.nextGaussian())),
          new Rig(
              "Input two steps late",
              (h, u, r) -> {
                h[0] = 0.85 * h[0] + 0.3 * h[2] + 0.07 * r.nextGaussian();
                h[2] = h[1];
                h[1] = u;
                return h[0];
              }),
          new Rig(
              "Lasting gusts",
              (h, u, r) ->
                  h[0] = 0.75 * h[0] + 0.15 * u + (h[1] = 0.9 * h[1] + 0.04 * r.nextGaussian())),
          new Rig(
              "A bias per episode",
              (h, u, r) -> h[0] = 0.8 * h[0] + 0.15 * u + 0.07 * h[4] + 0.05 * r.nextGaussian()),
          new Rig(
              "Coarse sensor",
              (h, u, r) ->
                  Math.rint(4 * (h[0] = 0.94 * h[0] + 0.1 * u + 0.05 * r.nextGaussian())) / 4));

  private HiddenStateTable() {}

  static void print() {
    Tables.head(
        "Log",
        "Largest error",
        "Coverage",
        "Mean width",
        "Refuted",
        "Without memory: largest error",
        "Refuted");
    for (Rig rig : RIGS) {
      double[] truth = truth(rig);
      Matrix runs = Matrix.generate("a run", SEEDS, 6, seed -> figures(log(rig, seed), truth));
      Tables.row(
          rig.name,
          Vectors.quantile(runs.column(0), 0.5),
          Vectors.mean(runs.column(1)),
          Vectors.mean(runs.column(2)),
          (int) Vectors.sum(runs.column(3)),
          Vectors.quantile(runs.column(4), 0.5),
          (int) Vectors.sum(runs.column(5)));
    }
  }

  private static double[] figures(Transitions log, double[] truth) {
    Function<Estimator, Solution> solve =
        estimator ->
            Reachability.of(
                    estimator.fit(log), ReachProblem.safety(STEPS, Regions.cube(1, -SAFE, SAFE)))
                .evaluate(Policies.constant(HELD), Starts.at(Matrix.column(STARTS)));
    ToDoubleFunction<Solution> error =
        solution ->
            Vectors.max(
                Vectors.of(truth.length, i -> Math.abs(solution.probabilities()[i] - truth[i])));
    ToDoubleFunction<Solution> refuted =
        solution -> solution.forecastCheck().flatMap(ForecastCheck::refutation).isPresent() ? 1 : 0;
    Solution with = solve.apply(new ResidualEstimator());
    Solution without = solve.apply(new ResidualEstimator().withoutMemory());
    Intervals intervals = with.intervals(0.95);
    return new double[] {
      error.applyAsDouble(with),
      Vectors.mean(
          Vectors.of(
              truth.length,
              i -> intervals.lower()[i] <= truth[i] && truth[i] <= intervals.upper()[i] ? 1 : 0)),
      Vectors.mean(intervals.upper()) - Vectors.mean(intervals.lower()),
      refuted.applyAsDouble(with),
      error.applyAsDouble(without),
      refuted.applyAsDouble(without)
    };
  }

  private static Transitions log(Rig rig, int seed) {
    RandomGenerator random = Streams.of(seed, "log", 0);
    Matrix rows =
        Matrix.stack(
            Stream.generate(() -> rig.record(new double[5], 51, random)).limit(80).toList());
    int[] from = Vectors.where(rows.rows, row -> row % 51 < 50);
    Matrix readings = rows.columns(new int[] {0});
    return Transitions.of(
            readings.select(from),
            rows.columns(new int[] {1}).select(from),
            readings.select(Arrays.stream(from).map(row -> row + 1).toArray()))
        .withEpisodeStarts(Vectors.where(from.length, row -> row % 50 == 0));
  }

  /** The success rate over the moments at which the rig shows each start, to within 0.01. */
  private static double[] truth(Rig rig) {
    RandomGenerator random = Streams.of(0, "truth", 0);
    double[] moments = new double[STARTS.length];
    double[] successes = new double[STARTS.length];
    for (int run = 0; run < 2_000_000; run++) {
      double[] hidden = new double[5];
      double reading = rig.record(hidden, 1, random).get(0, 0);
      for (int start : Vectors.where(STARTS.length, i -> Math.abs(STARTS[i] - reading) <= 0.01)) {
        moments[start]++;
        successes[start] +=
            IntStream.range(0, STEPS)
                    .allMatch(step -> Math.abs(rig.step.read(hidden, HELD, random)) <= SAFE)
                ? 1
                : 0;
      }
    }
    return Vectors.of(STARTS.length, i -> successes[i] / moments[i]);
  }
}
