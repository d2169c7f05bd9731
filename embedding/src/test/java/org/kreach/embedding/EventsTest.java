package org.kreach.embedding;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.kreach.embedding.Fixtures.at;
import static org.kreach.embedding.Fixtures.draw;
import static org.kreach.embedding.Fixtures.expectation;

import java.util.List;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import org.junit.jupiter.api.Test;
import org.kreach.core.Diagnostic;
import org.kreach.core.Transitions;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.embedding.internal.spi.TransitionKernel;

class EventsTest {
  private static final ResidualEstimator DEFAULT = new ResidualEstimator();

  @Test
  void aModeKeepsToItsLevelsAndTakesTheOthersAlong() {
    RandomGenerator random = new SplittableRandom(1);
    Matrix states = Matrix.fill(4000, 2, (i, j) -> j == 0 ? random.nextDouble(-1, 1) : i % 2);
    Matrix next =
        Matrix.generate(
            "a state",
            4000,
            2,
            i -> {
              double on =
                  random.nextDouble()
                          < (states.get(i, 1) == 1
                              ? 0.9
                              : 1 / (1 + Math.exp(2 - 3 * states.get(i, 0))))
                      ? 1
                      : 0;
              return at(5 * on + 0.1 * random.nextGaussian(), on);
            });
    ResidualEmbedding embedding = DEFAULT.fit(Transitions.of(states, next));
    assertThat(expectation(embedding, y -> y[1], 0.5, 0))
        .isCloseTo(1 / (1 + Math.exp(0.5)), within(0.04));
    assertThat(expectation(embedding, y -> y[1], 0.5, 1)).isCloseTo(0.9, within(0.02));
    Matrix draws =
        Matrix.of(embedding.step(Matrix.repeat(at(0.5, 0), 1000), new Matrix(1000, 0), random));
    assertThat(Vectors.distinct(draws.column(1))).containsExactly(0, 1);
    assertThat(Vectors.max(Vectors.of(1000, i -> Math.abs(draws.get(i, 0) - 5 * draws.get(i, 1)))))
        .isLessThan(0.6);
  }

  @Test
  void aFailedStepIsWorthNothingToEitherEstimator() {
    RandomGenerator random = new SplittableRandom(1);
    Matrix states = Matrix.fill(3000, 1, (i, j) -> random.nextDouble(-1, 1));
    Matrix next =
        Matrix.fill(
            3000,
            1,
            (i, j) ->
                random.nextDouble() < 1 / (1 + Math.exp(3 - 5 * Math.pow(states.get(i, 0), 2)))
                    ? Double.NaN
                    : 0.1 * random.nextGaussian());
    Transitions samples = Transitions.withFailures(states, new Matrix(3000, 0), next);
    for (Estimator estimator :
        List.of(
            DEFAULT,
            new DirectEstimator().withKernel(Kernels.gaussian(0.1)).withRegularization(1e-3))) {
      Embedding embedding = estimator.fit(samples);
      assertThat(expectation(embedding, y -> 1, 0)).isCloseTo(1 / (1 + Math.exp(-3)), within(0.03));
      assertThat(expectation(embedding, y -> 1, -0.8))
          .isCloseTo(1 / (1 + Math.exp(0.2)), within(0.07));
    }
  }

  @Test
  void divergedSamplesAreFailuresAndSpoilNothingElse() {
    ResidualEmbedding embedding =
        DEFAULT.fit(
            draw(
                2000,
                1,
                1,
                (x, random) ->
                    at((0.5 * x[0] + 0.1 * random.nextGaussian()) * (x[0] < -0.8 ? 1e30 : 1))));
    assertThat(embedding.diagnostics()).extracting(Diagnostic::code).containsExactly("diverged");
    assertThat(expectation(embedding, y -> 1, -0.9)).isLessThan(0.01);
    assertThat(expectation(embedding, y -> y[0], 0.6)).isCloseTo(0.3, within(0.01));
  }

  @Test
  void aLateStepInAQuietLogIsNoDivergence() {
    RandomGenerator random = new SplittableRandom(1);
    double[] series = Vectors.of(1000, k -> (k < 900 ? 0 : 1) + 1e-3 * random.nextGaussian());
    assertThat(DEFAULT.withoutMemory().fit(Rigs.of(series)).diagnostics())
        .extracting(Diagnostic::code)
        .doesNotContain("diverged");
  }

  @Test
  void anAngleThatGoesRoundWrapsAtItsSeam() {
    RandomGenerator random = new SplittableRandom(1);
    double[] series = new double[2000];
    for (int k = 1; k < series.length; k++) {
      series[k] = (series[k - 1] + 20 + 3 * random.nextGaussian()) % 360;
    }
    ResidualEmbedding embedding = DEFAULT.fit(Rigs.of(series).withPeriods(360));
    assertThat(expectation(embedding, y -> y[0], 355)).isCloseTo(15, within(0.5));
    assertThat(expectation(embedding, y -> y[0], -5)).isCloseTo(15, within(0.5));
  }

  /** An angle that a switch turns, in a system that fails one step in ten. */
  @Test
  void theLayersKeepTheFormThatAConvolutionNeeds() {
    RandomGenerator random = new SplittableRandom(1);
    Matrix states =
        Matrix.fill(4000, 2, (i, j) -> j == 0 ? random.nextDouble(360) : random.nextInt(2));
    Matrix next =
        Matrix.generate(
            "a state",
            4000,
            2,
            i -> {
              double on = random.nextDouble() < 0.3 ? 1 : 0;
              return random.nextDouble() < 0.1
                  ? at(Double.NaN, Double.NaN)
                  : at(states.get(i, 0) + 10 + 20 * on + random.nextGaussian(), on);
            });
    TransitionKernel kernel =
        TransitionKernel.of(
            DEFAULT.fit(
                Transitions.withFailures(states, new Matrix(4000, 0), next).withPeriods(360, 0)));
    assertThat(kernel.modes().get(1)).containsExactly(0, 1);
    double[] past =
        kernel
            .shift(4096)
            .orElseThrow()
            .expect(y -> y[0] < 20 ? 1 : 0)
            .at(Matrix.row(at(340, 0)), new Matrix(1, 0));
    assertThat(past[0]).isCloseTo(0.9 * 0.3, within(0.025));
  }
}
