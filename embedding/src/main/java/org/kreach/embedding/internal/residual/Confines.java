package org.kreach.embedding.internal.residual;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.kreach.core.Transitions;
import org.kreach.core.internal.linear.ColumnStats;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.core.internal.parallel.Lazy;
import org.kreach.core.internal.random.Streams;
import org.kreach.embedding.StateFunction;
import org.kreach.embedding.internal.BatchFunction;

/**
 * The values that next states never leave: a wall at which a coordinate saturates, or the even
 * levels of a count. A mean plus a residual misses such values slightly, which decides the answer
 * when a set's face lies on one.
 */
public record Confines(List<Limit> limits) {
  static final Confines NONE = new Confines(List.of());

  private static final int FEWEST_ON_A_WALL = 5;
  private static final int MOST_LEVELS = 1000;

  /**
   * One coordinate's walls, which are infinite if absent.
   *
   * @param levels the values seen, if they are multiples of {@code step} apart; otherwise empty
   */
  record Limit(int output, double lower, double upper, double[] levels, double step) {
    double apply(double value) {
      if (levels.length == 0) {
        return Vectors.clamp(value, lower, upper);
      }
      double even = levels[0] + step * Math.rint((value - levels[0]) / step);
      // A level that was seen keeps its very bits, since 3 * 0.1 is not 0.3.
      int at = -Arrays.binarySearch(levels, even - step / 2) - 1;
      return Vectors.clamp(
          at >= 0 && at < levels.length && levels[at] < even + step / 2 ? levels[at] : even,
          lower,
          upper);
    }
  }

  /**
   * An extreme is a wall if far more distinct states and inputs lead to it than to the values next
   * to it.
   */
  static Confines walls(Transitions samples) {
    Matrix next = Matrix.of(samples.next());
    ColumnStats stats = ColumnStats.of(next);
    int[] hits = new int[next.cols];
    for (int i = 0; i < next.rows; i++) {
      for (int j = 0; j < next.cols; j++) {
        hits[j] += next.get(i, j) == stats.min()[j] || next.get(i, j) == stats.max()[j] ? 1 : 0;
      }
    }
    Lazy<long[]> origins = new Lazy<>(() -> Duplicates.origins(samples));
    return new Confines(
        Arrays.stream(
                Vectors.where(
                    next.cols, j -> hits[j] > FEWEST_ON_A_WALL && stats.deviation()[j] > 0))
            .mapToObj(
                j -> {
                  double[] values = next.column(j);
                  double[] levels = distinct(values);
                  IntPredicate isWall =
                      end -> {
                        long[] counts =
                            IntStream.range(0, Math.min(6, levels.length))
                                .mapToDouble(k -> levels[end == 0 ? k : end - k])
                                .mapToLong(
                                    level ->
                                        Arrays.stream(
                                                Vectors.where(
                                                    values.length, i -> values[i] == level))
                                            .mapToLong(i -> origins.get()[i])
                                            .distinct()
                                            .count())
                                .toArray();
                        return counts[0]
                            >= FEWEST_ON_A_WALL * Arrays.stream(counts).skip(1).max().orElseThrow();
                      };
                  return new Limit(
                      j,
                      isWall.test(0) ? levels[0] : Double.NEGATIVE_INFINITY,
                      isWall.test(levels.length - 1)
                          ? levels[levels.length - 1]
                          : Double.POSITIVE_INFINITY,
                      new double[0],
                      0);
                })
            .filter(limit -> Double.isFinite(limit.lower) || Double.isFinite(limit.upper))
            .toList());
  }

  /**
   * Adds levels where the residuals too are nearly whole steps. Mere rounding by a sensor leaves
   * them spread between.
   */
  Confines withLevels(Transitions samples, List<OutputFit> fits) {
    Map<Integer, Limit> all = new TreeMap<>();
    limits.forEach(limit -> all.put(limit.output, limit));
    int[] probes = Streams.subset(samples.count(), 128);
    for (int output = 0; output < fits.size(); output++) {
      int j = output;
      if (distinct(Vectors.of(probes.length, i -> samples.next().get(probes[i], j))).length
          > 0.9 * probes.length) {
        continue;
      }
      double[] levels = distinct(Matrix.of(samples.next()).column(j));
      double step =
          IntStream.range(1, levels.length)
              .mapToDouble(k -> levels[k] - levels[k - 1])
              .min()
              .orElse(0);
      if (step > 0
          && levels.length <= MOST_LEVELS
          && Arrays.stream(levels)
              .allMatch(level -> Math.abs(Math.IEEEremainder((level - levels[0]) / step, 1)) < 1e-6)
          && isNearlyWhole(fits.get(j).residuals(), step)) {
        Limit walled = all.get(j);
        all.put(
            j,
            new Limit(
                j,
                walled == null ? Double.NEGATIVE_INFINITY : walled.lower,
                walled == null ? Double.POSITIVE_INFINITY : walled.upper,
                levels,
                step));
      }
    }
    return new Confines(List.copyOf(all.values()));
  }

  /** Whether the residuals are a common shift, the mean step, away from multiples of the step. */
  private static boolean isNearlyWhole(double[] residuals, double step) {
    double[] angles = Vectors.of(residuals.length, i -> 2 * Math.PI * residuals[i] / step);
    return Math.hypot(
            Arrays.stream(angles).map(Math::cos).sum(), Arrays.stream(angles).map(Math::sin).sum())
        > 0.8 * angles.length;
  }

  private static double[] distinct(double[] values) {
    double[] sorted = values.clone();
    Arrays.sort(sorted);
    return Vectors.select(
        sorted, Vectors.where(sorted.length, i -> i == 0 || sorted[i] != sorted[i - 1]));
  }

  /**
   * Half a step of dither either way makes rounding to a level unbiased, so that a slow drift
   * survives it.
   */
  double[] dithered(int output, double[] residuals) {
    double step =
        limits.stream().filter(limit -> limit.output == output).mapToDouble(Limit::step).sum();
    double golden = (Math.sqrt(5) - 1) / 2;
    return step == 0
        ? residuals
        : Vectors.of(
            residuals.length, i -> residuals[i] + 0.999 * step * ((i + 1) * golden % 1 - 0.5));
  }

  /** Moves each state onto the allowed values. */
  Matrix apply(Matrix states) {
    Matrix confined = limits.isEmpty() ? states : states.copy();
    for (Limit limit : limits) {
      for (int i = 0; i < states.rows; i++) {
        confined.set(i, limit.output, limit.apply(states.get(i, limit.output)));
      }
    }
    return confined;
  }

  /** The function as seen from states that are not yet confined. */
  public StateFunction before(StateFunction function) {
    return limits.isEmpty() ? function : (BatchFunction) states -> function.values(apply(states));
  }

  Map<String, Object> describe(int output) {
    Map<String, Object> map = new TreeMap<>();
    limits.stream()
        .filter(limit -> limit.output == output)
        .forEach(
            limit ->
                map.putAll(
                    Map.of(
                        "walls", List.of(limit.lower, limit.upper), "level-spacing", limit.step)));
    return map;
  }
}
