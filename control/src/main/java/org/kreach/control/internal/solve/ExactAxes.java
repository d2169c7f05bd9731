package org.kreach.control.internal.solve;

import java.util.Arrays;
import java.util.SortedMap;
import java.util.TreeMap;
import org.kreach.control.internal.question.Checks;
import org.kreach.control.internal.question.StartSet;
import org.kreach.core.internal.encoding.Decoder;
import org.kreach.core.internal.encoding.Encoder;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.embedding.internal.spi.TransitionKernel;

/**
 * The axes of a lattice that are not interpolated: modes, and a clock. Each has a node at each of
 * its levels, and none counts toward the lattice's three dimensions.
 *
 * @param levels in upward order, by coordinate
 * @param clock the coordinate whose levels rise by 1 with each step, or -1
 */
public record ExactAxes(SortedMap<Integer, double[]> levels, int clock) {
  public static final ExactAxes NONE = new ExactAxes(new TreeMap<>(), -1);

  /** More combinations of levels than this would leave each too few nodes. */
  private static final int MOST_COMBINATIONS = 256;

  /** A clock's levels are the times of the starts. */
  static ExactAxes of(TransitionKernel kernel, int clock, StartSet starts) {
    SortedMap<Integer, double[]> levels = new TreeMap<>(kernel.modes());
    if (clock >= 0) {
      levels.put(clock, Vectors.distinct(starts.points().column(clock)));
    }
    return new ExactAxes(levels, clock);
  }

  /** The same states, at the clock's times for a step, which they take in turn. */
  Matrix timed(Matrix states, int step) {
    double[] times = levels.get(clock);
    return times == null
        ? states
        : Matrix.fill(
            states.rows,
            states.cols,
            (i, j) -> j == clock ? times[i % times.length] + step : states.get(i, j));
  }

  static ExactAxes read(Decoder in) {
    SortedMap<Integer, double[]> levels = new TreeMap<>();
    Arrays.stream(in.integers()).forEach(axis -> levels.put(axis, in.numbers()));
    return new ExactAxes(levels, in.integer());
  }

  void write(Encoder out) {
    out.integers(levels.keySet().stream().mapToInt(axis -> axis).toArray());
    levels.values().forEach(out::numbers);
    out.integer(clock);
  }

  boolean contains(int axis) {
    return levels.containsKey(axis);
  }

  /** The other axes of so many. */
  int[] continuous(int dimension) {
    return Vectors.where(dimension, axis -> !contains(axis));
  }

  double combinations() {
    return levels.values().stream().mapToDouble(own -> own.length).reduce(1, (a, b) -> a * b);
  }

  /** Whether there is a lattice for states of this size. */
  boolean allowLattice(int dimension) {
    return dimension - levels.size() <= Checks.MAX_LATTICE_DIMENSION
        && combinations() <= MOST_COMBINATIONS;
  }

  /** With the clock so many steps on. */
  ExactAxes at(int step) {
    SortedMap<Integer, double[]> later = new TreeMap<>(levels);
    later.computeIfPresent(clock, (axis, times) -> Vectors.of(times.length, i -> times[i] + step));
    return new ExactAxes(later, clock);
  }

  /** Adds, for each point, the place of its nearest level on each axis times that axis's stride. */
  void addOffsets(Matrix points, int[] strides, int[] nodes) {
    levels.forEach(
        (axis, own) -> {
          for (int i = 0; i < nodes.length && own.length > 1; i++) {
            double twice = 2 * points.get(i, axis);
            for (int k = 1; k < own.length && twice > own[k - 1] + own[k]; k++) {
              nodes[i] += strides[axis];
            }
          }
        });
  }
}
