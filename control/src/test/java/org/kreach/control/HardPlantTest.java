package org.kreach.control;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.kreach.core.Diagnostic;
import org.kreach.core.Policies;
import org.kreach.core.ReachProblem;
import org.kreach.core.Regions;
import org.kreach.core.StochasticSystem;
import org.kreach.core.Transitions;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.embedding.Regressors;
import org.kreach.embedding.ResidualEstimator;

class HardPlantTest {
  private static final ReachProblem PROBLEM =
      ReachProblem.safety(12, Regions.box(Cases.at(-0.9, -9, -9, -9), Cases.at(0.9, 9, 9, 9)));

  /** Two masses on springs, which collide. */
  private static final StochasticSystem COLLIDING =
      new StochasticSystem() {
        @Override
        public int stateDimension() {
          return 4;
        }

        @Override
        public int inputDimension() {
          return 0;
        }

        @Override
        public double[] step(double[] x, double[] input, RandomGenerator random) {
          double[] y = x.clone();
          for (int part = 0; part < 8; part++) {
            double push = 60 * Math.max(0, y[0] - y[1] - 0.2);
            y[2] -= 0.04 * (y[0] + push);
            y[3] -= 0.04 * (3 * y[1] - push);
            y[0] += 0.04 * y[2];
            y[1] += 0.04 * y[3];
          }
          return Vectors.of(4, j -> y[j] + (j < 2 ? 0.004 : 0.04) * random.nextGaussian());
        }
      };

  private static Matrix starts(int count, int dimension, RandomGenerator random) {
    return Matrix.fill(count, dimension, (i, j) -> random.nextDouble(-0.6, 0.6));
  }

  /** Runs that were logged side by side, so that no row follows the one before. */
  private static Transitions interleaved(Matrix first, int steps, UnaryOperator<Matrix> step) {
    List<Matrix> states = Stream.iterate(first, step).limit(steps + 1).toList();
    return Transitions.of(
        Matrix.stack(states.subList(0, steps)), Matrix.stack(states.subList(1, steps + 1)));
  }

  @Test
  void rivalModelsAreNamedAndTheIntervalsHoldTheTruth() {
    RandomGenerator random = new SplittableRandom(1);
    Transitions log =
        interleaved(
            starts(120, 4, random),
            12,
            x -> Matrix.of(COLLIDING.step(x, new Matrix(x.rows, 0), random)));
    Matrix tried = starts(200, 4, random);
    double[] all =
        Validation.run(COLLIDING, PROBLEM, Policies.none(), Starts.at(tried), 1000, 1)
            .frequencies();
    int[] open =
        Arrays.copyOf(Vectors.order(Vectors.of(all.length, i -> Math.abs(all[i] - 0.5))), 16);
    double[] truth = Vectors.select(all, open);

    Solution solution =
        Reachability.of(new ResidualEstimator().fit(log), PROBLEM)
            .evaluate(Policies.none(), Starts.at(tried.select(open)));

    ToDoubleFunction<Solution> error =
        found -> Vectors.mean(Vectors.of(16, i -> Math.abs(found.probabilities()[i] - truth[i])));
    Solution polynomial =
        Reachability.of(
                new ResidualEstimator().withRegressors(Regressors.polynomial()).fit(log), PROBLEM)
            .withTolerance(0.01)
            .evaluate(Policies.none(), Starts.at(tried.select(open)));
    assertThat(error.applyAsDouble(solution)).isLessThan(error.applyAsDouble(polynomial));
    assertThat(solution.diagnostics())
        .extracting(Diagnostic::code)
        .contains("models-disagree")
        .doesNotContain("few-rollouts");
    Intervals intervals = solution.intervals(0.95);
    assertThat(
            Vectors.where(
                16, i -> intervals.lower()[i] <= truth[i] && truth[i] <= intervals.upper()[i]))
        .hasSizeGreaterThanOrEqualTo(14);
  }

  private static Reachability slowAndWide(RandomGenerator random) {
    Transitions log =
        interleaved(
            starts(150, 12, random),
            20,
            x ->
                Matrix.fill(
                    x.rows, 12, (i, j) -> 0.97 * x.get(i, j) + 0.03 * random.nextGaussian()));
    return Reachability.of(
        new ResidualEstimator().fit(log), ReachProblem.safety(10, Regions.cube(12, -0.6, 0.6)));
  }

  @Test
  void inManyDimensionsStartsLikeTheLogsAreSupportedAndCornersAreNot() {
    RandomGenerator random = new SplittableRandom(2);
    Reachability reachability = slowAndWide(random);
    Support like =
        reachability.evaluate(Policies.none(), Starts.at(starts(20, 12, random))).support();
    assertThat(Vectors.where(20, like::isSupported)).hasSizeGreaterThanOrEqualTo(18);
    Support corner =
        reachability.evaluate(Policies.none(), Starts.at(Vectors.filled(12, 0.59))).support();
    assertThat(corner.isSupported(0)).isFalse();
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.02, 0.001})
  void rolloutsStopAtTheTolerance(double tolerance) {
    Solution solution =
        slowAndWide(new SplittableRandom(2))
            .withTolerance(tolerance)
            .evaluate(Policies.none(), Starts.at(Vectors.of(12, j -> j < 4 ? 0.59 : 0)));
    assertThat(solution.numericalError().orElseThrow()).isBetween(tolerance / 2, tolerance);
  }

  @Test
  void aToleranceOutOfRangeIsRefused() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> slowAndWide(new SplittableRandom(2)).withTolerance(0))
        .withMessageContaining("between 0.0001 and 0.1");
  }
}
