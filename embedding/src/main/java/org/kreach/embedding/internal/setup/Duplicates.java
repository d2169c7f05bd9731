package org.kreach.embedding.internal.setup;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.kreach.core.Diagnostic;
import org.kreach.core.Transitions;
import org.kreach.core.internal.diagnostics.Code;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.core.internal.text.Text;

/**
 * Removes copies of rows. A copy left in the data predicts its held-out twin perfectly, which would
 * hide the noise.
 */
public final class Duplicates {
  /**
   * The share of states with several outcomes above which the data are discrete, and not copied.
   */
  private static final double MOST_VARIED = 0.05;

  private Duplicates() {}

  /**
   * The rows to keep. Repeats are kept where a state has several outcomes, for there they are
   * frequencies.
   */
  public static int[] withoutCopies(Transitions samples, List<Diagnostic> diagnostics) {
    int n = samples.count();
    long[] origins = origins(samples);
    long[] sites = distinct(origins);
    if (sites.length == n) {
      return Vectors.range(n);
    }
    long[] rows = hashes(Matrix.of(samples.next()), origins.clone());
    int[] siteOf =
        Arrays.stream(origins).mapToInt(origin -> Arrays.binarySearch(sites, origin)).toArray();
    int[] first = new int[sites.length];
    BitSet varied = new BitSet();
    for (int i = n - 1; i >= 0; i--) {
      first[siteOf[i]] = i;
    }
    IntStream.range(0, n)
        .filter(i -> rows[i] != rows[first[siteOf[i]]])
        .forEach(i -> varied.set(siteOf[i]));
    // Where many states have several outcomes, the repeats of the others are frequencies too.
    int[] kept = Vectors.where(n, i -> varied.get(siteOf[i]) || first[siteOf[i]] == i);
    if (kept.length == n || varied.cardinality() > MOST_VARIED * sites.length) {
      return Vectors.range(n);
    }
    diagnostics.add(
        Code.DUPLICATE_ROWS.of(
            Text.format(
                "%d of the %d transitions are exact copies of others, and were counted once.",
                n - kept.length, n)));
    return kept;
  }

  /** A hash of each row's state and input. */
  public static long[] origins(Transitions samples) {
    return hashes(Matrix.of(samples.inputs()), hashes(Matrix.of(samples.states())));
  }

  /** A hash of each row. */
  public static long[] hashes(Matrix matrix) {
    return hashes(matrix, new long[matrix.rows]);
  }

  private static long[] hashes(Matrix matrix, long[] into) {
    for (int i = 0; i < matrix.rows; i++) {
      long hash = into[i];
      for (int j = 0; j < matrix.cols; j++) {
        hash = (hash ^ Double.doubleToLongBits(matrix.get(i, j))) * 0x9E3779B97F4A7C15L + 1;
        hash ^= hash >>> 29;
      }
      into[i] = hash;
    }
    return into;
  }

  public static long[] distinct(long[] values) {
    long[] sorted = values.clone();
    Arrays.sort(sorted);
    return Arrays.stream(Vectors.where(sorted.length, i -> i == 0 || sorted[i] != sorted[i - 1]))
        .mapToLong(i -> sorted[i])
        .toArray();
  }
}
