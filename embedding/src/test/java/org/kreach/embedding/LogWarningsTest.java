package org.kreach.embedding;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleBinaryOperator;
import java.util.function.IntToDoubleFunction;
import java.util.random.RandomGenerator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.kreach.core.Diagnostic;
import org.kreach.core.Transitions;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;

/** Each warning on a log that has its fault, and on sound logs that look like it. */
class LogWarningsTest {
  private static final int ROWS = 2000;

  private static List<String> faults(Transitions log) {
    return LogCheck.examine(log, List.of("x"), log.inputDimension() == 0 ? List.of() : List.of("u"))
        .stream()
        .map(Diagnostic::code)
        .toList();
  }

  private static List<Diagnostic> fitted(Transitions log, String code) {
    return new ResidualEstimator()
        .fit(log).diagnostics().stream().filter(found -> found.code().equals(code)).toList();
  }

  /** From 0, by a law of the step and the last value, plus Gaussian noise. */
  private static double[] path(long seed, double noise, DoubleBinaryOperator law) {
    RandomGenerator random = new SplittableRandom(seed);
    double[] path = new double[ROWS + 1];
    for (int k = 0; k < ROWS; k++) {
      path[k + 1] = law.applyAsDouble(k, path[k]) + noise * random.nextGaussian();
    }
    return path;
  }

  private static Transitions log(double[] path, IntToDoubleFunction input) {
    Transitions bare = Rigs.of(path);
    return Transitions.of(bare.states(), Matrix.column(Vectors.of(ROWS, input)), bare.next());
  }

