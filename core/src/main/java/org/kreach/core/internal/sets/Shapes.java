package org.kreach.core.internal.sets;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.kreach.core.Region;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.core.internal.parallel.Parallel;
import org.kreach.core.internal.text.Require;

/** The classes behind {@link org.kreach.core.Regions}. */
public final class Shapes {
  private Shapes() {}

  /** The dimension that the regions agree on. */
  public static int commonDimension(List<Region> regions) {
    int[] sizes =
        regions.stream()
            .mapToInt(Region::dimension)
            .filter(d -> d != Region.ANY_DIMENSION)
            .distinct()
            .toArray();
    if (sizes.length > 1) {
      Require.that(
          false, "one set has dimension %d and another has dimension %d", sizes[0], sizes[1]);
    }
    return sizes.length == 0 ? Region.ANY_DIMENSION : sizes[0];
  }

  /** Adds a mark to the entry of each state that the region contains. */
  public static void mark(Region region, Matrix states, int[] marks, int mark) {
    if (region instanceof Shifted shifted) {
      mark(shifted.region, shifted.view(states), marks, mark);
    } else if (region instanceof Box box && states.cols == 2) {
      markRectangle(box.lower, box.upper, states.data, marks, mark);
    } else {
      Parallel.tiles(
          states.rows,
          Math.max(1, (1 << 19) / states.cols),
          (from, to) -> {
            double[] state = new double[states.cols];
            for (int i = from; i < to; i++) {
              marks[i] += region.contains(states.point(i, state)) ? mark : 0;
            }
          });
    }
  }

  /** The commonest set, in the recursion's innermost loop. */
  @SuppressWarnings("ShortCircuitBoolean")
  private static void markRectangle(
      double[] lower, double[] upper, double[] states, int[] marks, int mark) {
    for (int i = 0; i < marks.length; i++) {
      double x = states[2 * i];
      double y = states[2 * i + 1];
      marks[i] += x >= lower[0] & x <= upper[0] & y >= lower[1] & y <= upper[1] ? mark : 0;
    }
  }

  /** Rows (a, b) such that the region is every a x &le; b; empty if it is no polytope. */
  public static Optional<List<double[]>> halfSpaces(Region region) {
    List<double[]> rows = new ArrayList<>();
    if (region instanceof Box box) {
      int d = box.dimension();
      for (int i = 0; i < 2 * d; i++) {
        double[] row = new double[d + 1];
        row[i / 2] = i % 2 == 0 ? 1 : -1;
        row[d] = i % 2 == 0 ? box.upper[i / 2] : -box.lower[i / 2];
        if (Double.isFinite(row[d])) {
          rows.add(row);
        }
      }
    } else if (region instanceof Polytope polytope) {
      rows.addAll(List.of(polytope.a.beside(Matrix.column(polytope.b)).toArray()));
    } else if (region instanceof Combination combination && combination.all) {
      for (Region part : combination.parts) {
        Optional<List<double[]>> more = halfSpaces(part);
        if (more.isEmpty()) {
          return more;
        }
        rows.addAll(more.get());
      }
    } else {
      return Optional.empty();
    }
    return Optional.of(rows);
  }

  /** The same unions, intersections and complements, of changed parts. */
  public static Region mapParts(Region region, UnaryOperator<Region> change) {
    if (region instanceof Combination combination) {
      List<Region> parts = combination.parts.stream().map(part -> mapParts(part, change)).toList();
      return new Combination(combination.all, parts, commonDimension(parts));
    }
    return region instanceof Complement complement
        ? new Complement(mapParts(complement.region, change))
        : change.apply(region);
  }

  /** The middle of a box or an ellipsoid; not finite along an axis on which it has none. */
  public static double[] middle(Region region, int dimension) {
    if (region instanceof Box box) {
      return Vectors.of(dimension, j -> (box.lower[j] + box.upper[j]) / 2);
    }
    return region instanceof Ellipsoid ellipsoid
        ? ellipsoid.center
        : Vectors.filled(dimension, Double.NaN);
  }

  /** The region for longer states, whose coordinates after the first {@code own} are free. */
  public static Region extend(Region region, int own, int dimension) {
    return mapParts(
        region,
        part ->
            part instanceof Box box
                ? new Box(
                    Vectors.concat(
                        box.lower, Vectors.filled(dimension - own, Double.NEGATIVE_INFINITY)),
                    Vectors.concat(
                        box.upper, Vectors.filled(dimension - own, Double.POSITIVE_INFINITY)))
                : new Shifted(part, dimension, new double[own], new double[own]));
  }

  /**
   * A region that sees only as many leading coordinates as it has periods. Where a period is not 0,
   * it sees that coordinate in the range that begins at {@code from}.
   */
  public record Shifted(Region region, int dimension, double[] periods, double[] from)
      implements Region {
    public double[] view(double[] state) {
      return Vectors.of(periods.length, j -> wrap(state[j], periods[j], from[j]));
    }

    Matrix view(Matrix states) {
      return wrap(states, periods, from);
    }

    @Override
    public boolean contains(double[] state) {
      return region.contains(view(state));
    }

    @Override
    public double margin(double[] state, double[] units) {
      return region.margin(view(state), Arrays.copyOf(units, periods.length));
    }
  }

