package org.kreach.embedding;

import static org.assertj.core.api.Assertions.assertThat;
import static org.kreach.embedding.Fixtures.at;

import java.util.BitSet;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleBinaryOperator;
import java.util.random.RandomGenerator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.kreach.core.Diagnostic;
import org.kreach.core.Transitions;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.embedding.internal.services.Feedback;

class LogCheckTest {
  private static List<Diagnostic> faults(Transitions log) {
    return LogCheck.examine(
        log, List.of("level"), log.inputDimension() == 0 ? List.of() : List.of("valve"));
  }

  private static void hasOnly(Transitions log, String code, String remedy) {
    assertThat(faults(log))
        .singleElement()
        .satisfies(
            fault -> {
              assertThat(fault.code()).isEqualTo(code);
              assertThat(fault.remedy()).contains(remedy);
            });
  }

  /** y = 0.8 x + 0.2 u + noise, with u from the step, the state and chance. */
  private static Transitions driven(long seed, DoubleBinaryOperator law, double excitation) {
    RandomGenerator random = new SplittableRandom(seed);
    Matrix path = new Matrix(2001, 1);
    Matrix inputs = new Matrix(2000, 1);
    for (int k = 0; k < 2000; k++) {
      inputs.set(k, 0, law.applyAsDouble(k, path.get(k, 0)) + excitation * random.nextGaussian());
      path.set(
          k + 1, 0, 0.8 * path.get(k, 0) + 0.2 * inputs.get(k, 0) + 0.05 * random.nextGaussian());
    }
    return Transitions.of(path.slice(0, 2000), inputs, path.slice(1, 2001));
  }

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3, 4, 5})
  void cleanLogsHaveNoFault(long seed) {
    double[] series = Rigs.wandering(3000, seed);
    assertThat(faults(Rigs.of(series))).isEmpty();
    assertThat(faults(Rigs.of(Vectors.of(3000, k -> Math.rint(4 * series[k]) / 4)))).isEmpty();
    assertThat(faults(Rigs.of(Vectors.of(3000, k -> Math.min(4.5, series[k]))))).isEmpty();
    assertThat(faults(driven(seed, (k, x) -> -x, 0.3))).isEmpty();
    assertThat(
            faults(
                Rigs.record(
                    100,
                    20,
                    seed,
                    (h, u, random) ->
                        at(h[0] = 0.9 * h[0] + 0.1 * u + 0.05 * random.nextGaussian()))))
        .isEmpty();
  }

  @Test
  void smoothOrScheduledInputsAreNoFeedback() {
    assertThat(Feedback.drove(driven(1, (k, x) -> Math.sin(k / 9) + Math.sin(k / 23), 0)))
        .isFalse();
    assertThat(Feedback.drove(driven(1, (k, x) -> Math.signum(Math.sin(k / 9)), 0))).isFalse();
    assertThat(Feedback.drove(driven(1, (k, x) -> -x, 0.3))).isTrue();
  }

  @Test
  void inputsThatOnlyFeedbackMovedAreNamed() {
    hasOnly(
        driven(1, (k, x) -> Vectors.clamp(-2 * x, -0.15, 0.15), 0),
        "feedback-only",
        "policy: recorded");
    hasOnly(driven(1, (k, x) -> x < 0 ? 0.3 : -0.3, 0), "feedback-only", "policy: recorded");
  }

  @Test
  void anInputLoggedBesideItsResultIsNamed() {
    Transitions right = driven(1, (k, x) -> 0, 0.5);
    hasOnly(
        Transitions.of(
            Matrix.of(right.states()).slice(1, 2000),
            Matrix.of(right.inputs()).slice(0, 1999),
            Matrix.of(right.next()).slice(1, 2000)),
        "input-timing",
        "same-row");
  }

  @Test
  void whatALoggerMadeUpIsNamedWithItsRow() {
    double[] series = Rigs.wandering(3000, 1);
    Transitions coded = Rigs.of(Vectors.of(3000, k -> k % 500 == 101 ? -127 : series[k]));
    hasOnly(coded, "error-codes", "missing-values: [-127]");
    assertThat(faults(coded).get(0).row()).hasValue(100);
    hasOnly(Rigs.of(Vectors.of(3000, k -> series[k / 4])), "repeated-values", "stride: 4");
    hasOnly(
        Rigs.of(
            Vectors.of(
                3000,
                k ->
                    Math.rint(
                            1e4 * (series[k / 6] + k % 6 * (series[k / 6 + 1] - series[k / 6]) / 6))
                        / 1e4)),
        "interpolated-values",
        "stride: 6");
    hasOnly(
        Rigs.of(Vectors.of(3000, k -> series[k >= 700 && k < 760 ? 700 : k])),
        "frozen-values",
        "failed");
  }

  @Test
  void anUndeclaredWrapIsNamedUntilItIsDeclared() {
    double[] series = Rigs.wandering(3000, 1);
    Transitions log = Rigs.of(Vectors.of(3000, k -> (360 + 10 * (series[k] - 3)) % 360));
    hasOnly(log, "undeclared-wrap", "period: {level: 360}");
    assertThat(faults(log.withPeriods(360))).isEmpty();
  }

  @Test
  void resetsAndRunsThatStopAtTheEdgeAreLostFailures() {
    RandomGenerator random = new SplittableRandom(1);
    double[] series = new double[4000];
    BitSet failed = new BitSet();
    for (int k = 1; k < series.length; k++) {
      series[k] = 1.05 * series[k - 1] + 0.1 * random.nextGaussian();
      failed.set(k - 1, Math.abs(series[k]) > 1);
      series[k] = failed.get(k - 1) ? random.nextDouble(-0.2, 0.2) : series[k];
    }
    hasOnly(Rigs.of(series), "lost-failures", "'failed'");
    hasOnly(
        Rigs.of(series).select(Vectors.where(3999, k -> !failed.get(k))),
        "lost-failures",
        "'failed'");
  }
}
