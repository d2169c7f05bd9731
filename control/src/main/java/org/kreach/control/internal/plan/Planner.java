package org.kreach.control.internal.plan;

import java.util.Arrays;
import org.kreach.control.internal.policy.Plan;
import org.kreach.control.internal.question.Automaton;
import org.kreach.control.internal.question.Checks;
import org.kreach.control.internal.question.Question;
import org.kreach.control.internal.question.StartSet;
import org.kreach.control.internal.solve.Precision;
import org.kreach.control.internal.solve.Rollouts;
import org.kreach.core.Policy;
import org.kreach.core.StochasticSystem;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.random.Streams;
import org.kreach.embedding.internal.seam.HiddenState;
import org.kreach.embedding.internal.seam.TransitionKernel;

/** A way of finding a maximal policy on an embedding that can be sampled. */
interface Planner {
  /** A lead in success rate beyond the noise of a trial on common random numbers. */
  double CLEAR_LEAD = 0.002;

  Plan plan();

  /** Plans again, cheaply, on a refitted embedding. */
  Plan replan(Question question);

  /**
   * A lattice where it resolves the noise, fitted values above three dimensions, else the better.
   */
  static Planner best(Question question, Matrix candidates) {
    HiddenState hidden = TransitionKernel.of(question.embedding()).hiddenState().orElse(null);
    if (hidden != null) {
      return new ObservedPlanner(question, hidden, candidates);
    }
    if (question.embedding().samples().stateDimension() > Checks.MAX_LATTICE_DIMENSION) {
      return new ParticlePlanner(question, candidates);
    }
    LatticePlanner lattice = new LatticePlanner(question, candidates, Precision.FINE);
    if (lattice.isResolved()) {
      return lattice;
    }
    Planner particles = new ParticlePlanner(question, candidates);
    return trial(question, particles.plan(), 16_384)
            > trial(question, lattice.plan(), 16_384) + CLEAR_LEAD
        ? particles
        : lattice;
  }

  /** The success rate over the open starts, on noise that is the same for every policy tried. */
  static double trial(Question question, Policy policy, int runs) {
    Matrix starts = openStarts(question);
    Matrix some = starts.keep(Streams.subset(starts.rows, runs));
    int each = runs / some.rows;
    Rollouts rollouts =
        new Rollouts(
            (StochasticSystem) question.embedding(),
            question.problem(),
            policy,
            question.seed(),
            "comparing",
            true);
    return Arrays.stream(rollouts.successes(StartSet.at(some), 0, each)).average().orElse(0) / each;
  }

  /** The starts whose outcome is open, or all if none is. */
  static Matrix openStarts(Question question) {
    Matrix all = question.starts().points();
    int[] open = new Automaton(question.problem()).open(0, all);
    return open.length == 0 ? all : all.keep(open);
  }
}
