package org.kreach.control.internal.plan;

import org.kreach.control.internal.coverage.Coverage;
import org.kreach.control.internal.policy.GreedyDecider;
import org.kreach.control.internal.policy.Plan;
import org.kreach.control.internal.question.Question;
import org.kreach.control.internal.solve.Operator;
import org.kreach.control.internal.solve.ProbabilityRule;
import org.kreach.control.internal.solve.Recursion;
import org.kreach.control.internal.solve.StepRule;
import org.kreach.control.internal.solve.ValueFunction;
import org.kreach.core.Points;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.parallel.Parallel;

/** The paper's maximal recursion, for an embedding that evaluates functions at its own samples. */
final class GreedyPlanner {

  private final Question question;
  private final Matrix candidates;
  private final Recursion values;

  GreedyPlanner(Question question, Matrix candidates) {
    this.question = question;
    this.candidates = candidates;
    values = recursion(new ProbabilityRule(question.automaton()));
  }

  private Recursion recursion(StepRule rule) {
    Coverage coverage = question.coverage().get();
    return new Recursion(
        rule,
        Operator.of(question.embedding()::expect),
        (step, next, states) -> {
          Points table = next.over(states, candidates);
          double[] best = new double[states.rows];
          Parallel.tiles(
              states.rows,
              256,
              (from, to) -> {
                for (int i = from; i < to; i++) {
                  double[] scores = table.point(i);
                  best[i] = scores[coverage.best(states.point(i), candidates, scores)];
                }
              });
          return best;
        });
  }

  ValueFunction estimate() {
    return ValueFunction.of(values, question.starts());
  }

  Plan plan() {
    return Plan.of(
        question,
        candidates,
        new GreedyDecider(
            values.expectations(),
            recursion(new Margins(question, candidates)).expectations(),
            question.coverage().get()));
  }

  Plan replan(Question other) {
    return new GreedyPlanner(other, candidates).plan();
  }
}
