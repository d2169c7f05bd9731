package org.kreach.control.internal.rare;

import org.kreach.core.Region;
import org.kreach.core.internal.linear.Vectors;

/** How likely a Gaussian forecast is to lie outside a set, as roughly as a guide needs it. */
final class Outside {
  /** In deviations. A chance this far out is under 10⁻⁸⁰. */
  private static final double FURTHEST = 19;

  private static final int BISECTIONS = 7;

  private Outside() {}

  /** Φ(-margin), to within a tenth of the smaller of it and its complement. */
  static double chance(double margin) {
    double z = Math.min(FURTHEST, Math.abs(margin));
    double tail = Math.exp(-0.5 * z * z) / (1.6 * z + Math.sqrt(0.8 * z * z + 4));
    return margin > 0 ? tail : 1 - tail;
  }

  /** The set's own margin; for a bare predicate, the nearest change along an axis. */
  static double margin(Region set, double[] state, double[] units) {
    // A set's further coordinates are those of the time, which it leaves free.
    int added = Math.max(0, set.dimension() - state.length);
    if (added > 0) {
      return margin(
          set,
          Vectors.concat(state, new double[added]),
          Vectors.concat(units, Vectors.filled(added, 1)));
    }
    double own = set.margin(state, units);
    if (!Double.isNaN(own)) {
      return own;
    }
    boolean inside = set.contains(state);
    double[] probe = state.clone();
    double nearest = FURTHEST;
    for (int ray = 0; ray < 2 * state.length; ray++) {
      int j = ray / 2;
      double unit = ray % 2 == 0 ? units[j] : -units[j];
      double same = 0;
      for (int k = 0; k <= BISECTIONS && same < nearest; k++) {
        double tried = k == 0 ? nearest : (same + nearest) / 2;
        probe[j] = state[j] + tried * unit;
        if (set.contains(probe) == inside) {
          same = tried;
        } else {
          nearest = tried;
        }
      }
      probe[j] = state[j];
    }
    return inside ? nearest : -nearest;
  }
}
