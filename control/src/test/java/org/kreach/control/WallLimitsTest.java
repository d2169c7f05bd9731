package org.kreach.control;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.kreach.core.Diagnostic;
import org.kreach.core.Policies;
import org.kreach.core.ReachProblem;
import org.kreach.core.Region;
import org.kreach.core.Regions;
import org.kreach.core.Transitions;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.embedding.Embedding;
import org.kreach.embedding.ResidualEstimator;

class WallLimitsTest {
  private static final int STEPS = 20;
  private static final Embedding SATURATED = seenBy(x -> Math.min(2, x));

  private static double step(double x, RandomGenerator random) {
    return 0.9 * x + 0.1 + 0.3 * random.nextGaussian();
  }

  private static Embedding seenBy(DoubleUnaryOperator sensor) {
    RandomGenerator random = new SplittableRandom(1);
    Matrix path = new Matrix(2001, 1);
    double x = 1;
    for (int k = 0; k < path.rows; k++) {
      x = step(x, random);
      path.set(k, 0, sensor.applyAsDouble(x));
    }
    return new ResidualEstimator()
        .withoutMemory()
        .fit(Transitions.of(path.slice(0, 2000), path.slice(1, 2001)));
  }

  private static Region between(double lower, double upper) {
    return Regions.cube(1, lower, upper);
  }

  private static Solution solve(Embedding embedding, ReachProblem problem) {
    return Reachability.of(embedding, problem)
        .evaluate(Policies.constant(), Starts.at(Matrix.column(new double[] {1})));
  }

  private static boolean warns(Embedding embedding, ReachProblem problem) {
    return solve(embedding, problem).diagnostics().stream()
        .map(Diagnostic::code)
        .anyMatch("limit-at-wall"::equals);
  }

  private static boolean warns(Embedding embedding, double limit) {
    return warns(embedding, ReachProblem.safety(STEPS, between(-9, limit)));
  }

  @Test
  void aLimitAtOrBeyondASensorsRangeIsNamed() {
    assertThat(warns(SATURATED, 2)).isTrue();
    assertThat(warns(SATURATED, 2.3)).isTrue();
    assertThat(warns(seenBy(x -> Math.min(2, Math.rint(10 * x) / 10)), 2.3)).isTrue();
    assertThat(warns(SATURATED, ReachProblem.firstHitting(STEPS, between(-9, 99), between(2.2, 3))))
        .isTrue();
  }

  @Test
  void limitsWithinTheRangeOpenSidesAndRoundedTailsAreQuiet() {
    assertThat(warns(SATURATED, 1.7)).isFalse();
    assertThat(warns(SATURATED, Double.POSITIVE_INFINITY)).isFalse();
    assertThat(warns(seenBy(x -> Math.rint(5 * x) / 5), 4)).isFalse();
  }

  @Test
  void theIntervalCoversWhatTheSensorHides() {
    RandomGenerator random = new SplittableRandom(2);
    double truth =
        IntStream.range(0, 10_000)
            .map(
                run -> {
                  double[] x = {1};
                  return IntStream.range(0, STEPS).allMatch(k -> (x[0] = step(x[0], random)) <= 2.3)
                      ? 1
                      : 0;
                })
            .average()
            .orElseThrow();
    Solution beyond = solve(SATURATED, ReachProblem.safety(STEPS, between(-9, 2.3)));
    Intervals intervals = beyond.intervals(0.95);
    assertThat(beyond.probabilities()[0]).isGreaterThan(truth + 0.1);
    assertThat(intervals.lower()[0]).isBetween(0.4, truth);
    assertThat(intervals.upper()[0]).isGreaterThan(0.99);
  }
}
