package org.kreach.control.internal.plan;

import java.util.List;
import org.kreach.control.internal.coverage.Coverage;
import org.kreach.control.internal.policy.Plan;
import org.kreach.control.internal.policy.TableDecider;
import org.kreach.control.internal.question.Automaton;
import org.kreach.control.internal.question.Question;
import org.kreach.control.internal.solve.Lattice;
import org.kreach.control.internal.solve.LatticeExtent;
import org.kreach.control.internal.solve.PolicyEvaluator;
import org.kreach.control.internal.solve.Precision;
import org.kreach.control.internal.solve.ProbabilityRule;
import org.kreach.control.internal.solve.Recursion;
import org.kreach.core.Points;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.core.internal.parallel.Parallel;
import org.kreach.core.internal.random.Streams;
import org.kreach.embedding.internal.seam.TransitionKernel;

/** Dynamic programming on a lattice. The policy is a table of the best candidate at each node. */
public final class LatticePlanner implements Planner {
  /** The margin costs at most a few thousandths of probability, and only among near ties. */
  private static final double MARGIN_WEIGHT = 5e-4;

  private static final int MARGIN_ATOMS = 24;

  private final Matrix candidates;
  private final Plan plan;
  private final boolean resolved;

  LatticePlanner(Question question, Matrix candidates, Precision precision) {
    this.candidates = candidates;
    PolicyEvaluator evaluator = PolicyEvaluator.of(question, precision);
    TransitionKernel kernel = evaluator.kernel();
    Matrix sampled = Matrix.of(question.embedding().samples().states());
    LatticeExtent extent =
        CandidateLattice.extent(
            evaluator,
            candidates,
            question.starts(),
            Matrix.stack(
                List.of(
                    sampled.keep(Streams.subset(sampled.rows, 4096)),
                    CandidateLattice.seeds(question.starts()))));
    boolean shared = kernel.shift(MARGIN_ATOMS).isPresent();
    int atoms = shared ? evaluator.atoms() : Math.min(256, evaluator.atoms());
    Lattice lattice =
        evaluator.lattice(
            extent, shared ? 2 : (double) candidates.rows * atoms / evaluator.atoms());
    resolved = extent.isResolvedBy(lattice);
    Matrix nodes = lattice.nodes();
    Recursion margins =
        new Recursion(
            new Margins(question, candidates),
            CandidateLattice.operator(kernel, MARGIN_ATOMS, lattice, candidates),
            Recursion.Choice.largest(candidates),
            lattice);
    Coverage coverage = question.coverage().get();
    int[][] table = new int[question.problem().horizon()][nodes.rows];
    Recursion.Choice choice =
        (step, next, states) -> {
          double[] chosen = new double[states.rows];
          Parallel.tiles(
              states.rows,
              256,
              (from, to) -> {
                Matrix part = states.slice(from, to);
                Points value = next.over(part, candidates);
                Points margin = margins.expectations().get(step).over(part, candidates);
                for (int i = 0; i < part.rows; i++) {
                  double[] scores = value.point(i);
                  Vectors.addScaled(scores, MARGIN_WEIGHT, margin.point(i));
                  table[step][from + i] = coverage.best(part.point(i), candidates, scores);
                  chosen[from + i] = value.get(i, table[step][from + i]);
                }
              });
          return chosen;
        };
    Recursion values =
        new Recursion(
            new ProbabilityRule(new Automaton(question.problem())),
            CandidateLattice.operator(kernel, atoms, lattice, candidates),
            choice,
            lattice);
    choice.values(0, values.expectations().get(0), nodes);
    plan = Plan.of(question, candidates, new TableDecider(lattice, List.of(table)));
  }

  boolean isResolved() {
    return resolved;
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
