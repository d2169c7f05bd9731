package org.kreach.control.internal.spi;

import org.kreach.control.Starts;
import org.kreach.control.internal.certify.EpisodeSplit;
import org.kreach.control.internal.evidence.Windows;
import org.kreach.control.internal.plan.Candidates;
import org.kreach.control.internal.question.Automaton;
import org.kreach.control.internal.question.Checks;
import org.kreach.control.internal.question.InputSet;
import org.kreach.control.internal.question.StartSet;
import org.kreach.core.Distribution;
import org.kreach.core.Points;
import org.kreach.core.Policy;
import org.kreach.core.ReachProblem;
import org.kreach.core.Transitions;
import org.kreach.core.internal.linear.Matrix;

/** What the solvers would refuse or choose, told before there is an embedding to ask. */
public final class Preflight {
  private Preflight() {}

  public static void problem(ReachProblem problem, int states) {
    Checks.problem(problem, states);
  }

  public static void policy(
      Policy policy, ReachProblem problem, Starts starts, int states, int inputs) {
    Checks.policy(policy, problem, set(starts), states, inputs);
  }

  public static void planner(int states) {
    Checks.plannerFits(states);
  }

  /** For a planned policy that is the cheapest, or else maximal. */
  public static void planner(ReachProblem problem, int states, boolean cheapest) {
    if (cheapest) {
      Checks.cheapest(problem);
    }
    Checks.planned(problem);
  }

  public static void sampled(boolean generative, ReachProblem problem) {
    Checks.sampled(generative, problem);
  }

  public static void sampled(boolean generative, String what) {
    Checks.sampled(generative, what);
  }

  public static void reference(ReachProblem problem) {
    Checks.plain(problem);
  }

  public static void forecast(Starts starts, ReachProblem problem, double[] levels) {
    Checks.forecast(starts.count(), problem.horizon(), starts.points().dimension(), levels);
  }

  public static void certificate(
      Transitions logs, ReachProblem problem, double probability, double confidence) {
    EpisodeSplit.of(logs, problem, probability, confidence, 0);
  }

  public static void certificate(
      Distribution starts, int states, int runs, double probability, double confidence) {
    Checks.certificate(starts, states, runs, probability, confidence);
  }

  public static void lattice(int states) {
    Checks.latticeFits(states);
  }

  public static void backtest(Transitions logs, ReachProblem problem, int folds) {
    new Windows(logs, problem).folds(folds);
  }

  public static void secondRecord(Transitions record, ReachProblem problem) {
    new Windows(record, problem).all();
  }

  /** The candidates of a maximal policy that names none. */
  public static Points candidates(Transitions samples) {
    return Candidates.from(samples);
  }

  /** The candidates that stand for a continuous box of inputs. */
  public static Points gridOn(double[] lower, double[] upper) {
    return InputSet.box(lower, upper).candidates();
  }

  /** The answers that are not settled before any transition. */
  public static int[] openStarts(ReachProblem problem, Starts starts) {
    return Automaton.of(problem).openStarts(0, set(starts));
  }

  static StartSet set(Starts starts) {
    return new StartSet(Matrix.of(starts.points()), starts.distribution(), starts.histories());
  }
}
