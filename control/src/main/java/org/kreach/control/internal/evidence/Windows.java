package org.kreach.control.internal.evidence;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.kreach.control.internal.question.Automaton;
import org.kreach.control.internal.question.Checks;
import org.kreach.core.ReachProblem;
import org.kreach.core.Transitions;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.core.internal.random.Blocks;
import org.kreach.core.internal.text.Require;

/** The stretches of a log that a backtest forecasts, and the folds that hold them out. */
public final class Windows {
  private final Transitions samples;
  private final Automaton automaton;
  private final int[] folds;
  private final int[] starts;

  private Windows(Transitions samples, ReachProblem problem, int count) {
    this.samples = samples;
    automaton = new Automaton(problem);
    Blocks episodes = new Blocks(samples.episodeStarts());
    int[] labels = episodes.labels();
    int n = samples.count();
    folds =
        episodes.count() >= count
            ? episodes.folds(count)
            : IntStream.range(0, n).map(i -> (int) ((long) i * count / n)).toArray();
    int span = problem.horizon() - 1;
    starts =
        Arrays.stream(automaton.open(0, Matrix.of(samples.states())))
            .filter(
                i -> i + span < n && labels[i] == labels[i + span] && folds[i] == folds[i + span])
            .toArray();
  }

  public static Windows of(Transitions samples, ReachProblem problem, int folds) {
    Checks.problem(problem, samples.stateDimension());
    Require.that(folds >= 2 && folds <= 100, "folds must be between 2 and 100, not %d", folds);
    Require.atLeast("a backtest's horizon", problem.horizon(), 1);
    Windows windows = new Windows(samples, problem, folds);
    Require.that(
        windows.starts.length > 0,
        "a backtest needs %d consecutive transitions within one fold that start in the safe set,"
            + " and the samples have none; use trajectories, fewer folds or a shorter horizon",
        problem.horizon());
    return windows;
  }

  public int[] startingIn(int fold) {
    return Arrays.stream(starts).filter(row -> folds[row] == fold).toArray();
  }

  public int[] rowsOutside(int fold) {
    return Vectors.where(folds.length, row -> folds[row] != fold);
  }

  /** What happened in the window that starts at this row. */
  public boolean succeeds(int row) {
    double outcome = Automaton.OPEN;
    for (int step = 1; outcome == Automaton.OPEN; step++) {
      outcome = automaton.outcomes(step, Matrix.row(samples.next().point(row + step - 1)))[0];
    }
    return outcome == 1;
  }
}
