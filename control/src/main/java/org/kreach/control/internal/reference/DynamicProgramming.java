package org.kreach.control.internal.reference;

import java.util.List;
import org.kreach.control.internal.plan.CandidateLattice;
import org.kreach.control.internal.question.Automaton;
import org.kreach.control.internal.question.Checks;
import org.kreach.control.internal.question.Solver;
import org.kreach.control.internal.question.StartSet;
import org.kreach.control.internal.solve.Lattice;
import org.kreach.control.internal.solve.PolicyEvaluator;
import org.kreach.control.internal.solve.Precision;
import org.kreach.control.internal.solve.ProbabilityRule;
import org.kreach.control.internal.solve.StepRule;
import org.kreach.core.Policies;
import org.kreach.core.ReachProblem;
import org.kreach.core.StochasticSystem;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.core.internal.parallel.Parallel;
import org.kreach.embedding.Expectation;
import org.kreach.embedding.internal.spi.BatchFunction;

/** Dynamic programming on a known system. */
public final class DynamicProgramming {
  private DynamicProgramming() {}

  public static PolicyEvaluator evaluator(StochasticSystem system, ReachProblem problem) {
    Checks.problem(problem, system.stateDimension());
    Checks.plain(problem);
    Checks.latticeFits(system.stateDimension());
    return new PolicyEvaluator(
        new KnownKernel(system), Automaton.of(problem), Solver.RECURSION, Precision.REFERENCE, 0);
  }

  /** The maximal value itself, for a law that is known and so flatters no policy. */
  public static double[] bestValues(PolicyEvaluator evaluator, Matrix candidates, StartSet starts) {
    if (evaluator.automaton().horizon() == 0) {
      return evaluator.run(Policies.constant(candidates.point(0)), starts).probabilities();
    }
    CandidateLattice grid =
        new CandidateLattice(evaluator, candidates, starts, CandidateLattice.seeds(starts));
    List<StepRule> rule = List.of(new ProbabilityRule(evaluator.automaton()));
    double[] values = new double[grid.lattice().size()];
    for (int step = evaluator.automaton().horizon(); ; step--) {
      List<Expectation> next =
          grid.operator()
              .expect(rule, step, List.of(new Lattice.Field(grid.lattice(), values.clone())));
      if (step == 1) {
        return starts.answers(atStarts(rule.get(0), next.get(0), candidates, starts.points()));
      }
      grid.sweep(
          next,
          (first, nodes, tables) ->
              System.arraycopy(largest(tables.get(0)), 0, values, first, nodes.rows));
    }
  }

  private static double[] atStarts(
      StepRule rule, Expectation next, Matrix candidates, Matrix points) {
    BatchFunction value =
        rule.value(0, states -> largest(Matrix.of(next.over(states, candidates))));
    double[] values = new double[points.rows];
    Parallel.tiles(
        points.rows,
        256,
        (from, to) ->
            System.arraycopy(value.apply(points.slice(from, to)), 0, values, from, to - from));
    return values;
  }

  private static double[] largest(Matrix table) {
    return Vectors.of(table.rows, i -> Vectors.max(table.point(i)));
  }
}
