package org.kreach.control.internal;

import java.util.Arrays;
import org.kreach.control.Starts;
import org.kreach.core.Policy;
import org.kreach.core.StochasticSystem;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.random.Streams;

/** A way of finding a maximal policy on an embedding that can be sampled. */
interface Planner {
  Plan plan();

  /** Plans again, cheaply, on a refitted embedding. */
  Plan replan(Task task);

  /**
   * A lattice where it resolves the noise, fitted values above three dimensions, else the better.
   */
  static Planner best(Task task, Matrix candidates) {
    if (task.embedding().samples().stateDimension() > Lattice.MAX_DIMENSION) {
      return new ParticlePlanner(task, candidates);
    }
    LatticePlanner lattice = new LatticePlanner(task, candidates, Precision.FINE);
    if (lattice.isResolved()) {
      return lattice;
    }
    Planner particles = new ParticlePlanner(task, candidates);
    return trial(task, particles.plan(), 16_384) > trial(task, lattice.plan(), 16_384) + 0.002
        ? particles
        : lattice;
  }

  /** The success rate over the open starts, on noise that is the same for every policy tried. */
  static double trial(Task task, Policy policy, int runs) {
    Matrix starts = openStarts(task);
    Matrix some = starts.keep(Streams.subset(starts.rows, runs));
    int each = runs / some.rows;
    Rollouts rollouts =
        new Rollouts(
            (StochasticSystem) task.embedding(),
            task.problem(),
            policy,
            task.seed(),
            "comparing",
            true);
    return Arrays.stream(rollouts.successes(Starts.at(some), 0, each)).average().orElse(0) / each;
  }

  /** The starts whose outcome is open, or all if none is. */
  static Matrix openStarts(Task task) {
    Matrix all = Matrix.of(task.starts().points());
    int[] open = new Rules(task.problem()).open(0, all);
    return open.length == 0 ? all : all.keep(open);
  }
}