  private static Transitions driven(long seed, IntToDoubleFunction input) {
    return log(path(seed, 0.05, (k, x) -> 0.8 * x + input.applyAsDouble((int) k)), input);
  }

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3})
  void calmsDeadBandsAndHeldValuesAreNotFrozen(long seed) {
    double[] wind = path(seed, 0.17, (k, x) -> 0.985 * x);
    double[] power = Vectors.of(ROWS, k -> Math.max(0.1, 1 + wind[k]));
    power[Vectors.where(ROWS, k -> power[k] == 0.1)[0]] = 0.098;
    assertThat(faults(Rigs.of(power))).isEmpty();
    assertThat(faults(Rigs.of(Vectors.of(ROWS, k -> Math.abs(wind[k]) < 0.6 ? 5 : 5 + wind[k]))))
        .doesNotContain("frozen-values");
    RandomGenerator random = new SplittableRandom(seed);
    double[] held = wind.clone();
    for (int k = 1; k < held.length; k++) {
      held[k] = random.nextDouble() < 0.9 ? held[k - 1] : held[k];
    }
    assertThat(faults(Rigs.of(held))).doesNotContain("frozen-values");
  }

  @Test
  void theRemedyForAFrozenLinkDropsNoValues() {
    double[] x = Rigs.wandering(ROWS, 1);
    Transitions log = Rigs.of(Vectors.of(ROWS, k -> x[k >= 700 && k < 720 ? 700 : k]));
    assertThat(LogCheck.examine(log, List.of("x"), List.of()))
        .singleElement()
        .satisfies(found -> assertThat(found.remedy()).contains("failed").doesNotContain("missing"))
        .satisfies(found -> assertThat(found.row()).hasValue(700));
  }

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3})
  void joinedRunsAreNamedUnlessAnInputExplainsTheJumps(long seed) {
    RandomGenerator random = new SplittableRandom(seed);
    double[] timed = path(seed, 0.05, (k, x) -> k % 100 == 99 ? random.nextDouble(-4, 4) : x);
    assertThat(faults(Rigs.of(timed))).containsExactly("unmarked-resets");
    double[] uneven =
        path(seed, 0.05, (k, x) -> x > 1.5 && random.nextDouble() < 0.02 ? 0 : x + 0.03);
    assertThat(faults(Rigs.of(uneven))).containsExactly("unmarked-resets");
    assertThat(faults(driven(seed, k -> k % 100 == 99 ? 1 : 0))).isEmpty();
    IntToDoubleFunction dose = k -> k % 50 == 7 ? 1 : 0;
    double[] dosed = path(seed, 0.05, (k, x) -> 0.6 * x + 6 * dose.applyAsDouble((int) k));
    assertThat(faults(log(dosed, dose))).isEmpty();
    double[] shocks = path(seed, 0.05, (k, x) -> 0.9 * x + 0.01 / random.nextGaussian());
    assertThat(faults(Rigs.of(shocks))).doesNotContain("unmarked-resets");
  }

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3})
  void anAngleAveragedAcrossItsSeamHasGrossErrors(long seed) {
    RandomGenerator random = new SplittableRandom(seed);
    double[] wind = path(seed, 6, (k, x) -> 0.995 * x);
    IntToDoubleFunction vane = k -> (720 + wind[k] + 3 * random.nextGaussian()) % 360;
    Transitions averaged =
        Rigs.of(Vectors.of(ROWS, k -> (vane.applyAsDouble(k) + vane.applyAsDouble(k)) / 2));
    assertThat(faults(averaged.withPeriods(360))).containsExactly("gross-errors");
    assertThat(faults(averaged)).containsAnyOf("gross-errors", "undeclared-wrap");
    assertThat(faults(Rigs.of(Vectors.of(ROWS, vane)).withPeriods(360))).isEmpty();
    double[] glitchy = Vectors.of(ROWS, k -> vane.applyAsDouble(k) + (k % 97 == 5 ? 150 : 0));
    assertThat(faults(Rigs.of(glitchy).withPeriods(360))).doesNotContain("gross-errors");
  }

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3})
  void anInputThatOnlyDriftedIsNamed(long seed) {
    RandomGenerator random = new SplittableRandom(seed);
    double[] weather = path(seed + 9, 0.1, (k, x) -> 0.99 * x);
    assertThat(faults(log(path(seed, 0.05, (k, x) -> 0.8 * x), k -> -weather[k])))
        .containsExactly("drifting-input");
    double[] dithered = Vectors.of(ROWS, k -> weather[k] + 0.4 * random.nextGaussian());
    assertThat(faults(driven(seed, k -> dithered[k]))).isEmpty();
    assertThat(faults(driven(seed, k -> Math.sin(k / 9.0) + Math.sin(k / 23.0)))).isEmpty();
    assertThat(faults(driven(seed, k -> weather[k / 100 * 100]))).isEmpty();
  }

  @Test
  void aCycleIsNamedWithItsPeriod() {
    for (double period : new double[] {24, 12.4}) {
      double[] x = path(1, 0.1, (k, y) -> 0.8 * y + 0.1 * Math.sin(2 * Math.PI * k / period));
      assertThat(fitted(Rigs.of(x), "undeclared-cycle"))
          .singleElement()
          .satisfies(
              found ->
                  assertThat(found.remedy()).contains(period == 24 ? "cycles: [24]" : "[12.4]"));
    }
  }

  @Test
  void neitherAResonanceNorAPeriodicInputIsACycle() {
    double[] rate = {0};
    double[] ringing = path(1, 0.05, (k, x) -> x + (rate[0] = 0.98 * rate[0] - 0.07 * x));
    assertThat(fitted(Rigs.of(ringing), "undeclared-cycle")).isEmpty();
    IntToDoubleFunction wave = k -> Math.sin(2 * Math.PI * k / 24);
    double[] x = path(1, 0.05, (k, y) -> 0.8 * y + Math.abs(wave.applyAsDouble((int) k - 3)));
    assertThat(fitted(log(x, wave), "undeclared-cycle")).isEmpty();
  }

  @Test
  void repeatedStatesAreFewSitesUnlessTheyAreWholeNumberReadings() {
    RandomGenerator random = new SplittableRandom(1);
    double[] sites = Vectors.of(600, i -> 3 * (i % 7 - 3));
    double[] next = Vectors.of(600, i -> 5 * Math.sin(sites[i] / 3) + random.nextGaussian());
    assertThat(fitted(Transitions.of(Matrix.column(sites), Matrix.column(next)), "few-sites"))
        .hasSize(1);
    double[] x = path(1, 2, (k, y) -> 5 * Math.sin(y / 3));
    assertThat(fitted(Rigs.of(Vectors.of(ROWS, k -> Math.rint(x[k]))), "few-sites")).isEmpty();
  }
}
