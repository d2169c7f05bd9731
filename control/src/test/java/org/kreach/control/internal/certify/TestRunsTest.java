package org.kreach.control.internal.certify;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.kreach.core.ReachProblem;
import org.kreach.core.Region;
import org.kreach.core.Regions;
import org.kreach.core.Transitions;
import org.kreach.core.Tube;
import org.kreach.core.internal.census.Census.Episode;
import org.kreach.core.internal.census.Census.Passed;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.logs.Censuses;

/** An episode that is wrongly judged a success makes a certificate false. */
class TestRunsTest {
  private static final Region SAFE = Regions.cube(1, -1, 1);
  private static final Region GOAL = Regions.cube(1, 0.5, 1);
  private static final ReachProblem STAY = ReachProblem.safety(3, SAFE);
  private static final ReachProblem REACH = ReachProblem.firstHitting(3, SAFE, GOAL);
  private static final double UNKNOWN = Double.NaN;

  /** Each path is an unbroken piece. */
  private static Transitions log(double[]... paths) {
    double[] states =
        Stream.of(paths).flatMapToDouble(x -> Arrays.stream(x, 0, x.length - 1)).toArray();
    double[] next = Stream.of(paths).flatMapToDouble(x -> Arrays.stream(x, 1, x.length)).toArray();
    return Transitions.withFailures(
        Matrix.column(states), new Matrix(states.length, 0), Matrix.column(next));
  }

  private static double[] at(double... values) {
    return values;
  }

  private static TestRuns pieces(Transitions log, ReachProblem problem) {
    return TestRuns.of(log, Censuses.of(log).require().episodes(), problem);
  }

  private static Passed passed(double reading, int step) {
    return new Passed(Matrix.row(at(reading)), new int[] {step});
  }

  /** For an episode that follows another, so that its rows are not its steps. */
  private static boolean wins(
      ReachProblem problem, int shown, int lasted, Passed passed, double... path) {
    Episode episode =
        new Episode(at(path[0]), at(path[0]), 2, path.length + 1, shown, lasted, passed);
    TestRuns runs = TestRuns.of(log(at(7, 8, 9), path), List.of(episode), problem);
    assertThat(runs.unplaced()).isZero();
    return runs.won()[0];
  }

  /** For an episode whose three steps are safe. */
  private static TestRuns begun(double opening, double start, Passed passed) {
    return TestRuns.of(
        log(at(0, 0.1, 0.2, 0.3)),
        List.of(new Episode(at(opening), at(start), 0, 3, 3, 3, passed)),
        STAY);
  }

  @Test
  void randomPathsAreJudgedByTheDefinitions() {
    RandomGenerator random = new SplittableRandom(1);
    double[][] paths = new double[300][];
    Arrays.setAll(paths, e -> random.doubles(random.nextInt(2, 7), -1.2, 1.2).toArray());
    TestRuns stay = pieces(log(paths), STAY);
    TestRuns reach = pieces(log(paths), REACH);
    TestRuns end = pieces(log(paths), ReachProblem.terminalHitting(3, SAFE, GOAL));
    for (int e = 0; e < paths.length; e++) {
      double[] safe = Arrays.stream(paths[e]).limit(4).takeWhile(x -> Math.abs(x) <= 1).toArray();
      assertThat(stay.starts().point(e)).containsExactly(paths[e][0]);
      assertThat(stay.won()[e]).isEqualTo(safe.length == 4);
      assertThat(reach.won()[e]).isEqualTo(Arrays.stream(safe).anyMatch(x -> x >= 0.5));
      assertThat(end.won()[e]).isEqualTo(safe.length == 4 && safe[3] >= 0.5);
    }
    assertThat(end.won()).hasSize(300).contains(true, false);
  }

  @Test
  void aStepThatFailedHasLostThoughEveryStateIsSafe() {
    assertThat(
            pieces(
                    log(at(0, 1, 2), at(3, 4, UNKNOWN)),
                    ReachProblem.safety(2, Regions.everywhere()))
                .won())
        .containsExactly(true, false);
  }

  @Test
  void whatFollowsAGapShowsNothing() {
    Transitions log = log(at(7, 8, 9), at(0, 0.1), at(0.2, 0.3, 0.4, 0.45));
    List<Episode> episodes =
        IntStream.of(2, 3)
            .mapToObj(
                row -> {
                  double[] start = log.states().point(row);
                  return new Episode(start, start, row, 6, 3, 3, Passed.NONE);
                })
            .toList();
    assertThat(TestRuns.of(log, episodes, STAY).won()).containsExactly(false, true);
    assertThat(wins(STAY, 2, 3, Passed.NONE, 0, 0.1, 0.2, 0.3)).isFalse();
  }

