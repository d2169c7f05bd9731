package org.kreach.embedding.internal.regression;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.kreach.core.internal.linear.Vectors;

class SelectionRuleTest {
  /** Block losses whose gains over the level have this t statistic, and a standard error of 0.1. */
  private static double[] gaining(double level, double t) {
    return Vectors.of(
        101, b -> level - 0.1 * t - (b == 100 ? 0 : b % 2 == 0 ? 1 : -1) * Math.sqrt(1.01));
  }

  /** For 1,000 candidates, √(4 + 2 ln 1000) / 2 is 2.11. */
  @Test
  void moreCandidatesNeedMoreStandardErrors() {
    double[] plain = Vectors.filled(101, 10);
    assertThat(SelectionRule.standardErrors(gaining(10, 1.5), plain)).isCloseTo(1.5, within(1e-9));
    assertThat(SelectionRule.prefers(gaining(10, 0.98), plain, 1)).isFalse();
    assertThat(SelectionRule.prefers(gaining(10, 1.02), plain, 1)).isTrue();
    assertThat(SelectionRule.prefers(gaining(10, 2.09), plain, 1000)).isFalse();
    assertThat(SelectionRule.prefers(gaining(10, 2.13), plain, 1000)).isTrue();
    assertThat(SelectionRule.prefers(plain, plain, 1)).isFalse();
  }

  /** Gains in two blocks of six are 1.58 standard errors, whatever their size. */
  @Test
  void aHalvedLossNeedsNoAllowance() {
    double[] rich = Vectors.filled(6, 1);
    assertThat(SelectionRule.prefers(rich, new double[] {3, 3, 1, 1, 1, 1}, 1000)).isFalse();
    assertThat(SelectionRule.prefers(rich, new double[] {5, 5, 1, 1, 1, 1}, 1000)).isTrue();
  }

  /** The best of K chi-squared gains passes with probability near 0.108 / √price: 2 to 4 in 100. */
  @ParameterizedTest
  @ValueSource(ints = {3, 30, 300})
  void chanceSeldomPaysThePriceWhateverTheNumberOfCandidates(int candidates) {
    RandomGenerator random = new SplittableRandom(1);
    long passed =
        IntStream.range(0, 4000)
            .filter(
                trial ->
                    Vectors.max(Vectors.of(candidates, k -> Math.pow(random.nextGaussian(), 2)))
                        > SelectionRule.price(candidates))
            .count();
    assertThat(passed / 4000.0).isBetween(0.015, 0.05);
  }
}
