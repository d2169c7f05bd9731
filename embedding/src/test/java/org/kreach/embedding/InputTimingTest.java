package org.kreach.embedding;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.kreach.core.Transitions;
import org.kreach.embedding.Loops.Excitation;
import org.kreach.embedding.Loops.Law;
import org.kreach.embedding.Loops.Plant;
import org.kreach.embedding.internal.diagnosis.InputReactions;
import org.kreach.embedding.internal.services.Feedback;

/** The rates at which seeded logs are called mistimed, or driven by feedback. */
class InputTimingTest {
  private static final int ROWS = 1500;
  private static final double FALSE_ALARMS = 0.02;

  private static final List<Map.Entry<Plant, Law>> LOOPS =
      List.of(
          Map.entry(Plant.LAG, new Law(1, 0, 0)),
          Map.entry(Plant.UNSTABLE, new Law(0.5, 0, 0)),
          Map.entry(Plant.NOISY, new Law(1, 0, 0)),
          Map.entry(Plant.LATE, new Law(0.7, 0, 0)),
          Map.entry(Plant.LAG, new Law(1, 0.1, 0)),
          Map.entry(Plant.LAG, new Law(0.8, 0.2, 0)),
          Map.entry(Plant.MASS, new Law(0.8, 0, 2.5)),
          Map.entry(Plant.SWING, new Law(0.3, 0, 1)),
          Map.entry(Plant.LAG, new Law(0.3, 0, 1)),
          Map.entry(Plant.LAG, new Law(0.5, 0, 0.5)),
          Map.entry(Plant.LAG, new Law(1, 0.2, 1)));

  private static final List<Excitation> SMOOTH =
      List.of(
          Loops.sines(0.3), Loops.filtered(1, 0.3), Loops.filtered(2, 0.5), Loops.filtered(3, 1));

  private static double rate(List<Transitions> logs, Predicate<Transitions> test) {
    return (double) logs.stream().filter(test).count() / logs.size();
  }

  private static List<Transitions> seeded(int count, IntFunction<Transitions> log) {
    return IntStream.range(0, count).mapToObj(log).toList();
  }

  private static boolean isCalledMistimed(Transitions log) {
    return InputReactions.of(log).orElseThrow().faults(List.of("u")).stream()
        .anyMatch(fault -> fault.code().equals("input-timing"));
  }

  @Test
  void soundLoopsAreFeedbackAndNotMistimed() {
    List<Transitions> logs = new ArrayList<>();
    for (Map.Entry<Plant, Law> loop : LOOPS) {
      for (double dither : new double[] {0, 0.005, 0.012, 0.03, 0.08}) {
        for (int repeat = 0; repeat < 6; repeat++) {
          logs.add(
              Loops.sampled(
                  loop.getKey(), loop.getValue(), Loops.white(dither), ROWS, logs.size()));
        }
      }
    }
    assertThat(rate(logs, InputTimingTest::isCalledMistimed)).isLessThanOrEqualTo(FALSE_ALARMS);
    assertThat(rate(logs, Feedback::drove)).isGreaterThan(0.97);
  }

  @Test
  void loopsWhoseInputIsNearlyWhiteAreNotMistimed() {
    for (Law law : List.of(new Law(0.2, 0, 0.5), new Law(0.5, 0, 0.5), new Law(0.3, 0.05, 1))) {
      for (int rows : new int[] {300, 1000}) {
        List<Transitions> logs =
            seeded(100, seed -> Loops.sampled(Plant.LAG, law, Loops.white(0.012), rows, seed));
        assertThat(rate(logs, InputTimingTest::isCalledMistimed))
            .as("%s, %d rows", law, rows)
            .isLessThanOrEqualTo(FALSE_ALARMS);
      }
    }
  }

  @Test
  void theShapeOfAWhiteInputShowsItsTimingInAShortLog() {
    Excitation binary = random -> time -> random.nextBoolean() ? 0.5 : -0.5;
    List<Transitions> logs =
        seeded(40, seed -> Loops.mistimed(Loops.sampled(Plant.LAG, Law.NONE, binary, 300, seed)));
    assertThat(rate(logs, InputTimingTest::isCalledMistimed)).isGreaterThan(0.6);
  }

  @Test
  void aRelayIsNotTakenForABinaryExcitation() {
    List<Transitions> logs = seeded(100, seed -> Loops.relayed(1000, seed));
    assertThat(rate(logs, InputTimingTest::isCalledMistimed)).isLessThanOrEqualTo(FALSE_ALARMS);
  }

  @Test
  void aMistimedInputIsFeedbackOnlyIfAControllerSetIt() {
    Function<Law, List<Transitions>> logs =
        law ->
            seeded(
                20,
                seed ->
                    Loops.mistimed(Loops.sampled(Plant.LAG, law, Loops.white(0.2), 3000, seed)));
    assertThat(rate(logs.apply(Law.NONE), log -> Feedback.movingInputs(log).length == 1))
        .isGreaterThan(0.8);
    assertThat(rate(logs.apply(new Law(1, 0.1, 0)), Feedback::drove)).isGreaterThan(0.9);
  }

  @Test
  void inputsThatMoveWithinAStepAreNeitherFeedbackNorMistimed() {
    List<Transitions> logs = new ArrayList<>();
    for (Excitation input : SMOOTH) {
      for (int kind = 0; kind < 48; kind++) {
        logs.add(
            Loops.continuous(1 + kind % 2, input, kind % 4 < 2 ? 0.001 : 0.02, ROWS, logs.size()));
      }
    }
    assertThat(rate(logs, InputTimingTest::isCalledMistimed)).isLessThanOrEqualTo(FALSE_ALARMS);
    assertThat(rate(logs, Feedback::drove)).isLessThanOrEqualTo(FALSE_ALARMS);
    assertThat(rate(logs, log -> Feedback.movingInputs(log).length == 1)).isGreaterThan(0.9);
  }

  @Test
  void heldInputsAreCalledMistimedOnlyIfTheyAre() {
    List<Transitions> logs = new ArrayList<>();
    for (Excitation input :
        List.of(Loops.white(0.5), Loops.steps(), SMOOTH.get(1), SMOOTH.get(2))) {
      for (int kind = 0; kind < 30; kind++) {
        logs.add(
            Loops.sampled(
                kind % 2 == 0 ? Plant.LAG : Plant.SWING, Law.NONE, input, ROWS, logs.size()));
      }
    }
    assertThat(rate(logs, log -> !Feedback.areIndependent(log))).isLessThanOrEqualTo(FALSE_ALARMS);
    assertThat(rate(logs, log -> isCalledMistimed(Loops.mistimed(log)))).isGreaterThan(0.9);
  }

  @Test
  void aMistimedLoopIsNamedIfItHasMuchDither() {
    List<Transitions> logs = new ArrayList<>();
    for (int seed = 0; seed < 20; seed++) {
      logs.add(
          Loops.mistimed(
              Loops.sampled(Plant.LAG, new Law(1, 0.1, 0), Loops.white(0.2), 3000, seed)));
    }
    assertThat(rate(logs, InputTimingTest::isCalledMistimed)).isGreaterThan(0.8);
  }
}
