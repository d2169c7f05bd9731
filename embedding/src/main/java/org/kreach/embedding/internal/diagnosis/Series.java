package org.kreach.embedding.internal.diagnosis;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.kreach.core.Transitions;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.core.internal.logs.Episodes;
import org.kreach.core.internal.random.Streams;

/**
 * One column of a log, as the steps from each value to the next.
 *
 * @param rows of the samples, one for each step
 * @param follows whether a step continues the one before it
 */
record Series(String name, int[] rows, double[] from, double[] to, boolean[] follows) {
  /** A column with no more values than this is a mode, for which jumps and rests are ordinary. */
  private static final int MODE_LEVELS = 12;

  /**
   * A reading that usually moves by fewer quantisation steps than this repeats values by rounding
   * alone.
   */
  private static final double FINE_MOVES = 2.5;

  static Series of(Transitions samples, Matrix unwrappedNext, int coordinate, String name) {
    int[] rows = Episodes.survivors(samples);
    int[] ages = Episodes.ages(samples);
    boolean[] follows = new boolean[rows.length];
    IntStream.range(0, rows.length).forEach(i -> follows[i] = ages[rows[i]] > 0);
    return new Series(
        name,
        rows,
        Vectors.of(rows.length, i -> samples.states().get(rows[i], coordinate)),
        Vectors.of(rows.length, i -> unwrappedNext.get(rows[i], coordinate)),
        follows);
  }

  int size() {
    return rows.length;
  }

  double change(int step) {
    return to[step] - from[step];
  }

  boolean isQuantity() {
    return Vectors.distinct(probes(to)).length > MODE_LEVELS;
  }

  /** A quantile of the values. */
  double level(double share) {
    return Vectors.quantile(probes(to), share);
  }

  /** A quantile of the sizes of the changes that are not 0. */
  double usualMove(double share) {
    double[] moves =
        Arrays.stream(Streams.subset(size(), 1 << 16))
            .mapToDouble(i -> Math.abs(change(i)))
            .filter(move -> move > 0)
            .toArray();
    return moves.length == 0 ? 0 : Vectors.quantile(moves, share);
  }

  /** The least gap between two values, which is the last digit printed or the sensor's step. */
  double resolution() {
    double[] levels = Vectors.distinct(probes(to));
    return IntStream.range(1, levels.length)
        .mapToDouble(k -> levels[k] - levels[k - 1])
        .min()
        .orElse(0);
  }

  /**
   * The maximal runs of consecutive steps that pass a test, each as its first step and its length.
   */
  List<int[]> runs(IntPredicate test) {
    List<int[]> runs = new ArrayList<>();
    boolean inside = false;
    for (int i = 0; i < size(); i++) {
      boolean passes = test.test(i);
      if (passes && inside && follows[i]) {
        runs.get(runs.size() - 1)[1]++;
      } else if (passes) {
        runs.add(new int[] {i, 1});
      }
      inside = passes;
    }
    return runs;
  }

  boolean movesFreely() {
    return usualMove(0.5) >= FINE_MOVES * resolution();
  }

  /** The runs of steps that change nothing, at values strictly between two limits. */
  List<int[]> restsBetween(double low, double high) {
    return runs(i -> change(i) == 0 && to[i] > low && to[i] < high);
  }

  private static double[] probes(double[] values) {
    return Vectors.select(values, Streams.subset(values.length, 1 << 16));
  }
}
