package org.kreach.core.internal.random;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.kreach.core.Transitions;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.core.internal.parallel.Parallel;

/**
 * Runs of consecutive rows that are held out or resampled together, because rows within a run are
 * dependent. Block b is rows {@code bounds[b]} up to {@code bounds[b + 1]}.
 */
public record Blocks(int[] bounds) {
  private static final int LONGEST = 64;

  /** Episodes, with long ones cut evenly so that there are a dozen blocks or more. */
  public static Blocks of(Transitions samples) {
    int[] starts = samples.episodeStarts();
    int longest = Math.max(1, Math.min(LONGEST, samples.count() / 12));
    IntStream.Builder bounds = IntStream.builder();
    for (int e = 0; e + 1 < starts.length; e++) {
      int length = starts[e + 1] - starts[e];
      int parts = Parallel.tileCount(length, longest);
      for (int p = 0; p < parts; p++) {
        bounds.add(starts[e] + (int) ((long) p * length / parts));
      }
    }
    return new Blocks(bounds.add(samples.count()).build().toArray());
  }

  public int count() {
    return bounds.length - 1;
  }

  public int rows() {
    return bounds[count()];
  }

  public int size(int block) {
    return bounds[block + 1] - bounds[block];
  }

  /** Whether too few rows continue an episode to show any dependence between them. */
  public boolean areMostlySingleRows() {
    return count() > 0.75 * rows();
  }

  /** The block of each row. */
  public int[] labels() {
    int[] labels = new int[rows()];
    for (int b = 0; b < count(); b++) {
      Arrays.fill(labels, bounds[b], bounds[b + 1], b);
    }
    return labels;
  }

  public int[] rowsOf(int[] blocks) {
    return Arrays.stream(blocks).flatMap(b -> IntStream.range(bounds[b], bounds[b + 1])).toArray();
  }

  /** The rows of scattered whole blocks, about {@code rows} of them at most. */
  public int[] subset(int rows) {
    long wanted = Math.max(1, (long) count() * rows / rows());
    return rowsOf(Streams.subset(count(), (int) Math.min(count(), wanted)));
  }

  /** The blocks that remain when only these rows, in upward order, are kept. */
  public Blocks keep(int[] rows) {
    int[] labels = labels();
    return new Blocks(
        Vectors.where(
            rows.length + 1,
            i -> i == 0 || i == rows.length || labels[rows[i]] != labels[rows[i - 1]]));
  }

  /** A fold for each row: whole blocks, dealt out at random and evenly. */
  public int[] folds(int folds) {
    int[] order = Streams.permutation(count(), Streams.of(count(), "folds", folds));
    return Arrays.stream(labels()).map(b -> order[b] % folds).toArray();
  }

  /** The sum of a quantity over each block. */
  public double[] sums(IntToDoubleFunction ofRow) {
    double[] sums = new double[count()];
    for (int b = 0; b < sums.length; b++) {
      for (int i = bounds[b]; i < bounds[b + 1]; i++) {
        sums[b] += ofRow.applyAsDouble(i);
      }
    }
    return sums;
  }
}
