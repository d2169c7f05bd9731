package org.kreach.control.internal.outlook;

import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;
import org.kreach.control.internal.question.Checks;
import org.kreach.control.internal.question.Question;
import org.kreach.control.internal.solve.PolicyEvaluator;
import org.kreach.control.internal.solve.Precision;
import org.kreach.control.internal.solve.Runs;
import org.kreach.core.Policy;
import org.kreach.core.StochasticSystem;
import org.kreach.core.internal.carry.CarryingPolicy;
import org.kreach.core.internal.carry.CarryingSystem;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.core.internal.logs.Episodes;
import org.kreach.core.internal.parallel.Parallel;
import org.kreach.core.internal.periods.Periods;
import org.kreach.core.internal.random.Streams;

/**
 * Quantiles of each coordinate at each step, over runs on the embedding that go on when they are
 * settled.
 */
public final class Bands {
  private Bands() {}

  /** For each start, a row for each step and, within it, for each level. */
  public static List<Matrix> of(Question question, Policy policy, double[] levels) {
    Checks.sampled(question.isGenerative(), "a forecast");
    Checks.forecast(
        question.starts().count(),
        question.problem().horizon(),
        question.starts().points().cols,
        levels);
    int count = question.starts().count();
    int runs =
        (int)
            Vectors.clamp(
                2e9 / PolicyEvaluator.of(question, Precision.FINE).runCost(policy) / count,
                256,
                Math.max(256, Math.min(16_384, (1 << 22) / question.starts().points().cols)));
    return Parallel.map(
        count, start -> from(question, CarryingPolicy.of(policy), start, runs, levels));
  }

  private static Matrix from(
      Question question, CarryingPolicy policy, int start, int count, double[] levels) {
    RandomGenerator random = Streams.of(question.seed(), "forecasting", start);
    CarryingSystem plant = CarryingSystem.of((StochasticSystem) question.embedding());
    Periods periods = Episodes.periods(question.embedding().samples());
    Runs runs =
        Runs.begin(
            plant,
            policy.carry(),
            question.starts().some(new int[] {start}),
            new int[count],
            0,
            random);
    // An angle is followed through its seam, so that its quantiles stay in order.
    Matrix paths = runs.readings();
    int horizon = question.problem().horizon();
    Matrix bands = Matrix.fill((horizon + 1) * levels.length, paths.cols, (i, j) -> Double.NaN);
    for (int step = 0; paths.rows > 0; step++) {
      for (int j = 0; j < paths.cols; j++) {
        double[] sorted = paths.column(j);
        Arrays.sort(sorted);
        for (int k = 0; k < levels.length; k++) {
          bands.set(step * levels.length + k, j, sorted[(int) (levels[k] * sorted.length)]);
        }
      }
      if (step == horizon) {
        break;
      }
      Matrix now = runs.readings();
      Matrix inputs = policy.inputs(step, now, runs.ofPolicy());
      Matrix next = plant.draw(now, runs.ofSystem(), inputs, random);
      int[] finite = Vectors.where(next.rows, next::isFinite);
      runs =
          new Runs(
                  next,
                  plant.carry().update(step, runs.ofSystem(), now, inputs, next),
                  policy.carry().update(step, runs.ofPolicy(), now, inputs, next))
              .keep(finite);
      paths = periods.unwrap(next, paths).keep(finite);
    }
    return bands;
  }
}
