package org.kreach.control.internal.plan;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.kreach.control.internal.question.Automaton;
import org.kreach.control.internal.question.Checks;
import org.kreach.control.internal.question.InputSet;
import org.kreach.control.internal.question.Question;
import org.kreach.control.internal.solve.PolicyEvaluator;
import org.kreach.control.internal.solve.Precision;

/**
 * Finds the likeliest plans. A lattice that resolves the noise is the best there is. Otherwise the
 * planners compete in rollouts, cheapest first, until one all but always succeeds.
 */
final class Contest {
  /** A lead in success rate beyond the noise of a trial on common random numbers. */
  private static final double CLEAR_LEAD = 0.002;

  /** A plan this far behind in a quick trial is not tried in full. */
  static final double HOPELESS_LAG = 0.08;

  private final Trials trials;

  /** The leader is first. */
  private final List<Planner> entrants = new ArrayList<>();

  private double rate;

  private Contest(Trials trials) {
    this.trials = trials;
  }

  /**
   * The planners that took part, with the best first.
   *
   * @param solves how often a lattice will be solved
   */
  static List<Planner> run(Question question, InputSet inputs, int solves) {
    Automaton automaton = question.automaton();
    int dimension = question.samples().stateDimension();
    Checks.plannerFits(dimension);
    boolean fits = PolicyEvaluator.of(question, Precision.FINE).hasLattice(question.starts());
    if (!automaton.hasDeadline() && !(fits && automaton.winsEarly())) {
      return LastingPlanner.search(question, inputs, solves, fits);
    }
    CandidateLattice grid =
        fits ? CandidateLattice.of(question, inputs.candidates(), solves) : null;
    Planner lattice =
        grid != null && (grid.isResolved() || !automaton.hasDeadline())
            ? LatticePlanner.of(question, grid)
            : null;
    if (lattice != null && !(inputs.continuous() && TrajectoryPlanner.suits(question))) {
      return List.of(lattice);
    }
    Contest contest = new Contest(Trials.of(question));
    InputSet sampled = inputs.keep(question.coverage().get().inRange(inputs.candidates()));
    Optional.ofNullable(lattice).ifPresent(contest::enter);
    TrajectoryPlanner.search(contest.trials, sampled).ifPresent(contest::enter);
    if (grid != null
        && lattice == null
        && contest.rate < Trials.UNBEATABLE
        && (grid.isAffordable() || contest.rate == 0)) {
      contest.enter(LatticePlanner.of(question, grid));
    }
    if (contest.rate < 1) {
      contest.enter(ConstantPlanner.race(contest.trials, sampled));
    }
    boolean affordable = ParticlePlanner.rounds(question) >= 2 || contest.rate == 0;
    if (contest.rate < Trials.UNBEATABLE && affordable && lattice == null) {
      contest.enter(
          ParticlePlanner.search(
              contest.trials,
              inputs.candidates(),
              contest.rate > 0 ? contest.entrants.get(0).plan() : null,
              contest.rate));
    }
    return contest.entrants;
  }

  private void enter(Planner rival) {
    if (!entrants.isEmpty() && rival.quickRate(trials) < rate - HOPELESS_LAG) {
      return;
    }
    double own = trials.rate(rival.plan(), Trials.FULL);
    boolean leads = entrants.isEmpty() || own > rate + CLEAR_LEAD * Math.min(1, 20 * (1 - rate));
    entrants.add(leads ? 0 : entrants.size(), rival);
    rate = leads ? own : rate;
  }
}
