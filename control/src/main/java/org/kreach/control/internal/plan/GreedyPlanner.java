package org.kreach.control.internal.plan;

import java.util.stream.IntStream;
import org.kreach.control.internal.coverage.Coverage;
import org.kreach.control.internal.policy.GreedyDecider;
import org.kreach.control.internal.policy.ModalDecider;
import org.kreach.control.internal.policy.Plan;
import org.kreach.control.internal.question.Question;
import org.kreach.control.internal.solve.Operator;
import org.kreach.control.internal.solve.Payoff;
import org.kreach.control.internal.solve.StepRule;
import org.kreach.control.internal.solve.ValueFunction;
import org.kreach.control.internal.solve.ValueTable;
import org.kreach.core.Points;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.parallel.Parallel;
import org.kreach.embedding.Embedding;

/** The paper's maximal recursion, for an embedding that evaluates functions at its own samples. */
final class GreedyPlanner {
  private final Question question;
  private final Matrix candidates;
  private final ValueTable values;

  GreedyPlanner(Question question, Matrix candidates) {
    this.question = question;
    this.candidates = candidates;
    values = table(Payoff.success(question.automaton()));
  }

  private ValueTable table(StepRule rule) {
    Coverage coverage = question.coverage().get();
    return ValueTable.exact(
        question.automaton(),
        rule,
        Operator.of((function, place) -> question.embedding().expect(function)),
        (step, mode, next, states) -> {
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
    ValueTable margins = table(new Margins(question, candidates));
    return Plan.of(
        question,
        candidates,
        ModalDecider.of(
            IntStream.range(0, question.automaton().modes())
                .mapToObj(
                    mode ->
                        new GreedyDecider(
                            values.expectations(mode),
                            margins.expectations(mode),
                            question.coverage().get()))
                .toList()));
  }

  Plan replan(Embedding refitted) {
    return new GreedyPlanner(question.on(refitted), candidates).plan();
  }
}
