package org.kreach.control.internal.plan;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.kreach.core.Transitions;
import org.kreach.core.internal.linear.ColumnStats;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.core.internal.random.Streams;
import org.kreach.core.internal.text.Require;

/** Candidate inputs taken from the samples. */
public final class Candidates {
  private Candidates() {}

  /** Each is the sampled input farthest from those before it, so the extremes are included. */
  public static Matrix from(Transitions samples) {
    Require.that(samples.inputDimension() > 0, "there are no inputs to maximise over");
    Matrix inputs = Matrix.of(samples.inputs()).keep(Streams.subset(samples.count(), 65_536));
    Matrix standard = ColumnStats.of(inputs).standardise(inputs);
    double[] gaps = squaredDistances(standard, new double[standard.cols]);
    List<Integer> chosen = new ArrayList<>();
    do {
      int next = Vectors.argmax(gaps);
      double[] distances = squaredDistances(standard, standard.point(next));
      Arrays.setAll(gaps, i -> chosen.isEmpty() ? distances[i] : Math.min(gaps[i], distances[i]));
      chosen.add(next);
    } while (chosen.size() < (inputs.cols == 1 ? 17 : 64) && Vectors.max(gaps) > 0);
    return inputs.select(chosen.stream().mapToInt(i -> i).toArray());
  }

  private static double[] squaredDistances(Matrix points, double[] from) {
    return Vectors.of(
        points.rows,
        i -> {
          double[] gap = points.point(i);
          Vectors.addScaled(gap, -1, from);
          return Vectors.dot(gap, gap);
        });
  }
}
