package org.kreach.embedding.internal.noise;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.kreach.core.Transitions;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.core.internal.random.Streams;

/** Finds the coordinates that move in whole steps, as a count does. */
public final class Levels {
  /** With more levels than this, one step is too small to move an answer. */
  private static final int MOST_LEVELS = 1000;

  /** A coordinate is continuous if this share of a few probes all differ. */
  private static final double DISTINCT_SHARE = 0.9;

  /** The length of the residuals' mean phase: 1 for whole steps, and 0 for evenly spread ones. */
  private static final double WHOLENESS = 0.8;

  private Levels() {}

  /**
   * Adds levels where the residuals too are nearly whole steps. Mere rounding by a sensor leaves
   * them spread between.
   */
  public static StateBounds add(
      StateBounds walls, Transitions samples, IntFunction<double[]> residuals) {
    Map<Integer, StateBounds.Limit> all = new TreeMap<>();
    walls.limits().forEach(limit -> all.put(limit.output(), limit));
    int[] probes = Streams.subset(samples.count(), 128);
    for (int output = 0; output < samples.stateDimension(); output++) {
      int j = output;
      if (Vectors.distinct(Vectors.of(probes.length, i -> samples.next().get(probes[i], j))).length
          > DISTINCT_SHARE * probes.length) {
        continue;
      }
      double[] levels = Vectors.distinct(Matrix.of(samples.next()).column(j));
      double step = evenStep(levels);
      if (step > 0 && isNearlyWhole(residuals.apply(j), step)) {
        StateBounds.Limit walled = all.get(j);
        all.put(
            j,
            new StateBounds.Limit(
                j,
                walled == null ? Double.NEGATIVE_INFINITY : walled.lower(),
                walled == null ? Double.POSITIVE_INFINITY : walled.upper(),
                levels,
                step));
      }
    }
    return new StateBounds(List.copyOf(all.values()));
  }

  /** The step of which all the gaps between the levels are multiples, or 0. */
  private static double evenStep(double[] levels) {
    double step =
        IntStream.range(1, levels.length)
            .mapToDouble(k -> levels[k] - levels[k - 1])
            .min()
            .orElse(0);
    return step > 0
            && levels.length <= MOST_LEVELS
            && Arrays.stream(levels)
                .allMatch(
                    level -> Math.abs(Math.IEEEremainder((level - levels[0]) / step, 1)) < 1e-6)
        ? step
        : 0;
  }

  /** Whether the residuals are a common shift, the mean step, away from multiples of the step. */
  private static boolean isNearlyWhole(double[] residuals, double step) {
    double[] angles = Vectors.of(residuals.length, i -> 2 * Math.PI * residuals[i] / step);
    return Math.hypot(
            Arrays.stream(angles).map(Math::cos).sum(), Arrays.stream(angles).map(Math::sin).sum())
        > WHOLENESS * angles.length;
  }
}
