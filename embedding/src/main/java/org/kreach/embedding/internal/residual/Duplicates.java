package org.kreach.embedding.internal.residual;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.kreach.core.Transitions;
import org.kreach.core.internal.Matrix;
import org.kreach.core.internal.Text;
import org.kreach.core.internal.Vectors;

/**
 * Removes copies of rows. A copy left in the data predicts its held-out twin perfectly, which would
 * hide the noise.
 */
final class Duplicates {
  private Duplicates() {}

  /** Repeats are kept where a state has several outcomes, for there they are frequencies. */
  static Transitions withoutCopies(Transitions samples, List<String> warnings) {
    int n = samples.count();
    long[] origins =
        hashes(Matrix.of(samples.inputs()), hashes(Matrix.of(samples.states()), new long[n]));
    long[] rows = hashes(Matrix.of(samples.next()), origins.clone());
    long[] distinct = distinct(rows);
    if (distinct.length == n || distinct(origins).length < 0.95 * distinct.length) {
      return samples;
    }
    BitSet seen = new BitSet();
    int[] kept =
        Vectors.where(
            n,
            i -> {
              int at = Arrays.binarySearch(distinct, rows[i]);
              boolean fresh = !seen.get(at);
              seen.set(at);
              return fresh;
            });
    warnings.add(
        Text.format(
            "%d of the %d transitions are exact copies of others, and were counted once.",
            n - kept.length, n));
    return samples.select(kept);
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

  private static long[] distinct(long[] values) {
    long[] sorted = values.clone();
    Arrays.sort(sorted);
    return Arrays.stream(Vectors.where(sorted.length, i -> i == 0 || sorted[i] != sorted[i - 1]))
        .mapToLong(i -> sorted[i])
        .toArray();
  }
}
