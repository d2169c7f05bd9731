package org.kreach.core.internal.linear;

import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/** Nearest-neighbour queries on a fixed set of points. */
public final class KdTree {
  private static final int LEAF = 8;

  private final int[] order;
  private final Matrix sorted;

  /** The axis and value on which the range with this middle index is split. */
  private final int[] axes;

  private final double[] cuts;

  public KdTree(Matrix points) {
    order = Vectors.range(points.rows);
    axes = new int[points.rows];
    cuts = new double[points.rows];
    split(points, 0, points.rows);
    sorted = points.select(order);
  }

  /** The points' indices, arranged so that neighbours in the list are near in space. */
  public int[] order() {
    return order.clone();
  }

  public boolean anyWithin(double[] query, double radius) {
    double limit = radius * radius;
    return search(query, 0, order.length, Math.nextUp(limit), limit, null) <= limit;
  }

  /** The distance to the nearest point that is allowed and does not equal the query. */
  public double nearestOther(double[] query, IntPredicate allowed) {
    return Math.sqrt(search(query, 0, order.length, Double.POSITIVE_INFINITY, -1, allowed));
  }

  /** The least squared distance below {@code bound}; stops early at {@code enough}. */
  private double search(
      double[] query,
      int from,
      int to,
      double bound,
      double enough,
      @Nullable IntPredicate allowed) {
    double best = bound;
    if (to - from <= LEAF) {
      for (int i = from; i < to && best > enough; i++) {
        double squared = 0;
        for (int j = 0; j < query.length; j++) {
          double gap = query[j] - sorted.data[i * query.length + j];
          squared += gap * gap;
        }
        if (squared < best && (allowed == null || (squared > 0 && allowed.test(order[i])))) {
          best = squared;
        }
      }
      return best;
    }
    int middle = (from + to) >>> 1;
    double gap = query[axes[middle]] - cuts[middle];
    best = search(query, gap < 0 ? from : middle, gap < 0 ? middle : to, best, enough, allowed);
    if (best > enough && gap * gap < best) {
      best = search(query, gap < 0 ? middle : from, gap < 0 ? to : middle, best, enough, allowed);
    }
    return best;
  }

  private void split(Matrix points, int from, int to) {
    if (to - from <= LEAF) {
      return;
    }
    int axis = widest(points, from, to);
    int middle = (from + to) >>> 1;
    partition(points, axis, from, to - 1, middle);
    axes[middle] = axis;
    cuts[middle] = points.get(order[middle], axis);
    split(points, from, middle);
    split(points, middle, to);
  }

  private int widest(Matrix points, int from, int to) {
    int stride = Math.max(1, (to - from) / 64);
    return Vectors.argmax(
        Vectors.of(
            Math.min(points.cols, 64),
            j -> {
              double low = points.get(order[from], j);
              double high = low;
              for (int i = from; i < to; i += stride) {
                low = Math.min(low, points.get(order[i], j));
                high = Math.max(high, points.get(order[i], j));
              }
              return high - low;
            }));
  }

  /** Hoare's selection: afterwards position {@code rank} holds the point of that rank. */
  private void partition(Matrix points, int axis, int first, int last, int rank) {
    int low = first;
    int high = last;
    while (low < high) {
      double pivot = points.get(order[rank], axis);
      int i = low;
      int j = high;
      while (i <= j) {
        while (points.get(order[i], axis) < pivot) {
          i++;
        }
        while (points.get(order[j], axis) > pivot) {
          j--;
        }
        if (i <= j) {
          int kept = order[i];
          order[i++] = order[j];
          order[j--] = kept;
        }
      }
      low = j < rank ? i : low;
      high = rank < i ? j : high;
    }
  }
}
