package org.kreach.control.internal.plan;

import java.util.List;
import org.kreach.control.internal.policy.Plan;
import org.kreach.control.internal.policy.TableDecider;
import org.kreach.control.internal.question.Checks;
import org.kreach.control.internal.question.Question;
import org.kreach.core.internal.linear.Matrix;

/** For safety with no deadline: the first step of a plan for a long time, taken at every step. */
final class LastingPlanner implements Planner {
  private static final int STEPS = 200;

  private final Question question;
  private final Planner finite;

  LastingPlanner(Question question, Matrix candidates) {
    Checks.modalPlanner(question.automaton().problem(), question.samples().stateDimension());
    this.question = question;
    Question limited = question.about(question.automaton().until(STEPS));
    finite = new LatticePlanner(limited, candidates, LatticePlanner.grid(limited, candidates));
  }

  private Plan firstStep(Plan plan) {
    TableDecider all = (TableDecider) plan.decider();
    return Plan.of(
        question, plan.candidates(), new TableDecider(all.lattice(), List.of(all.table().get(0))));
  }

  @Override
  public Plan plan() {
    return firstStep(finite.plan());
  }

  @Override
  public Plan replan(Question other) {
    return firstStep(finite.replan(other.about(question.automaton().until(STEPS))));
  }

  @Override
  public boolean isExhaustive() {
    return true;
  }
}
