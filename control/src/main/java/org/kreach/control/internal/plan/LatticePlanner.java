package org.kreach.control.internal.plan;

import java.util.Arrays;
import java.util.List;
import org.kreach.control.internal.policy.Plan;
import org.kreach.control.internal.policy.TableDecider;
import org.kreach.control.internal.question.Question;
import org.kreach.control.internal.solve.Lattice;
import org.kreach.control.internal.solve.PolicyEvaluator;
import org.kreach.control.internal.solve.Precision;
import org.kreach.control.internal.solve.ProbabilityRule;
import org.kreach.control.internal.solve.SteadyState;
import org.kreach.control.internal.solve.StepRule;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.parallel.Parallel;
import org.kreach.embedding.internal.spi.BatchFunction;

/** Dynamic programming on a lattice. The policy is a table of the best candidate at each node. */
final class LatticePlanner implements Planner {
  /** The margin costs at most a few thousandths of probability, and only among near ties. */
  private static final double MARGIN_WEIGHT = 5e-4;

  private final Matrix candidates;

  private final CandidateLattice grid;

  private final UsableCandidates usable;

  private final Plan plan;

  static CandidateLattice grid(Question question, Matrix candidates) {
    return new CandidateLattice(
        PolicyEvaluator.of(question, Precision.FINE),
        candidates,
        question.starts(),
        CandidateLattice.seeds(question));
  }

  LatticePlanner(Question question, Matrix candidates, CandidateLattice grid) {
    this.candidates = candidates;
    this.grid = grid;
    Lattice lattice = grid.lattice();
    usable = new UsableCandidates(candidates, question.coverage().get(), lattice.size());
    List<StepRule> rules =
        List.of(new ProbabilityRule(question.automaton()), new Margins(question, candidates));
    int[][] table = new int[question.horizon()][];
    double[] values = new double[lattice.size()];
    double[] margins = new double[lattice.size()];
    SteadyState steady = new SteadyState(question.automaton().problem(), grid.precision());
    for (int step = table.length - 1; step >= 0; step--) {
      double[] later = values.clone();
      List<BatchFunction> onward =
          List.of(new Lattice.Field(lattice, later), new Lattice.Field(lattice, margins.clone()));
      int[] chosen = new int[lattice.size()];
      table[step] = chosen;
      grid.sweep(
          grid.operator().expect(rules, step + 1, onward),
          (first, nodes, next) ->
              choose(first, nodes, next.get(0), next.get(1), chosen, values, margins));
      Parallel.listener().advanced("planning", table.length - step, table.length);
      if (steady.factor(step, values, later).isPresent()) {
        Arrays.fill(table, 0, step, chosen);
        Parallel.listener().advanced("planning", table.length, table.length);
        break;
      }
    }
    plan = Plan.of(question, candidates, new TableDecider(lattice, List.of(table)));
  }

  private void choose(
      int first,
      Matrix nodes,
      Matrix value,
      Matrix margin,
      int[] chosen,
      double[] values,
      double[] margins) {
    double[] scores = new double[candidates.rows];
    for (int i = 0; i < nodes.rows; i++) {
      margins[first + i] = score(value.data, margin.data, i * scores.length, scores);
      int best = usable.best(first + i, nodes, i, scores);
      chosen[first + i] = best;
      values[first + i] = value.get(i, best);
    }
  }

  /** Fills in one node's scores, and returns its widest margin. */
  private static double score(double[] values, double[] margins, int from, double[] scores) {
    double widest = Double.NEGATIVE_INFINITY;
    for (int c = 0; c < scores.length; c++) {
      scores[c] = values[from + c] + MARGIN_WEIGHT * margins[from + c];
      widest = margins[from + c] > widest ? margins[from + c] : widest;
    }
    return widest;
  }

  @Override
  public boolean isExhaustive() {
    return grid.isResolved();
  }

  @Override
  public Plan plan() {
    return plan;
  }

  @Override
  public Plan replan(Question question) {
    return new LatticePlanner(
            question, candidates, grid.on(PolicyEvaluator.of(question, Precision.COARSE)))
        .plan;
  }
}
