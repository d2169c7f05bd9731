package org.kreach.control.internal.spi;

import org.kreach.control.Goal;
import org.kreach.control.MaximalPolicy;
import org.kreach.control.Starts;
import org.kreach.control.internal.certify.EpisodeSplit;
import org.kreach.control.internal.evidence.Windows;
import org.kreach.control.internal.question.Automaton;
import org.kreach.control.internal.question.Checks;
import org.kreach.control.internal.question.Frame;
import org.kreach.control.internal.question.StartSet;
import org.kreach.core.Policy;
import org.kreach.core.ReachProblem;
import org.kreach.core.Transitions;
import org.kreach.core.internal.linear.Matrix;

/** What the solvers would refuse, told before there is an embedding to ask. */
public final class Preflight {
  private Preflight() {}

  /** What a goal needs of the problem, the starts and the sizes. */
  public static void goal(Goal goal, ReachProblem problem, Starts starts, int states, int inputs) {
    if (goal instanceof Goal.Given given) {
      Policy policy =
          given.policy() instanceof MaximalPolicy saved && saved.dependsOnTime()
              ? saved.startingAt(0)
              : given.policy();
      Checks.policy(policy, problem, set(starts), states, inputs);
    } else {
      Checks.planned(problem);
    }
    if (goal instanceof Goal.Cheapest) {
      Checks.cheapest(problem);
    }
  }

  public static void certificate(
      Transitions logs, ReachProblem problem, double probability, double confidence) {
    EpisodeSplit.of(logs, problem, probability, confidence, 0);
  }

  public static void backtest(Transitions logs, ReachProblem problem, int folds) {
    Windows.of(logs, Frame.of(logs), problem).folds(folds);
  }

  public static void secondRecord(Transitions record, ReachProblem problem) {
    Windows.of(record, Frame.of(record), problem).all();
  }

  /** The answers that are not settled before any transition. */
  public static int[] openStarts(ReachProblem problem, Starts starts) {
    return Automaton.of(problem).openStarts(0, set(starts));
  }

  static StartSet set(Starts starts) {
    return new StartSet(Matrix.of(starts.points()), starts.distribution(), starts.histories());
  }
}
