package org.kreach.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.BiPredicate;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.kreach.core.internal.temporal.Monitor;

class TemporalTest {
  private static final Map<String, Region> SETS =
      Map.of("a", Regions.everywhere(), "b", Regions.everywhere());

  /**
   * A formula's text, and its truth at a step of a path of letters, straight from the definitions.
   */
  private record Sample(String text, BiPredicate<int[], Integer> holds) {}

  private static Sample random(RandomGenerator random, int depth) {
    if (depth == 0) {
      int bit = random.nextInt(2);
      return new Sample(bit == 0 ? "a" : "b", (path, k) -> (path[k] >> bit & 1) == 1);
    }
    Sample p = random(random, depth - 1);
    Sample q = random(random, random.nextInt(depth));
    int from = random.nextInt(3);
    int to = from + random.nextInt(3);
    String left = "(" + p.text + ")";
    String right = "(" + q.text + ")";
    String bounds = "[" + from + "," + to + "]";
    return switch (random.nextInt(9)) {
      case 0 -> new Sample("!" + left, p.holds.negate());
      case 1 -> new Sample(left + " & " + right, p.holds.and(q.holds));
      case 2 -> new Sample(left + " -> " + right, p.holds.negate().or(q.holds));
      case 3 ->
          new Sample("X" + left, (path, k) -> k + 1 < path.length && p.holds.test(path, k + 1));
      case 4 ->
          new Sample(
              "G" + left,
              (path, k) -> IntStream.range(k, path.length).allMatch(i -> p.holds.test(path, i)));
      case 5 ->
          new Sample(
              "G" + bounds + left,
              (path, k) ->
                  k + to < path.length
                      && IntStream.rangeClosed(k + from, k + to)
                          .allMatch(i -> p.holds.test(path, i)));
      case 6 -> new Sample("F" + bounds + left, until((path, k) -> true, p.holds, from, to));
      case 7 -> new Sample(left + " U" + bounds + right, until(p.holds, q.holds, from, to));
      default -> new Sample(left + " U " + right, until(p.holds, q.holds, 0, 99));
    };
  }

  private static BiPredicate<int[], Integer> until(
      BiPredicate<int[], Integer> hold, BiPredicate<int[], Integer> goal, int from, int to) {
    return (path, k) ->
        IntStream.rangeClosed(k + from, Math.min(path.length - 1, k + to))
            .anyMatch(
                i -> goal.test(path, i) && IntStream.range(k, i).allMatch(j -> hold.test(path, j)));
  }

  @Test
  void theAutomatonAgreesWithTheDefinitions() {
    RandomGenerator random = new SplittableRandom(1);
    for (int trial = 0; trial < 300; trial++) {
      Sample sample = random(random, 3);
      Monitor monitor = Monitor.of("(a | !a) & (b | !b) & (" + sample.text + ")", SETS.keySet());
      for (int run = 0; run < 30; run++) {
        int[] path = random.ints(1 + random.nextInt(9), 0, 4).toArray();
        int mode = 0;
        for (int k = 0; mode >= 0; k++) {
          mode = monitor.read(mode, path[k], k == path.length - 1);
        }
        assertThat(mode == Monitor.WON)
            .as("%s on %s", sample.text, Arrays.toString(path))
            .isEqualTo(sample.holds.test(path, 0));
      }
    }
  }

  @Test
  void aDeadlineInsideAlwaysNeedsOneModePerStep() {
    assertThat(Monitor.of("G (a -> F[0,50] b)", SETS.keySet()).modes()).isLessThan(60);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "F (a & ); column 8",
        "a U c; unknown set 'c' at column 5",
        "F[5,2] a; column 5",
        "a b; column 3",
        "G (a -> F[40,40] b); too large"
      })
  void aFaultIsPointedAt(String formula, String message) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Monitor.of(formula, SETS.keySet()))
        .withMessageContaining(message);
  }

  @ParameterizedTest
  @CsvSource({
    "F (a & (!b U a)), true",
    "F G[0;3] a, true",
    "!X a, true",
    "G a, false",
    "G F a, false",
    "F G a, false"
  })
  void onlySomeFormulasAreSettledByAFinitePath(String formula, boolean settled) {
    assertThat(Monitor.of(formula.replace(';', ','), SETS.keySet()).isSettledInTime())
        .isEqualTo(settled);
  }

  @Test
  void aFormulaIsASetAndWithAClockATube() {
    Region tube =
        Regions.complement(Regions.formula("3*x + 4*x2 <= 5*k", List.of("x", "Level (m)"), "k"));
    assertThat(tube.at(1).contains(new double[] {3, 4})).isTrue();
    assertThat(tube.at(5).contains(new double[] {3, 4})).isFalse();
    assertThat(tube.at(1).margin(new double[] {3, 4}, new double[] {1, 1}))
        .isCloseTo(4, within(1e-6));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> ReachProblem.safety(tube))
        .withMessageContaining("must not change");
  }
}