  /** The value in the range of one period from a lower end; itself if the period is 0. */
  public static double wrap(double value, double period, double from) {
    return period == 0 ? value : value - period * Math.floor((value - from) / period);
  }

  /** As many leading columns as there are periods, each in its range. */
  public static Matrix wrap(Matrix states, double[] periods, double[] from) {
    Matrix wrapped = states.columns(Vectors.range(periods.length));
    for (int j = 0; j < periods.length; j++) {
      for (int at = j; periods[j] != 0 && at < wrapped.data.length; at += periods.length) {
        wrapped.data[at] = wrap(wrapped.data[at], periods[j], from[j]);
      }
    }
    return wrapped;
  }

  /** Bounds on each coordinate. */
  public record Box(double[] lower, double[] upper) implements Region {
    @Override
    public boolean contains(double[] state) {
      boolean inside = true;
      for (int i = 0; i < lower.length; i++) {
        inside &= state[i] >= lower[i];
        inside &= state[i] <= upper[i];
      }
      return inside;
    }

    @Override
    public int dimension() {
      return lower.length;
    }

    @Override
    public double margin(double[] state, double[] units) {
      double nearest = Double.POSITIVE_INFINITY;
      double outside = 0;
      for (int i = 0; i < lower.length; i++) {
        double gap = Math.min(state[i] - lower[i], upper[i] - state[i]) / units[i];
        nearest = Math.min(nearest, gap);
        outside += gap < 0 ? gap * gap : 0;
      }
      return nearest >= 0 ? nearest : -Math.sqrt(outside);
    }
  }

  /** a x &le; b. */
  public record Polytope(Matrix a, double[] b) implements Region {
    @Override
    public boolean contains(double[] state) {
      for (int i = 0; i < b.length; i++) {
        if (!(Vectors.dot(a.data, i * a.cols, state, 0, a.cols) <= b[i])) {
          return false;
        }
      }
      return true;
    }

    @Override
    public int dimension() {
      return a.cols;
    }

    @Override
    public double margin(double[] state, double[] units) {
      double nearest = Double.POSITIVE_INFINITY;
      for (int i = 0; i < b.length; i++) {
        double norm = Double.MIN_NORMAL;
        for (int j = 0; j < a.cols; j++) {
          double scaled = a.get(i, j) * units[j];
          norm += scaled * scaled;
        }
        double slack = b[i] - Vectors.dot(a.data, i * a.cols, state, 0, a.cols);
        nearest = Math.min(nearest, slack / Math.sqrt(norm));
      }
      return nearest;
    }
  }

  /** A level set of a quadratic form. */
  public record Ellipsoid(double[] center, Matrix inverseShape) implements Region {
    @Override
    public boolean contains(double[] state) {
      // Inverting the shape rounds, and a point on the boundary must stay inside.
      return level(state) <= 1 + 1e-14;
    }

    @Override
    public int dimension() {
      return center.length;
    }

    @Override
    public double margin(double[] state, double[] units) {
      double steepest = 0;
      for (int i = 0; i < center.length; i++) {
        steepest = Math.max(steepest, inverseShape.get(i, i) * units[i] * units[i]);
      }
      return (1 - Math.sqrt(level(state))) / Math.sqrt(steepest);
    }

    private double level(double[] state) {
      double level = 0;
      for (int i = 0; i < center.length; i++) {
        for (int j = 0; j < center.length; j++) {
          level += (state[i] - center[i]) * inverseShape.get(i, j) * (state[j] - center[j]);
        }
      }
      return level;
    }
  }

  /** The intersection of the parts if {@code all}, and otherwise their union. */
  public record Combination(boolean all, List<Region> parts, int dimension) implements Region {
    public static Combination of(boolean all, Region... parts) {
      Require.that(parts.length > 0, "at least one set is needed");
      return new Combination(all, List.of(parts), commonDimension(List.of(parts)));
    }

    @Override
    public Region at(int step) {
      List<Region> now = parts.stream().map(part -> part.at(step)).toList();
      return now.equals(parts) ? this : new Combination(all, now, dimension);
    }

    @Override
    public boolean contains(double[] state) {
      for (Region part : parts) {
        if (part.contains(state) != all) {
          return !all;
        }
      }
      return all;
    }

    @Override
    public double margin(double[] state, double[] units) {
      double sign = all ? 1 : -1;
      double least = Double.POSITIVE_INFINITY;
      for (Region part : parts) {
        least = Math.min(least, sign * part.margin(state, units));
      }
      return sign * least;
    }
  }

  /** Everything outside a region. */
  public record Complement(Region region) implements Region {
    @Override
    public Region at(int step) {
      return region.at(step).equals(region) ? this : new Complement(region.at(step));
    }

    @Override
    public boolean contains(double[] state) {
      return !region.contains(state);
    }

    @Override
    public int dimension() {
      return region.dimension();
    }

    @Override
    public double margin(double[] state, double[] units) {
      return -region.margin(state, units);
    }
  }
}
