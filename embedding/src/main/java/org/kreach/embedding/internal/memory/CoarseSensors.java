package org.kreach.embedding.internal.memory;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import org.kreach.core.Transitions;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.core.internal.logs.Episodes;
import org.kreach.embedding.internal.noise.Levels;
import org.kreach.embedding.internal.noise.StateBounds;

/** Readings that are rounded to steps larger than the noise. */
final class CoarseSensors {
  /** With fewer rows per level than this, an even spacing may be chance. */
  private static final int ROWS_PER_LEVEL = 4;

  /** In steps: a reading at a wall stands for anything up to this far beyond. */
  private static final double BEYOND_A_WALL = 3;

  private CoarseSensors() {}

  /** Their levels, and any walls. */
  static StateBounds find(Transitions samples, PlainFit plain) {
    Matrix next = Episodes.successors(samples);
    List<StateBounds.Limit> limits = new ArrayList<>();
    for (int j : plain.noisy()) {
      double[] levels = Vectors.distinct(next.column(j));
      double step = next.rows >= ROWS_PER_LEVEL * levels.length ? Levels.evenStep(levels) : 0;
      if (Vectors.deviation(plain.residuals().column(j)) < step) {
        limits.add(plain.bounds().limit(j).withLevels(levels, step, false));
      }
    }
    return new StateBounds(limits);
  }

  /** For each logged change, the interval in steps in which the change before rounding lay. */
  static Matrix intervals(StateBounds.Limit sensor, double[] changes, IntToDoubleFunction next) {
    return Matrix.fill(
        changes.length,
        2,
        (i, end) ->
            changes[i] / sensor.step()
                + (end == 0 ? -1 : 1)
                    * (next.applyAsDouble(i) == (end == 0 ? sensor.lower() : sensor.upper())
                        ? BEYOND_A_WALL
                        : 0.5));
  }
}
