package org.kreach.control.internal.plan;

import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.kreach.control.internal.question.Checks;
import org.kreach.control.internal.question.InputSet;
import org.kreach.control.internal.question.Question;
import org.kreach.control.internal.solve.ExactAxes;
import org.kreach.core.ReachProblem;

/**
 * Finds the best plan. A lattice that resolves the noise is the best there is. Otherwise the
 * planners compete in rollouts, cheapest first, until one all but always succeeds.
 */
final class Contest {
  /** A lead in success rate beyond the noise of a trial on common random numbers. */
  private static final double CLEAR_LEAD = 0.002;

  /** A plan this far behind in a quick trial is not tried in full. */
  static final double HOPELESS_LAG = 0.08;

  private final Trials trials;
  private @Nullable Planner leader;
  private double rate;

  private Contest(Trials trials) {
    this.trials = trials;
  }

  static Planner best(Question question, InputSet inputs) {

    int dimension = question.samples().stateDimension();
    Checks.plannerFits(dimension);
    ReachProblem problem = question.automaton().problem();
    if (!problem.hasDeadline() && problem.kind() == ReachProblem.Kind.SAFETY) {
      return new LastingPlanner(question, inputs.candidates());
    } else if (!problem.hasDeadline() || problem.kind() == ReachProblem.Kind.TEMPORAL) {
      return new PricedPlanner(question, inputs.candidates(), null);
    }
    CandidateLattice grid =
        !ExactAxes.of(question.kernel()).allowLattice(dimension)
            ? null
            : LatticePlanner.grid(question, inputs.candidates());
    Planner lattice =
        grid != null && grid.isResolved()
            ? new LatticePlanner(question, inputs.candidates(), grid)
            : null;
    if (lattice != null && !inputs.continuous()) {
      return lattice;
    }
    Contest contest = new Contest(Trials.of(question));
    InputSet sampled = inputs.keep(question.coverage().get().inRange(inputs.candidates()));
    Optional.ofNullable(lattice).ifPresent(contest::enter);
    TrajectoryPlanner.search(contest.trials, sampled).ifPresent(contest::enter);
    if (grid != null
        && lattice == null
        && contest.rate < Trials.UNBEATABLE
        && (grid.isAffordable() || contest.rate == 0)) {
      contest.enter(new LatticePlanner(question, inputs.candidates(), grid));
    }
    if (contest.rate < 1) {
      contest.enter(ConstantPlanner.race(contest.trials, sampled));
    }
    Planner leader = Objects.requireNonNull(contest.leader);
    boolean affordable = ParticlePlanner.rounds(question) >= 2 || contest.rate == 0;
    if (contest.rate < Trials.UNBEATABLE && affordable && lattice == null) {
      contest.enter(
          new ParticlePlanner(
              contest.trials,
              inputs.candidates(),
              contest.rate > 0 ? leader.plan() : null,
              contest.rate));
    }
    return Objects.requireNonNull(contest.leader);
  }

  private void enter(Planner rival) {
    if (leader != null && rival.quickRate(trials) < rate - HOPELESS_LAG) {
      return;
    }
    double own = trials.rate(rival.plan(), Trials.FULL);
    if (leader == null || own > rate + CLEAR_LEAD * Math.min(1, 20 * (1 - rate))) {
      leader = rival;
      rate = own;
    }
  }
}
