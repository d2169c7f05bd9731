package org.kreach.control.internal.certify;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.kreach.core.internal.linear.Vectors;

class LevelTestTest {
  private static final double LOST = Double.NEGATIVE_INFINITY;
  private static final double UNPLACED = Double.POSITIVE_INFINITY;
  private static final double EVERY_START = -Double.MAX_VALUE;

  /** The k-th of the 200 levels is 1 - k / 200. */
  private static final double[] EVEN = Vectors.of(1000, i -> i / 1000.0);

  private static boolean[] outcomes(int runs, IntPredicate wins) {
    boolean[] won = new boolean[runs];
    IntStream.range(0, runs).forEach(i -> won[i] = wins.test(i));
    return won;
  }

  /** All runs have one score, and so many of them succeed. */
  private static LevelTest alike(
      double[] known, double score, int runs, int successes, double probability, double sure) {
    return LevelTest.of(
        known, Vectors.filled(runs, score), outcomes(runs, i -> i < successes), probability, sure);
  }

  /** The fewest successes whose binomial tail, summed term by term, is within the risk. */
  private static int critical(int runs, double probability, double risk) {
    double term = Math.pow(probability, runs);
    double tail = term;
    int successes = runs;
    for (; tail <= risk; successes--) {
      term *= successes / (runs - successes + 1.0) * (1 - probability) / probability;
      tail += term;
    }
    return successes + 1;
  }

  /** Runs just under the first level leave the first set empty, which ends the tests. */
  private static void assertFirstLevel(double[] known, int runs, double probability, double level) {
    assertThat(alike(known, level, runs, runs, probability, 0.99).level()).isEqualTo(EVERY_START);
    assertThat(alike(known, Math.nextDown(level), runs, runs, probability, 0.99).level())
        .isEqualTo(Double.POSITIVE_INFINITY);
  }

  @ParameterizedTest
  @CsvSource({"0.9, 0.99, 44", "0.95, 0.95, 59", "0.99, 0.9, 230"})
  void theFewestRunsAreThoseOfWilks(double probability, double confidence, int runs) {
    assertThat(LevelTest.fewest(probability, confidence)).isEqualTo(runs);
    assertThat(alike(EVEN, 1, runs, runs, probability, confidence).trials()).isEqualTo(runs);
    assertThat(alike(EVEN, 1, runs - 1, runs - 1, probability, confidence).trials()).isZero();
  }

  @ParameterizedTest
  @CsvSource({"100, 0.9, 0.95", "30, 0.5, 0.9", "1000, 0.97, 0.999", "400, 0.2, 0.99"})
  void aSetPassesExactlyWhenTheBinomialTailIsWithinTheRisk(
      int runs, double probability, double confidence) {
    int needed = critical(runs, probability, 1 - confidence);
    assertThat(alike(EVEN, 1, runs, needed, probability, confidence))
        .isEqualTo(new LevelTest(EVERY_START, runs, needed, 1, 0));
    assertThat(alike(EVEN, 1, runs, needed - 1, probability, confidence).level())
        .isEqualTo(Double.POSITIVE_INFINITY);
  }

  /** The set of all starts would pass, but to take it would be a second chance of a false claim. */
  @Test
  void noSetIsTriedAfterOneHasFailed() {
    boolean[] won = outcomes(1000, i -> i < 660 || i >= 700);
    assertThat(critical(1000, 0.9, 0.01)).isLessThan(960);
    assertThat(critical(315, 0.9, 0.01)).isLessThanOrEqualTo(300);
    assertThat(critical(320, 0.9, 0.01)).isGreaterThan(300);
    assertThat(LevelTest.of(EVEN, EVEN, won, 0.9, 0.99))
        .isEqualTo(new LevelTest(0.685, 315, 300, 0.315, 0));
  }

  @Test
  void runsWithoutAStartAreInEverySetAndLostStartsInNone() {
    double[] scores = Vectors.of(1000, i -> i < 700 ? 1 : i < 710 ? UNPLACED : LOST);
    LevelTest test = LevelTest.of(EVEN, scores, outcomes(1000, i -> i < 700), 0.9, 0.99);
    assertThat(test.trials()).isEqualTo(710);
    assertThat(test.successes()).isEqualTo(700);
  }

  /** That is 132 runs, or 26.4% of the 500 that begin in some set. */
  @Test
  void theFirstSetExpectsThreeTimesTheFewestRuns() {
    assertFirstLevel(EVEN, 500, 0.9, 0.735);
    assertFirstLevel(Vectors.concat(EVEN, Vectors.filled(1000, LOST)), 1000, 0.9, 0.735);
  }

  @Test
  void withManyRunsTheFirstSetIsATenthOrHalfOfTheGoodStarts() {
    assertFirstLevel(EVEN, 5000, 0.5, 0.9);
    assertFirstLevel(EVEN, 5000, 0.899, 0.945);
  }

  /** Three times 11 failures are a tenth of a set that has 297 successes. */
  @Test
  void theFirstSetHasRoomForTheRunsWithoutAStart() {
    assertFirstLevel(Vectors.concat(EVEN, Vectors.filled(11, UNPLACED)), 5000, 0.9, 0.7);
  }

  @Test
  void withoutAKnownScoreThereIsNoSet() {
    assertThat(alike(new double[] {LOST, UNPLACED}, 1, 500, 500, 0.9, 0.99).level())
        .isEqualTo(Double.POSITIVE_INFINITY);
    assertThat(alike(new double[] {LOST}, 1, 500, 500, 0.9, 0.99).level())
        .isEqualTo(Double.POSITIVE_INFINITY);
  }

  /** The normal quantile at 0.99 is 2.326348. */
  @Test
  void theRunsWantedAreThoseOfANormalPowerCalculation() {
    double perGap = Math.pow(1 + 2.326348, 2) * 0.9 * 0.1;
    assertThat(wanted(0.95, 0.95)).isCloseTo(perGap / 0.05 / 0.05, within(0.01));
    assertThat(wanted(0.95, 0.1, LOST)).isCloseTo(3 * perGap / 0.05 / 0.05, within(0.01));
    assertThat(wanted(0.99, 0.97)).isCloseTo(perGap / 0.08 / 0.08, within(0.01));
    assertThat(wanted(1, 1)).isEqualTo(3 * 44);
    assertThat(wanted(0.9, 0.8)).isInfinite();
  }

  private static double wanted(double... known) {
    return alike(known, 1, 10, 0, 0.9, 0.99).wanted();
  }
}
