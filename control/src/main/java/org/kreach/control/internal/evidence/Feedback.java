package org.kreach.control.internal.evidence;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.kreach.core.Transitions;
import org.kreach.core.internal.linear.Algebra;
import org.kreach.core.internal.linear.ColumnStats;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.core.internal.random.Blocks;
import org.kreach.core.internal.random.Streams;
import org.kreach.embedding.internal.seam.Queries;

/**
 * Tells whether logged inputs reacted to the noise. Replaying such inputs against fresh noise would
 * forecast nothing real.
 */
public final class Feedback {
  private static final int MOST_ROWS = 8192;
  private static final int MOST_COLUMNS = 64;

  private Feedback() {}

  /** Whether a state says more about its input than the state and input before it do. */
  public static boolean drove(Transitions samples) {
    int[] episodes = new Blocks(samples.episodeStarts()).labels();
    int[] all = Vectors.where(episodes.length - 1, i -> episodes[i] == episodes[i + 1]);
    int[] rows = Arrays.stream(Streams.subset(all.length, MOST_ROWS)).map(i -> all[i]).toArray();
    int d = samples.stateDimension();
    int columns = 2 * d + samples.inputDimension();
    if (samples.inputDimension() == 0 || d > MOST_COLUMNS || rows.length < 2 * columns) {
      return false;
    }
    Matrix before = Queries.of(samples).select(rows);
    Matrix inputs =
        Matrix.of(samples.inputs()).select(Arrays.stream(rows).map(row -> row + 1).toArray());
    double[] without = unexplained(before, inputs);
    double[] with = unexplained(before.beside(Matrix.of(samples.next()).select(rows)), inputs);
    // Chance explains about d / rows of what is left.
    double least = Math.max(0.01, (2.0 * d + 15) / (rows.length - columns));
    return IntStream.range(0, inputs.cols)
        .anyMatch(j -> without[j] - with[j] > Math.min(0.9, least) * without[j] + 1e-9);
  }

  /** The share of each target's variance that an affine fit leaves. */
  private static double[] unexplained(Matrix regressors, Matrix targets) {
    Algebra algebra = Algebra.get();
    Matrix x = ColumnStats.of(regressors).standardise(regressors);
    Matrix y = ColumnStats.of(targets).standardise(targets);
    Matrix projections =
        algebra
            .eigen(algebra.gram(x, true))
            .whitener(1e-10 * x.rows)
            .times(algebra.product(x, true, y, false));
    return Vectors.of(
        y.cols, j -> 1 - Vectors.dot(projections.column(j), projections.column(j)) / y.rows);
  }
}
