package org.kreach.control;

import java.util.List;
import java.util.Objects;
import org.kreach.core.internal.linear.Matrix;

/** Quantiles of each coordinate of the state, for each start and step, on the embedding. */
public final class Forecast {
  private final double[] levels;
  private final List<Matrix> bands;

  Forecast(double[] levels, List<Matrix> bands) {
    this.levels = levels;
    this.bands = bands;
  }

  public double[] levels() {
    return levels.clone();
  }

  /** Steps run from 0 to this. */
  public int horizon() {
    return bands.get(0).rows / levels.length - 1;
  }

  /**
   * Each coordinate's quantile at the level with this index. A run whose step failed has no state
   * from then on and is left out; with none left, the quantiles are NaN.
   */
  public double[] quantiles(int start, int step, int level) {
    return bands
        .get(start)
        .point(
            Objects.checkIndex(step, horizon() + 1) * levels.length
                + Objects.checkIndex(level, levels.length));
  }
}
