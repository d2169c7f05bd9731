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

  /** A spread of the sampled inputs. */
  public static Matrix from(Transitions samples) {
    Require.that(samples.inputDimension() > 0, "there are no inputs to maximise over");
    return spread(Matrix.of(samples.inputs()), samples.inputDimension() == 1 ? 17 : 64);
  }

  /**
   * So many of the points at most. Each is the farthest from those before it, so the extremes are
   * included.
   */
  public static Matrix spread(Matrix all, int count) {
    Matrix points = all.keep(Streams.subset(all.rows, 65_536));
    Matrix standard = ColumnStats.of(points).standardise(points);
    double[] gaps = squaredDistances(standard, new double[standard.cols]);
    List<Integer> chosen = new ArrayList<>();
    do {
      int next = Vectors.argmax(gaps);
      double[] distances = squaredDistances(standard, standard.point(next));
      Arrays.setAll(gaps, i -> chosen.isEmpty() ? distances[i] : Math.min(gaps[i], distances[i]));
      chosen.add(next);
    } while (chosen.size() < count && Vectors.max(gaps) > 0);
    return points.select(chosen.stream().mapToInt(i -> i).toArray());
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
