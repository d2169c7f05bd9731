package org.kreach.core.internal.logs;

import java.util.random.RandomGenerator;
import org.kreach.core.Distribution;
import org.kreach.core.internal.linear.Matrix;

/** Uniform over a list of points. */
public record Empirical(Matrix points) implements Distribution {
  @Override
  public int dimension() {
    return points.cols;
  }

  @Override
  public Matrix draw(int count, RandomGenerator random) {
    return points.select(random.ints(count, 0, points.rows).toArray());
  }
}
