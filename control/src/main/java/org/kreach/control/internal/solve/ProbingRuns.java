package org.kreach.control.internal.solve;

import java.util.Arrays;
import java.util.random.RandomGenerator;
import org.kreach.control.internal.question.StartSet;
import org.kreach.core.internal.carry.RestartProbe;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.core.internal.random.Streams;

/**
 * The runs on which a restarted simulator is probed. They follow the policy from the starts until
 * they are settled, so they meet the inputs, states and times that a bound will rest on.
 */
public final class ProbingRuns {
  /** So many show an effect on one run in twenty with a chance of 96%. */
  private static final int FEWEST = 64;

  /** A tighter bound gets a closer look: one more probe for so many of its runs. */
  private static final int RUNS_PER_PROBE = 32;

  /** The further probes take at most so many steps, since all are held in memory. */
  private static final int MOST_STEPS = 1 << 16;

  private ProbingRuns() {}

  /** Throws if restarts change the system of rollouts that make so many runs from each start. */
  public static void require(Rollouts rollouts, StartSet starts, int runsEach) {
    Runs.Loop loop = rollouts.loop();
    int[] open = loop.automaton().openStarts(0, starts);
    if (open.length == 0) {
      return;
    }
    long further = (long) open.length * runsEach / RUNS_PER_PROBE;
    int count =
        FEWEST + (int) Math.min(further, MOST_STEPS / Math.max(1, loop.automaton().horizon()));
    int[] chosen = Vectors.select(open, Streams.subset(open.length, count));
    int[] owners = new int[count];
    Arrays.setAll(owners, i -> chosen[(int) ((long) i * chosen.length / count)]);
    RandomGenerator random = Streams.of(rollouts.seed(), "probing", 0);
    RestartProbe.of(loop.system())
        .requireSameUnbroken(
            recorder -> {
              Runs runs = loop.from(starts, owners, 0, random);
              while (runs.keepOpen()) {
                Matrix states = runs.readings().beside(runs.ofSystem());
                Matrix next = recorder.step(runs.numbers(), states, runs.inputs(), random);
                runs.arrive(runs.inputs(), next.leading(runs.readings().cols));
              }
            });
  }
}
