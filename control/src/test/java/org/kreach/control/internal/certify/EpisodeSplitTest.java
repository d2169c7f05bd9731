package org.kreach.control.internal.certify;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.kreach.core.ReachProblem;
import org.kreach.core.Region;
import org.kreach.core.Regions;
import org.kreach.core.Transitions;
import org.kreach.core.internal.census.Census;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.core.internal.logs.Censuses;

class EpisodeSplitTest {
  private static final Region ALL = Regions.everywhere();
  private static final ReachProblem ONE_STEP = ReachProblem.safety(1, ALL);

  /** Episode e passes through e, -e - 1 and -e - 2. */
  private static Transitions episodes(int count) {
    return Transitions.of(
        Matrix.fill(2 * count, 1, (row, j) -> row % 2 == 0 ? row / 2 : -(row / 2) - 1),
        Matrix.fill(2 * count, 1, (row, j) -> -(row / 2) - 1 - row % 2));
  }

  /**
   * Thirteen steps that begin at 1 and -1 in turn. In each coordinate, one ends so much of the way
   * from the next one's beginning to 0, which is the ratio of the jumps' deviation to the starts'.
   */
  private static Transitions joined(double... jumps) {
    return Transitions.of(
        Matrix.fill(13, jumps.length, (e, j) -> 1 - 2 * (e % 2)),
        Matrix.fill(13, jumps.length, (e, j) -> (2 * (e % 2) - 1) * (1 - jumps[j])));
  }

  private static Census.Episode empty(int row) {
    return new Census.Episode(new double[1], new double[1], row, row, 0, 0, Census.Passed.NONE);
  }

  private static EpisodeSplit split(Transitions logs, ReachProblem problem) {
    return EpisodeSplit.of(logs, problem, 0.5, 0.5, 1);
  }

  private static void assertPiecesOfOneRun(Transitions logs) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> split(logs, ONE_STEP))
        .withMessageContaining("pieces of one long run");
  }

  @Test
  void noTestEpisodeIsFitted() {
    EpisodeSplit split = split(episodes(21), ONE_STEP);
    assertThat(split.tested()).hasSize(13);
    assertThat(IntStream.concat(Arrays.stream(split.fitted()), Arrays.stream(split.tested())))
        .containsExactlyInAnyOrderElementsOf(IntStream.range(0, 21).boxed().toList());
    assertThat(Matrix.of(split.training().states()).data)
        .containsExactly(
            Arrays.stream(split.fitted())
                .flatMap(e -> IntStream.of(e, -e - 1))
                .asDoubleStream()
                .toArray());
    assertThat(split.episodes(split.tested()).stream().mapToInt(one -> one.from() / 2).toArray())
        .containsExactly(split.tested());
  }

  /** Each count is binomial, with a mean of 240 and a deviation of 10. */
  @Test
  void everyEpisodeIsAsLikelyToTest() {
    int[] counts = new int[10];
    for (int seed = 0; seed < 400; seed++) {
      Arrays.stream(EpisodeSplit.of(episodes(10), ONE_STEP, 0.5, 0.5, seed).tested())
          .forEach(e -> counts[e]++);
    }
    assertThat(Arrays.stream(counts)).allSatisfy(n -> assertThat(n).isBetween(200, 280));
  }

  /** The tests need 44 episodes, which are 60% of 73.3. */
  @Test
  void theFewestEpisodesAreEnough() {
    assertThat(EpisodeSplit.of(episodes(74), ONE_STEP, 0.9, 0.99, 1).tested()).hasSize(45);
    assertThatIllegalArgumentException()
        .isThrownBy(() -> EpisodeSplit.of(episodes(73), ONE_STEP, 0.9, 0.99, 1))
        .withMessageContaining("have 73; it takes 74 even if none fails, and about 222 leave");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> split(episodes(9), ONE_STEP))
        .withMessageContaining("it takes 10 ");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> EpisodeSplit.of(episodes(9), ONE_STEP, 1 - 1e-8, 0.99, 1))
        .withMessageMatching(".*and about 2302\\d{6} leave.*");
  }

  @Test
  void someEpisodeMustLastTheHorizonUnlessOneCanWinEarly() {
    for (ReachProblem problem :
        List.of(
            ReachProblem.safety(2, ALL),
            ReachProblem.firstHitting(3, ALL, ALL),
            ReachProblem.firstHitting(ALL, ALL))) {
      assertThat(split(episodes(10), problem).tested()).hasSize(6);
    }
    assertThatIllegalArgumentException()
        .isThrownBy(() -> split(episodes(10), ReachProblem.safety(3, ALL)))
        .withMessageContaining("no episode lasts the horizon of 3 steps");
  }

  @Test
  void episodesAreOneRunIfEveryCoordinateJumpsLessThanHalfItsSpread() {
    assertPiecesOfOneRun(joined(0.49));
    assertPiecesOfOneRun(joined(0.1, 0.49));
    assertThat(split(joined(0.5), ONE_STEP).tested()).hasSize(8);
    assertThat(split(joined(0.1, 0.6), ONE_STEP).tested()).hasSize(8);
  }

  @Test
  void itTakesThreeJoinsToTellAndAFailureIsNone() {
    assertPiecesOfOneRun(joined(0.1).withFailuresAt(Vectors.range(9)));
    assertThat(split(joined(0.1).withFailuresAt(Vectors.range(10)), ONE_STEP).tested()).hasSize(8);
  }

  @Test
  void episodesWithoutATransitionDoNotHideTheJoins() {
    Transitions logs = joined(0.1);
    List<Census.Episode> padded =
        Censuses.of(logs).require().episodes().stream()
            .flatMap(one -> Stream.of(empty(one.from()), one))
            .toList();
    assertPiecesOfOneRun(Censuses.attach(logs, new Census.Taken(padded, List.of())));
  }

  @Test
  void havingNothingToFitIsExplainedByTheCensus() {
    Census census = new Census.Taken(Collections.nCopies(10, empty(0)), List.of("All are empty"));
    EpisodeSplit split =
        split(Censuses.attach(episodes(1), census), ReachProblem.firstHitting(ALL, ALL));
    assertThatIllegalArgumentException()
        .isThrownBy(split::training)
        .withMessage("too few episodes have a transition to fit. All are empty");
  }
}
