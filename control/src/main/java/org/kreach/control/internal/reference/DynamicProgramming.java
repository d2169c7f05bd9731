package org.kreach.control.internal.reference;

import org.kreach.control.internal.plan.CandidateLattice;
import org.kreach.control.internal.question.Automaton;
import org.kreach.control.internal.question.Checks;
import org.kreach.control.internal.question.Solver;
import org.kreach.control.internal.question.StartSet;
import org.kreach.control.internal.solve.Lattice;
import org.kreach.control.internal.solve.PolicyEvaluator;
import org.kreach.control.internal.solve.Precision;
import org.kreach.control.internal.solve.ProbabilityRule;
import org.kreach.control.internal.solve.Recursion;
import org.kreach.control.internal.solve.ValueFunction;
import org.kreach.core.Policies;
import org.kreach.core.ReachProblem;
import org.kreach.core.StochasticSystem;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.embedding.internal.seam.TransitionKernel;

/** Dynamic programming on a known system. */
public final class DynamicProgramming {
  private DynamicProgramming() {}

  public static PolicyEvaluator evaluator(StochasticSystem system, ReachProblem problem) {
    Checks.problem(problem, system.stateDimension());
    Checks.latticeFits(system.stateDimension());
    return new PolicyEvaluator(
        new KnownKernel(system), problem, Solver.RECURSION, Precision.REFERENCE, 0);
  }

  /** The maximal value itself, for a law that is known and so flatters no policy. */
  public static double[] bestValues(PolicyEvaluator evaluator, Matrix candidates, StartSet starts) {
    TransitionKernel kernel = evaluator.kernel();
    Automaton automaton = new Automaton(evaluator.problem());
    if (automaton.horizon() == 0) {
      return evaluator.run(Policies.constant(candidates.point(0)), starts).probabilities();
    }
    Lattice lattice =
        evaluator.lattice(
            CandidateLattice.extent(evaluator, candidates, starts, CandidateLattice.seeds(starts)),
            kernel.shift(evaluator.atoms()).isPresent() ? 2 : candidates.rows);
    return ValueFunction.of(
            new Recursion(
                new ProbabilityRule(automaton),
                CandidateLattice.operator(kernel, evaluator.atoms(), lattice, candidates),
                Recursion.Choice.largest(candidates),
                lattice),
            starts)
        .probabilities();
  }
}