  @Test
  void anEpisodeWithoutAStepWinsOnlyIfItBeginsInTheTarget() {
    List<Episode> episodes =
        Stream.of(at(0), at(0.7)).map(x -> new Episode(x, x, 1, 1, 0, 0, Passed.NONE)).toList();
    assertThat(TestRuns.of(log(at(0, 0.7)), episodes, REACH).won()).containsExactly(false, true);
  }

  @Test
  void aStateThatCameEarlyReachesATargetButNotTheHorizon() {
    assertThat(wins(STAY, 3, 3, Passed.NONE, 0, 0.1, 0.2, 0.7)).isTrue();
    assertThat(wins(STAY, 3, 2, Passed.NONE, 0, 0.1, 0.2, 0.7)).isFalse();
    assertThat(wins(REACH, 3, 2, Passed.NONE, 0, 0.1, 0.2, 0.7)).isTrue();
  }

  @Test
  void anUnsafeReadingBetweenStepsLosesUnlessTheRunHasWon() {
    for (int step = 1; step <= 4; step++) {
      assertThat(wins(STAY, 4, 4, passed(5, step), 0, 0.1, 0.2, 0.3, 0.4)).isEqualTo(step > 3);
      assertThat(wins(STAY, 4, 4, passed(0, step), 0, 0.1, 0.2, 0.3, 0.4)).isTrue();
      assertThat(wins(REACH, 4, 4, passed(5, step), 0, 0.1, 0.7, 0.3, 0.4)).isEqualTo(step > 2);
    }
    Passed twice = new Passed(Matrix.column(at(0, 5)), new int[] {2, 2});
    assertThat(wins(STAY, 3, 3, twice, 0, 0.1, 0.2, 0.3)).isFalse();
  }

  @Test
  void aReadingBetweenStepsMayBeSafeForEither() {
    for (int wide = 0; wide <= 3; wide++) {
      int chosen = wide;
      Tube safe = step -> step == chosen ? Regions.cube(1, -9, 9) : SAFE;
      assertThat(wins(ReachProblem.safety(3, safe), 3, 3, passed(5, 2), 0, 0.1, 0.2, 0.3))
          .isEqualTo(wide == 1 || wide == 2);
    }
  }

  @Test
  void aFormulaKeepsItsModeFromStepToStep() {
    ReachProblem inTurn =
        ReachProblem.temporal(
            3, SAFE, "F (a & F b)", Map.of("a", GOAL, "b", Regions.cube(1, -1, -0.5)));
    assertThat(pieces(log(at(0, 0.7, 0, -0.7), at(0, -0.7, 0, 0.7)), inTurn).won())
        .containsExactly(true, false);
  }

  @Test
  void anEpisodeWithNoStartOrLostBeforeItCountsAgainstEverySet() {
    Passed second = new Passed(Matrix.column(at(0, 5)), new int[] {0, 0});
    for (TestRuns runs :
        List.of(
            begun(0, UNKNOWN, Passed.NONE),
            begun(UNKNOWN, UNKNOWN, Passed.NONE),
            begun(0, 0, passed(5, 0)),
            begun(0, 0, second))) {
      assertThat(runs.unplaced()).isOne();
      assertThat(runs.won()).isEmpty();
      assertThat(runs.starts().rows).isZero();
    }
    assertThat(begun(0, 0, passed(0.9, 0)).won()).containsExactly(true);
    assertThat(begun(UNKNOWN, 0, passed(UNKNOWN, 0)).won()).containsExactly(true);
  }

  @Test
  void anEpisodeLostAtItsFirstRowCountsOnlyWhereItsStartLies() {
    assertThat(begun(5, 0, passed(5, 0)).won()).containsExactly(false);
    assertThat(begun(5, 0, Passed.NONE).won()).containsExactly(false);
    assertThat(begun(5, UNKNOWN, Passed.NONE).won()).isEmpty();
    assertThat(begun(5, UNKNOWN, Passed.NONE).unplaced()).isZero();
  }

  @Test
  void anglesAreJudgedTheShortWayRound() {
    Transitions log = log(at(359.5, 0.5, 359.2, 360), at(0.5, 358, 0, 0.1)).withPeriods(360);
    TestRuns runs = pieces(log, STAY);
    assertThat(runs.won()).containsExactly(true, false);
    assertThat(Math.IEEEremainder(runs.starts().get(0, 0), 360)).isCloseTo(-0.5, within(1e-9));
  }
}
