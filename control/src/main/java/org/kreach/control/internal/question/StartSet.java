package org.kreach.control.internal.question;

import java.util.Optional;
import org.kreach.core.Distribution;
import org.kreach.core.internal.linear.Matrix;

/**
 * Where runs begin.
 *
 * @param distribution present if there is one random start; the points then stand for it
 */
public record StartSet(Matrix points, Optional<Distribution> distribution) {
  public static StartSet at(Matrix points) {
    return new StartSet(points, Optional.empty());
  }

  /** The number of answers. */
  public int count() {
    return distribution.isPresent() ? 1 : points.rows;
  }

  /** The starts with these distinct indices, in upward order. A random start stays as it is. */
  public StartSet some(int[] chosen) {
    return distribution.isPresent() ? this : at(points.keep(chosen));
  }
}
