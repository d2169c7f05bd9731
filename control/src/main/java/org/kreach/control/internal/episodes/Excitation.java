package org.kreach.control.internal.episodes;

import java.util.random.RandomGenerator;
import org.kreach.core.Distribution;
import org.kreach.core.internal.linear.ColumnStats;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.logs.Empirical;

/**
 * Random inputs that are held for a while, since a plant averages out those that change at every
 * step.
 */
public record Excitation(Distribution inputs) {
  /** Episodes take turns with these mean numbers of steps for which an input is held. */
  private static final int[] HOLDS = {4, 2, 8, 4, 1};

  /** The deviation of the noise on a policy's inputs, as a share of half their range. */
  private static final double DITHER = 0.15;

  /** A row for each step of the episode with this number. */
  public Matrix held(long episode, int length, RandomGenerator random) {
    // A design lists its points in order, so they are drawn from at random.
    Matrix drawn =
        Matrix.of(
            inputs.isRandom()
                ? inputs.draw(length, random)
                : new Empirical(spread()).draw(length, random));
    int hold = HOLDS[(int) (episode % HOLDS.length)];
    int[] rows = new int[length];
    for (int step = 1; step < length; step++) {
      rows[step] = random.nextInt(hold) == 0 ? step : rows[step - 1];
    }
    return drawn.select(rows);
  }

  private Matrix spread() {
    return Matrix.of(inputs.quadrature(4096));
  }

  /** The least inputs and the greatest, in two rows. */
  public Matrix limits() {
    ColumnStats range = ColumnStats.of(spread());
    return Matrix.ofRows("limits", new double[][] {range.min(), range.max()});
  }

  /** Noise for a policy's inputs, without which their effect could not be told from the state's. */
  public static Matrix dither(Matrix limits, int length, RandomGenerator random) {
    return Matrix.fill(
        length,
        limits.cols,
        (i, j) -> DITHER * (limits.get(1, j) - limits.get(0, j)) / 2 * random.nextGaussian());
  }
}
