package org.kreach.embedding;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.kreach.embedding.Fixtures.at;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.kreach.core.History;
import org.kreach.core.Transitions;
import org.kreach.core.internal.carry.Carry;
import org.kreach.core.internal.carry.CarryingSystem;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.core.internal.logs.Episodes;
import org.kreach.embedding.internal.spi.TransitionKernel;

class MemoryTest {
  private static final ResidualEstimator DEFAULT = new ResidualEstimator();

  private static double[] noisySensor(double[] h, double u, RandomGenerator random) {
    h[0] = 0.95 * h[0] + 0.08 * u + 0.03 * random.nextGaussian();
    return at(h[0] + 0.12 * random.nextGaussian());
  }

  /** The root-mean-square error of the mean of draws, on a fresh log and each from its own past. */
  private static double forecastError(
      ResidualEmbedding embedding, Transitions fresh, int coordinate) {
    CarryingSystem system = CarryingSystem.of(embedding);
    RandomGenerator random = new SplittableRandom(1);
    int[] ages = Episodes.ages(fresh);
    return Math.sqrt(
        Arrays.stream(Vectors.where(ages.length, row -> ages[row] >= 30))
            .mapToDouble(
                row -> {
                  History past = Episodes.before(fresh, row, ages[row]);
                  Matrix draws =
                      system.draw(
                          Matrix.repeat(past.present(), 200),
                          system.recall(past, 200, random),
                          Matrix.repeat(fresh.inputs().point(row), 200),
                          random);
                  return Math.pow(
                      Vectors.mean(draws.column(coordinate)) - fresh.next().get(row, coordinate),
                      2);
                })
            .average()
            .orElseThrow());
  }

  @Test
  void aNoisySensorIsForecastAsWellAsByAKalmanFilter() {
    double prior = 1;
    for (int k = 0; k < 200; k++) {
      prior = 0.95 * 0.95 * prior * 0.0144 / (prior + 0.0144) + 0.0009;
    }
    ResidualEmbedding embedding = DEFAULT.fit(Rigs.record(40, 100, 1, MemoryTest::noisySensor));
    assertThat(embedding.report().summary()).contains("the reading has sensor noise");
    assertThat(embedding.diagnostics()).isEmpty();
    assertThat(forecastError(embedding, Rigs.record(1, 4000, 2, MemoryTest::noisySensor), 0))
        .isCloseTo(Math.sqrt(prior + 0.0144), within(0.004));
  }

  @ParameterizedTest
  @ValueSource(ints = {3, 25})
  void aDeadTimeIsFoundAndNamed(int delay) {
    Rigs.Rig late =
        (h, u, random) -> {
          h[0] = 0.85 * h[0] + 0.25 * h[delay] + 0.06 * random.nextGaussian();
          System.arraycopy(h, 1, h, 2, delay - 1);
          h[1] = u;
          return at(h[0]);
        };
    ResidualEmbedding embedding = DEFAULT.fit(Rigs.record(1, 3000, 1, late));
    assertThat(embedding.report().summary()).contains("the input acts " + delay + " steps late");
    assertThat(forecastError(embedding, Rigs.record(1, 1000, 2, late), 0))
        .isCloseTo(0.06, within(0.004));
  }

  @Test
  void aHiddenRateIsLearntUnderACurveFromShortEpisodes() {
    Rigs.Rig swing =
        (h, u, random) -> {
          h[1] =
              0.9 * h[1]
                  - 0.2 * Math.sin(2 * h[0])
                  - 0.1 * h[0]
                  + 0.2 * u
                  + 0.02 * random.nextGaussian();
          h[0] += 0.5 * h[1];
          return at(h[0]);
        };
    // The median, since the fresh log swings beyond the samples of some fits.
    double[] errors =
        IntStream.of(1, 3, 4)
            .mapToDouble(
                seed ->
                    forecastError(
                        DEFAULT.fit(Rigs.record(400, 5, seed, swing)),
                        Rigs.record(1, 600, 2, swing),
                        0))
            .toArray();
    assertThat(Vectors.quantile(errors, 0.5)).isCloseTo(0.01, within(0.0015));
  }

  @Test
  void aFullyMeasuredLogGetsNoMemory() {
    Transitions log =
        Rigs.record(
            30,
            100,
            1,
            (h, u, random) -> {
              double angle = h[0];
              h[0] += 0.3 * h[1] + 0.02 * random.nextGaussian();
              h[1] +=
                  -0.3 * Math.sin(2 * angle) - 0.3 * h[1] + 0.2 * u + 0.02 * random.nextGaussian();
              return at(h[0], h[1]);
            });
    assertThat(TransitionKernel.of(DEFAULT.fit(log)).hiddenState()).isEmpty();
  }

  @Test
  void updatingAMemoryAgreesWithComputingItFromTheHistory() {
    Transitions log = Rigs.record(10, 200, 1, MemoryTest::noisySensor);
    Carry memory = CarryingSystem.of(DEFAULT.fit(log)).carry();
    Matrix states = Matrix.of(log.states());
    Matrix carried = memory.start(0, states.slice(0, 1));
    for (int k = 0; k < 12; k++) {
      carried =
          memory.update(
              k,
              carried,
              states.slice(k, k + 1),
              Matrix.of(log.inputs()).slice(k, k + 1),
              states.slice(k + 1, k + 2));
    }
    assertThat(carried.data)
        .isNotEmpty()
        .containsExactly(memory.after(12, Episodes.before(log, 12, 12)).data, within(1e-12));
  }

  @Test
  void aKernelMadeForTheReadingAndInputStillServes() {
    Kernel own =
        (a, b) -> {
          assertThat(a).hasSize(2);
          return Math.exp(-Math.pow(a[0] - b[0], 2) - Math.pow(a[1] - b[1], 2));
        };
    Transitions log = Rigs.record(6, 100, 1, MemoryTest::noisySensor);
    for (Kernel kernel : List.of(own, Kernels.gaussian(1, 2))) {
      assertThat(DEFAULT.withKernel(kernel).withRegularization(1e-2).fit(log).report().summary())
          .contains("kernel", "memory");
    }
  }

  @Test
  void aCoarseSensorIsDrawnOnItsLevels() {
    ResidualEmbedding embedding =
        DEFAULT.fit(
            Rigs.record(
                30,
                100,
                1,
                (h, u, random) -> {
                  h[0] = 0.95 * h[0] + 0.08 * u + 0.04 * random.nextGaussian();
                  return at(Math.rint(h[0] * 4) / 4);
                }));
    assertThat(embedding.report().summary()).contains("rounded to steps of 0.25");
    assertThat(
            Vectors.distinct(
                Matrix.of(
                        embedding.step(
                            new Matrix(2000, 1), new Matrix(2000, 1), new SplittableRandom(1)))
                    .data))
        .usingComparatorWithPrecision(0.0)
        .contains(-0.25, 0.25)
        .hasSizeLessThan(5);
  }
}
