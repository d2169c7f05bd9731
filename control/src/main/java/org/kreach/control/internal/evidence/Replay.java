package org.kreach.control.internal.evidence;

import java.util.random.RandomGenerator;
import org.kreach.control.internal.solve.Runs;
import org.kreach.core.StochasticSystem;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;

/**
 * Runs of an embedding from a logged window's past, under the logged inputs.
 *
 * @param modes the problem's mode at the end of each run
 * @param readings at the end of the runs that did not fail
 */
public record Replay(double[] modes, Matrix readings) {
  public static Replay of(
      StochasticSystem embedding,
      Windows windows,
      int row,
      int steps,
      int runs,
      RandomGenerator random) {
    Runs batch = windows.replay(embedding, row, steps, runs, random);
    double[] ends = batch.modes().clone();
    while (batch.step() < steps && batch.count() > 0) {
      batch.advance();
      for (int i = 0; i < batch.count(); i++) {
        ends[batch.numbers()[i]] = batch.modes()[i];
      }
      batch.keepFinite();
    }
    return new Replay(ends, batch.readings());
  }

  /** The share of runs that ended in a mode. */
  public double share(double mode) {
    return (double) Vectors.where(modes.length, i -> modes[i] == mode).length / modes.length;
  }
}
