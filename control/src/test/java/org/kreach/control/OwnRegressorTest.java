package org.kreach.control;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.kreach.control.Cases.at;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.kreach.core.Points;
import org.kreach.core.ReachProblem;
import org.kreach.core.Regions;
import org.kreach.core.Transitions;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.embedding.Kernels;
import org.kreach.embedding.Regressor;
import org.kreach.embedding.Regressors;
import org.kreach.embedding.ResidualEstimator;

class OwnRegressorTest {
  /** Least squares on the columns and a sine of the first. */
  private record Sine(String name) implements Regressor {
    private static Matrix features(Points x) {
      return Matrix.of(x).beside(Matrix.fill(x.count(), 1, (i, j) -> Math.sin(3 * x.get(i, 0))));
    }

    @Override
    public double[] fit(Points x, double[] y, double[] weights) {
      return Regressors.affine().fit(features(x), y, weights);
    }

    @Override
    public Function<Points, double[]> predictor(double[] parameters) {
      return Regressors.affine().predictor(parameters).compose(Sine::features);
    }
  }

  private static final ResidualEstimator ESTIMATOR =
      new ResidualEstimator().withRegressors(new Sine("sine"));
  private static final ReachProblem STAY = ReachProblem.safety(4, Regions.cube(1, -0.4, 0.4));

  /** One long run of y = 0.6 x + 0.3 sin 3x + 0.3 u + w, where w keeps this share of itself. */
  private static Transitions log(double persistence) {
    RandomGenerator random = new SplittableRandom(1);
    double[] inputs = random.doubles(1500, -1, 1).toArray();
    double[] path = new double[inputs.length + 1];
    double gust = 0;
    for (int k = 0; k < inputs.length; k++) {
      gust = persistence * gust + 0.1 * random.nextGaussian();
      path[k + 1] = 0.6 * path[k] + 0.3 * Math.sin(3 * path[k]) + 0.3 * inputs[k] + gust;
    }
    Matrix all = Matrix.column(path);
    return Transitions.of(
        all.slice(0, inputs.length), Matrix.column(inputs), all.slice(1, all.rows));
  }

  @Test
  void theIntervalHoldsTheTruth() {
    double mean = 0.12 + 0.3 * Math.sin(0.6);
    double truth = Cases.normalCdf((0.4 - mean) / 0.1) - Cases.normalCdf((-0.4 - mean) / 0.1);
    Intervals intervals =
        Reachability.of(ESTIMATOR.fit(log(0)), ReachProblem.safety(1, Regions.cube(1, -0.4, 0.4)))
            .evaluate(Cases.COAST, Starts.at(0.2))
            .intervals(0.95);
    assertThat(truth).isBetween(intervals.lower()[0], intervals.upper()[0]);
    assertThat(intervals.upper()[0] - intervals.lower()[0]).isBetween(0.01, 0.1);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 0.7})
  void aSavedPolicyAsksForItAndActsAndExplainsAsBefore(double persistence) throws IOException {
    MaximalPolicy policy =
        Reachability.of(ESTIMATOR.fit(log(persistence)), STAY)
            .maximize(Cases.grid(1, 1, 9), Starts.at(0))
            .maximalPolicy()
            .orElseThrow();
    assertThat(policy.hasMemory()).isEqualTo(persistence > 0);
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    policy.write(bytes);
    assertThatThrownBy(() -> MaximalPolicy.read(new ByteArrayInputStream(bytes.toByteArray())))
        .hasMessageContaining("regressor sine");
    Controller saved =
        MaximalPolicy.read(
                new ByteArrayInputStream(bytes.toByteArray()),
                (name, size) -> Kernels.linear(),
                Sine::new)
            .controller();
    Controller original = policy.controller();
    double[] readings = {0.35, -0.1, -0.35};
    for (int step = 0; step < readings.length; step++) {
      double[] input = saved.input(step, at(readings[step]));
      assertThat(input).containsExactly(original.input(step, at(readings[step])));
      assertThat(input[0] * readings[step]).as("it steers toward the middle").isNegative();
      assertThat(saved.explain()).usingRecursiveComparison().isEqualTo(original.explain());
    }
  }
}
