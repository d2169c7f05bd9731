package org.kreach.control.internal.question;

import java.util.stream.IntStream;
import org.kreach.core.Points;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.core.internal.text.Require;

/**
 * The inputs that a policy may use.
 *
 * @param candidates for a continuous box, an even grid on it, which planners that need a list use
 */
public record InputSet(Matrix candidates, boolean continuous) {
  /** The points per axis of the grid on a box with one, two, three or four inputs. */
  private static final int[] POINTS = {33, 11, 5, 3};

  public static InputSet of(Points candidates) {
    return new InputSet(Matrix.of(candidates), false);
  }

  public static InputSet box(double[] lower, double[] upper) {
    Require.bounds(lower, upper);
    Require.finite("the inputs' bounds", Vectors.concat(lower, upper));
    int m = lower.length;
    if (m <= POINTS.length) {
      return new InputSet(
          Matrix.of(
              Points.grid(
                  lower,
                  upper,
                  IntStream.range(0, m)
                      .map(j -> lower[j] == upper[j] ? 1 : POINTS[m - 1])
                      .toArray())),
          true);
    }
    // With more inputs, the list is the middle of the box and of each of its faces.
    return new InputSet(
        Matrix.fill(
            2 * m + 1,
            m,
            (c, j) -> c / 2 != j ? (lower[j] + upper[j]) / 2 : c % 2 == 0 ? lower[j] : upper[j]),
        true);
  }

  /** Only these candidates, or the box that they span; all of them if there are none. */
  public InputSet keep(int[] rows) {
    return rows.length == 0 ? this : new InputSet(candidates.keep(rows), continuous);
  }
}
