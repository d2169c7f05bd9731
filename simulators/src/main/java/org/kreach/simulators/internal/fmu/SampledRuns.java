package org.kreach.simulators.internal.fmu;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import java.util.random.RandomGenerator;
import org.kreach.core.Transitions;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.random.Streams;

/** Unbroken runs from sampled states under sampled inputs, for when no policy is known yet. */
final class SampledRuns {
  private static final int RUNS = 16;

  /** So many last the whole horizon, for long delays and late effects. */
  private static final int LONG_RUNS = 6;

  /** But no longer than this, since a problem with no deadline has a vast horizon. */
  private static final int LONG = 1024;

  /** The others end after so many steps, since a run costs two transitions for each. */
  private static final int SHORT = 16;

  private SampledRuns() {}

  /**
   * Half of the runs take the inputs in the samples' order, which repeats an episode. The others
   * hold random ones for 1, 2, 4 and more steps, for a memory that is slow to fill.
   *
   * @param states how many of the samples' states are the FMU's, without the clock
   * @param disturb adds input noise and disturbances to inputs
   */
  static List<UnbrokenRun> of(
      Transitions samples,
      int states,
      int horizon,
      BiFunction<Matrix, RandomGenerator, Matrix> disturb) {
    RandomGenerator random = Streams.of(0, "probing", 0);
    Matrix inputs = Matrix.of(samples.inputs());
    int[] episodes = samples.episodeStarts();
    List<UnbrokenRun> runs = new ArrayList<>();
    for (int run = 0; run < RUNS; run++) {
      boolean replays = run % 2 == 0;
      int first =
          replays ? episodes[random.nextInt(episodes.length - 1)] : random.nextInt(samples.count());
      int[] rows = new int[Math.max(2, Math.min(horizon, run < LONG_RUNS ? LONG : SHORT))];
      int hold = 1 << (run / 2 % 4);
      for (int k = 0; k < rows.length; k++) {
        if (replays) {
          rows[k] = (first + k) % samples.count();
        } else {
          rows[k] = k % hold == 0 ? random.nextInt(samples.count()) : rows[k - 1];
        }
      }
      runs.add(
          new UnbrokenRun(
              Arrays.copyOf(samples.states().point(first), states),
              0,
              List.of(disturb.apply(inputs.select(rows), random).toArray())));
    }
    return runs;
  }
}
