package org.kreach.control.internal.certify;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.kreach.control.internal.question.Automaton;
import org.kreach.control.internal.question.Frame;
import org.kreach.core.ReachProblem;
import org.kreach.core.Transitions;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.core.internal.random.Blocks;
import org.kreach.core.internal.random.Streams;
import org.kreach.core.internal.text.Require;

/**
 * Logged episodes, dealt at random into those that are fitted and those that test. A test uses the
 * window at its episode's beginning, which is the one place that no outcome has a say in.
 */
public record EpisodeSplit(Transitions logs, int[] fitted, int[] tested) {
  public static final double TESTED_SHARE = 0.6;

  /** Episodes that begin this like the end of the one before are pieces of one run. */
  private static final double CONTINUING = 0.5;

  /** Refuses logs on which no claim could pass, or that visibly break its assumptions. */
  public static EpisodeSplit of(
      Transitions logs, ReachProblem problem, double probability, double confidence, long seed) {
    int[] bounds = logs.episodeStarts();
    int count = bounds.length - 1;
    int fewest =
        (int)
            Math.ceil(
                LevelTest.fewest(
                        Require.fraction("probability", probability),
                        Require.fraction("confidence", confidence))
                    / TESTED_SHARE);
    Require.that(
        count >= Math.max(fewest, 10),
        "a certificate needs independent episodes, and the logs have %d; it takes %d even if none"
            + " fails, and about %d leave room for a few that do. Stretches of one long run are not"
            + " independent",
        count,
        Math.max(fewest, 10),
        3 * Math.max(fewest, 10));
    Require.that(
        !continues(logs),
        "each episode begins about where the last one ended, so they are pieces of one long run,"
            + " and a certificate needs independent ones");
    boolean mayWinEarly = !problem.hasDeadline() || Automaton.of(problem).winsEarly();
    Require.that(
        mayWinEarly
            || IntStream.range(0, count)
                .anyMatch(e -> bounds[e + 1] - bounds[e] >= problem.horizon()),
        "no episode lasts the horizon of %d steps, so none can show a success",
        problem.horizon());
    int[] order = Vectors.order(Streams.of(seed, "certifying", 0).doubles(count).toArray());
    int tested = (int) Math.ceil(TESTED_SHARE * count);
    return new EpisodeSplit(
        logs, Arrays.stream(order).skip(tested).sorted().toArray(), Arrays.copyOf(order, tested));
  }

  private static boolean continues(Transitions logs) {
    int[] bounds = logs.episodeStarts();
    int[] firsts =
        Arrays.stream(bounds, 1, bounds.length - 1).filter(row -> !logs.failed(row - 1)).toArray();
    return firsts.length > 2
        && IntStream.range(0, Frame.of(logs).readings())
            .allMatch(
                j -> {
                  double[] begins = Vectors.of(firsts.length, e -> logs.states().get(firsts[e], j));
                  double[] jumps =
                      Vectors.of(firsts.length, e -> begins[e] - logs.next().get(firsts[e] - 1, j));
                  return Vectors.deviation(jumps) < CONTINUING * Vectors.deviation(begins);
                });
  }

  public Transitions training() {
    return logs.select(new Blocks(logs.episodeStarts()).rowsOf(fitted));
  }

  public Matrix starts(int[] episodes) {
    return Matrix.of(logs.states())
        .select(Vectors.select(logs.episodeStarts(), episodes))
        .leading(Frame.of(logs).readings());
  }

  /** Whether each tested episode succeeded. One that ends before it is settled did not. */
  public boolean[] outcomes(ReachProblem problem) {
    Automaton automaton = Automaton.of(Frame.of(logs).problem(problem));
    int[] bounds = logs.episodeStarts();
    boolean[] won = new boolean[tested.length];
    for (int e = 0; e < won.length; e++) {
      int first = bounds[tested[e]];
      won[e] = automaton.follow(logs, first, bounds[tested[e] + 1] - first) == Automaton.WON;
    }
    return won;
  }
}
