package org.kreach.control.internal.episodes;

import java.util.random.RandomGenerator;
import org.kreach.control.internal.question.Automaton;
import org.kreach.control.internal.question.StartSet;
import org.kreach.control.internal.solve.Runs;
import org.kreach.core.EpisodicSystem;
import org.kreach.core.Policies;
import org.kreach.core.ReachProblem;
import org.kreach.core.Regions;
import org.kreach.core.StochasticSystem;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.random.Streams;

/** A system whose state can be set, as one that is reset to any of some starts. */
public record FromStarts(StochasticSystem system, StartSet starts, double[] periods)
    implements EpisodicSystem {
  @Override
  public int stateDimension() {
    return system.stateDimension();
  }

  @Override
  public int inputDimension() {
    return system.inputDimension();
  }

  @Override
  public int workers() {
    return 1024;
  }

  @Override
  public Episode reset(long seed) {
    RandomGenerator random = Streams.of(seed, "episode", 0);
    // The loop's policy and problem play no part: whoever steps the episode brings its own.
    Runs run =
        new Runs.Loop(
                system, Policies.none(), Automaton.of(ReachProblem.safety(Regions.everywhere())))
            .from(starts, new int[] {random.nextInt(starts.count())}, 0, random);
    return new Episode() {
      @Override
      public double[] reading() {
        return run.readings().data;
      }

      @Override
      public Status step(double[] input) {
        run.arrive(Matrix.row(input), run.draw(Matrix.row(input)));
        return Status.RUNNING;
      }
    };
  }
}
