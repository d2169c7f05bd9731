package org.kreach.control.internal.plan;

import java.util.List;
import org.kreach.control.internal.policy.Plan;
import org.kreach.control.internal.question.Automaton;
import org.kreach.control.internal.question.InputSet;
import org.kreach.control.internal.question.Price;
import org.kreach.control.internal.question.Question;
import org.kreach.embedding.Embedding;

/**
 * A policy for no deadline, where value iteration on a lattice is not available. It follows the
 * first {@code kept} steps of a finite-horizon plan, and then repeats the last of those for ever.
 */
record LastingPlanner(Question question, Planner finite, int kept) implements Planner {
  /** Far from this deadline, a lattice's policy for safety no longer changes with the step. */
  private static final int LATTICE_STEPS = 200;

  /** The other planners get this deadline, and then one four times as far if that is too near. */
  private static final int STEPS = 40;

  private static final double NEAR_ENOUGH = 0.9;

  static List<Planner> search(Question question, InputSet inputs, int solves, boolean onLattice) {
    Automaton endless = question.automaton();
    if (onLattice) {
      Question limited = question.about(endless.until(LATTICE_STEPS));
      return List.of(
          new LastingPlanner(
              question,
              LatticePlanner.of(limited, CandidateLattice.of(limited, inputs.candidates(), solves)),
              1));
    }
    List<Planner> near = within(question, inputs, solves, STEPS);
    Trials trials = Trials.of(question);
    double rate = endless.winsEarly() ? near.get(0).quickRate(trials) : 1;
    List<Planner> far =
        rate < NEAR_ENOUGH ? within(question, inputs, solves, 4 * STEPS) : List.of();
    return far.isEmpty() || far.get(0).quickRate(trials) <= rate ? near : far;
  }

  /**
   * Plans for a finite horizon. A plan for safety takes more risk as its deadline nears, so only
   * its first half is kept.
   */
  private static List<Planner> within(Question question, InputSet inputs, int solves, int steps) {
    return Contest.run(question.about(question.automaton().until(steps)), inputs, solves).stream()
        .<Planner>map(
            finite ->
                new LastingPlanner(
                    question, finite, question.automaton().winsEarly() ? steps : steps / 2))
        .toList();
  }

  private Plan lasting(Plan plan) {
    return Plan.of(question, plan.candidates(), plan.decider().firstSteps(kept));
  }

  @Override
  public Plan plan() {
    return lasting(finite.plan());
  }

  @Override
  public Plan replan(Embedding refitted) {
    return lasting(finite.replan(refitted));
  }

  @Override
  public Planner at(Price price) {
    return new LastingPlanner(question, finite.at(price), kept);
  }

  /**
   * True for safety, where a probability of 0 for ever is usual and does not mean that the search
   * failed.
   */
  @Override
  public boolean isExhaustive() {
    return !question.automaton().winsEarly();
  }
}
