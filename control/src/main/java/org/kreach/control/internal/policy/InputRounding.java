package org.kreach.control.internal.policy;

import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.kreach.control.internal.question.InputSet;
import org.kreach.core.internal.linear.ColumnStats;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.core.internal.random.Streams;

/** Moves an input to the nearest one that is allowed: into a box, or onto a candidate. */
public final class InputRounding {
  private final InputSet inputs;
  private final ColumnStats range;

  /** The values along each axis if the candidates are all their combinations; otherwise empty. */
  private final List<double[]> levels;

  public InputRounding(InputSet inputs) {
    this.inputs = inputs;
    Matrix candidates = inputs.candidates();
    range = ColumnStats.of(candidates);
    List<double[]> axes =
        IntStream.range(0, candidates.cols)
            .mapToObj(j -> Vectors.distinct(candidates.column(j)))
            .toList();
    long distinct =
        IntStream.range(0, candidates.rows)
            .mapToObj(c -> Arrays.toString(candidates.point(c)))
            .distinct()
            .count();
    levels =
        axes.stream().mapToDouble(axis -> axis.length).reduce(1, (a, b) -> a * b) == distinct
            ? axes
            : List.of();
  }

  public InputSet inputs() {
    return inputs;
  }

  public double[] lower() {
    return range.min();
  }

  public double[] upper() {
    return range.max();
  }

  /** Nominal nanoseconds. */
  double cost() {
    return inputs.continuous() || !levels.isEmpty()
        ? 10.0 * range.min().length
        : 2.0 * inputs.candidates().data.length;
  }

  /** In place. */
  void round(double[] input) {
    for (int j = 0; j < input.length; j++) {
      input[j] = Vectors.clamp(input[j], range.min()[j], range.max()[j]);
      if (!inputs.continuous() && !levels.isEmpty()) {
        double[] axis = levels.get(j);
        int above = Arrays.binarySearch(axis, input[j]);
        above = above < 0 ? Math.min(axis.length - 1, -above - 1) : above;
        input[j] =
            above > 0 && input[j] - axis[above - 1] < axis[above] - input[j]
                ? axis[above - 1]
                : axis[above];
      }
    }
    if (!inputs.continuous() && levels.isEmpty()) {
      inputs.candidates().point(nearest(input), input);
    }
  }

  private int nearest(double[] input) {
    Matrix candidates = inputs.candidates();
    double[] inverse = range.inverseDeviation();
    int nearest = 0;
    double least = Double.POSITIVE_INFINITY;
    for (int c = 0; c < candidates.rows; c++) {
      double squared = 0;
      for (int j = 0; j < input.length; j++) {
        double gap = (input[j] - candidates.get(c, j)) * inverse[j];
        squared += gap * gap;
      }
      nearest = squared < least ? c : nearest;
      least = Math.min(least, squared);
    }
    return nearest;
  }

  /** The mean squared change that rounding makes to each input, over the candidates' box. */
  public double[] variances() {
    RandomGenerator random = Streams.of(0, "rounding", 0);
    double[] sums = new double[range.min().length];
    int draws = 512;
    for (int draw = 0; draw < draws; draw++) {
      double[] wanted =
          Vectors.of(
              sums.length,
              j -> range.min()[j] + random.nextDouble() * (range.max()[j] - range.min()[j]));
      double[] given = wanted.clone();
      round(given);
      Arrays.setAll(sums, j -> sums[j] + Math.pow(given[j] - wanted[j], 2) / draws);
    }
    return sums;
  }
}
