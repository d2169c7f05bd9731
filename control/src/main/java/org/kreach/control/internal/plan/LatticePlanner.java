package org.kreach.control.internal.plan;

import java.util.BitSet;
import java.util.List;
import org.kreach.control.internal.coverage.Coverage;
import org.kreach.control.internal.policy.Plan;
import org.kreach.control.internal.policy.TableDecider;
import org.kreach.control.internal.question.Automaton;
import org.kreach.control.internal.question.Question;
import org.kreach.control.internal.solve.Lattice;
import org.kreach.control.internal.solve.PolicyEvaluator;
import org.kreach.control.internal.solve.Precision;
import org.kreach.control.internal.solve.ProbabilityRule;
import org.kreach.control.internal.solve.StepRule;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.core.internal.parallel.Parallel;
import org.kreach.core.internal.random.Streams;
import org.kreach.embedding.internal.seam.BatchFunction;

/** Dynamic programming on a lattice. The policy is a table of the best candidate at each node. */
final class LatticePlanner implements Planner {
  /** The margin costs at most a few thousandths of probability, and only among near ties. */
  private static final double MARGIN_WEIGHT = 5e-4;

  private final Matrix candidates;
  private final Coverage coverage;
  private final CandidateLattice grid;

  /** For each node, the candidates that it may use; null until one is needed and found wanting. */
  private final BitSet[] usable;

  /** For each node, the candidates already known to be near a sample. */
  private final BitSet[] near;

  private final Plan plan;

  LatticePlanner(Question question, Matrix candidates, Precision precision) {
    this.candidates = candidates;
    coverage = question.coverage().get();
    Matrix sampled = Matrix.of(question.embedding().samples().states());
    grid =
        new CandidateLattice(
            PolicyEvaluator.of(question, precision),
            candidates,
            question.starts(),
            Matrix.stack(
                List.of(
                    sampled.keep(Streams.subset(sampled.rows, 4096)),
                    CandidateLattice.seeds(question.starts()))));
    Lattice lattice = grid.lattice();
    usable = new BitSet[lattice.size()];
    near = new BitSet[lattice.size()];
    List<StepRule> rules =
        List.of(
            new ProbabilityRule(new Automaton(question.problem())),
            new Margins(question, candidates));
    int[][] table = new int[question.problem().horizon()][lattice.size()];
    double[] values = new double[lattice.size()];
    double[] margins = new double[lattice.size()];
    for (int step = table.length - 1; step >= 0; step--) {
      List<BatchFunction> onward =
          List.of(
              new Lattice.Field(lattice, values.clone()),
              new Lattice.Field(lattice, margins.clone()));
      int[] chosen = table[step];
      grid.sweep(
          grid.operator().expect(rules, step + 1, onward),
          (first, nodes, next) ->
              choose(first, nodes, next.get(0), next.get(1), chosen, values, margins));
      Parallel.listener().advanced("planning", table.length - step, table.length);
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
      double widest = Double.NEGATIVE_INFINITY;
      for (int c = 0; c < scores.length; c++) {
        scores[c] = value.get(i, c) + MARGIN_WEIGHT * margin.get(i, c);
        widest = margin.get(i, c) > widest ? margin.get(i, c) : widest;
      }
      int best = bestUsable(first + i, nodes, i, scores);
      chosen[first + i] = best;
      values[first + i] = value.get(i, best);
      margins[first + i] = widest;
    }
  }

  /** Coverage does not change with the step, so what is learnt of it is kept. */
  private int bestUsable(int node, Matrix nodes, int row, double[] scores) {
    int best = Vectors.argmax(scores);
    if (usable[node] == null) {
      near[node] = near[node] == null ? new BitSet() : near[node];
      if (near[node].get(best) || coverage.allows(nodes.point(row), candidates.point(best))) {
        near[node].set(best);
        return best;
      }
      usable[node] = coverage.usable(nodes.point(row), candidates);
    }
    best = usable[node].nextSetBit(0);
    for (int c = best; c >= 0; c = usable[node].nextSetBit(c + 1)) {
      best = scores[c] > scores[best] ? c : best;
    }
    return best;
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
    return new LatticePlanner(question, candidates, Precision.COARSE).plan;
  }
}
