package org.kreach.data.internal.logs;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.kreach.core.internal.census.Census;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.data.internal.rows.Request;
import org.kreach.data.internal.rows.Table;

/**
 * Matches the episodes begun in a file with the transitions that were made of it, and keeps the
 * readings that those pass over.
 */
final class FileCensus {
  /**
   * How the rows of an episode lie against the rows that were kept.
   *
   * @param rows those that can be placed, in order of time
   * @param offsets of each from the first row kept, counted in kept rows
   * @param sure the offset from which a reading may be missing
   */
  private record Timeline(int[] rows, double[] offsets, double sure) {}

  /** The share of a row by which an offset may be off through rounding alone. */
  private static final double ROUNDING = 1e-5;

  private final LogKeys keys;
  private final Table all;
  private final Table kept;
  private final Trajectories.Steps steps;
  private final Matrix states;
  private final Matrix lagged;
  private final double[] clock;
  private final @Nullable MissedReadings missed;

  /** For each row that was kept, its row among all. */
  private final int[] sources;

  private final List<Census.Episode> episodes = new ArrayList<>();
  private final List<Integer> cut = new ArrayList<>();

  /** The offset is the number of transitions in the files before this one. */
  FileCensus(RollCall roll, Table kept, Trajectories.Steps steps, LogKeys keys, int offset) {
    this.keys = keys;
    this.kept = kept;
    this.steps = steps;
    all = roll.table();
    states = all.group(Request.Role.STATE);
    lagged = all.group(Request.Role.LAGGED);
    clock = keys.clock() == null ? new double[0] : lastColumn(kept.group(Request.Role.INPUT));
    List<RollCall.Begun> begun = roll.begun();
    missed = keys.resampling() == null ? null : new MissedReadings(all, begun);
    int[] rowAt = new int[Arrays.stream(all.places()).max().orElse(0) + 1];
    IntStream.range(0, all.rows()).forEach(row -> rowAt[all.places()[row]] = row);
    sources = Vectors.select(rowAt, kept.places());
    int[] owners = new int[all.rows()];
    Arrays.fill(owners, -1);
    for (int e = 0; e < begun.size(); e++) {
      Arrays.fill(owners, begun.get(e).first(), begun.get(e).end(), e);
    }
    int[] from = new int[begun.size()];
    int[] to = new int[begun.size()];
    for (int i = 0; i < steps.rows().length; i++) {
      int e = owner(i, owners);
      if (e >= 0 && (to[e] == 0 || to[e] == i)) {
        from[e] = to[e] == 0 ? i : from[e];
        to[e] = i + 1;
      }
    }
    for (int e = 0; e < begun.size(); e++) {
      episodes.add(episode(begun.get(e), from[e], to[e], offset));
    }
  }

  /** The episode that has all the rows of a transition, or -1. */
  private int owner(int transition, int[] owners) {
    int row = steps.rows()[transition];
    int first = owners[sources[row - keys.lags() * keys.stride()]];
    return first == owners[sources[isOnItsOwn(transition) ? row : row + keys.stride()]]
        ? first
        : -1;
  }

  /** Whether a transition takes its successor from no other row. */
  private boolean isOnItsOwn(int transition) {
    return !keys.next().isEmpty() || !steps.next().isFinite(transition);
  }

  private static double[] lastColumn(Matrix values) {
    return values.column(values.cols - 1);
  }

  List<Census.Episode> episodes() {
    return episodes;
  }

  /** The first place of each episode that has no step from its start, or has a gap. */
  List<Integer> cut() {
    return cut;
  }

  private Census.Episode episode(RollCall.Begun rows, int from, int to, int offset) {
    int width = steps.states().cols;
    double[] opening =
        rows.hasFirstRow() ? opening(rows.first()) : Vectors.filled(width, Double.NaN);
    Timeline line = rows.hasFirstRow() && from < to ? timeline(rows, from) : null;
    int shown = 0;
    while (line != null && from + shown < to && isShown(from, shown, line)) {
      shown++;
    }
    if (shown == 0 || from + shown < to) {
      cut.add(all.places()[rows.first()]);
    }
    if (line == null || shown == 0) {
      double[] start = keys.lags() == 0 ? opening : Vectors.filled(width, Double.NaN);
      return new Census.Episode(
          opening, start, offset + from, offset + to, 0, 0, Census.Passed.NONE);
    }
    double[] start = steps.states().point(from);
    // On an uneven clock, the columns may have their first readings in several rows.
    for (int i = 1; i < line.rows.length && line.offsets[i] <= ROUNDING; i++) {
      double[] later =
          Census.completed(states.point(line.rows[i]), Vectors.filled(width, Double.NaN));
      opening = Census.completed(opening, later);
    }
    return new Census.Episode(
        Arrays.equals(opening, start) ? start : Census.completed(opening, start),
        start,
        offset + from,
        offset + to,
        shown,
        missed == null
            ? shown
            : (int)
                Math.min(
                    shown,
                    Math.floor((line.offsets[line.rows.length - 1] + ROUNDING) / keys.stride())
                        - keys.lags()),
        passed(line, shown));
  }

  private double[] opening(int row) {
    double[] state = states.point(row);
    for (int lag = 0; lag < keys.lags(); lag++) {
      state = Vectors.concat(state, lagged.point(row));
    }
    return state;
  }

  private double offsetOf(int step) {
    return (double) (keys.lags() + step) * keys.stride();
  }

  /** Null unless the transition is the first that the episode could have had. */
  private @Nullable Timeline timeline(RollCall.Begun rows, int transition) {
    int origin = steps.rows()[transition] - keys.lags() * keys.stride();
    Resampling resampling = keys.resampling();
    if (missed == null || resampling == null) {
      int count = keys.stride() == 1 && keys.lags() == 0 ? 0 : rows.end() - rows.first();
      return sources[origin] != rows.first()
          ? null
          : new Timeline(
              IntStream.range(rows.first(), rows.first() + count).toArray(),
              Vectors.of(count, i -> i),
              Double.POSITIVE_INFINITY);
    }
    int end = missed.orderlyEnd(rows);
    if (!kept.starts().get(origin) || sources[origin] < rows.first() || sources[origin] >= end) {
      return null;
    }
    int[] order =
        IntStream.range(rows.first(), end)
            .boxed()
            .sorted(Comparator.comparingDouble(all::time))
            .mapToInt(row -> row)
            .toArray();
    double zero = kept.time(origin);
    double[] offsets =
        Vectors.of(order.length, i -> (all.time(order[i]) - zero) / resampling.step());
    double sure = (missed.firstDoubt(order) - zero) / resampling.step() - ROUNDING;
    return new Timeline(
        order,
        offsets,
        end == rows.end() ? sure : Math.min(sure, offsets[order.length - 1] + ROUNDING));
  }

  /** Whether a transition is that step of its episode, given that those before it were. */
  private boolean isShown(int from, int step, Timeline line) {
    int row = steps.rows()[from + step];
    if (step > 0
        && (kept.breaks().get(row) || row != steps.rows()[from + step - 1] + keys.stride())) {
      return false;
    }
    return isOnItsOwn(from + step)
        || (offsetOf(step + 1) < line.sure
            && (clock.length == 0 || clock[row + keys.stride()] == clock[row] + 1));
  }

  /** The readings before the start and between the steps that are shown. */
  private Census.Passed passed(Timeline line, int shown) {
    if (line.rows.length == 0) {
      return Census.Passed.NONE;
    }
    DoubleStream.Builder values = DoubleStream.builder();
    IntStream.Builder led = IntStream.builder();
    double[] held = Vectors.filled(states.cols, Double.NaN);
    for (int i = 0; i < line.rows.length && line.offsets[i] <= offsetOf(shown) + ROUNDING; i++) {
      held = Census.completed(states.point(line.rows[i]), held);
      int step =
          Math.max(0, (int) Math.ceil((line.offsets[i] - ROUNDING) / keys.stride()) - keys.lags());
      if (missed != null || step == 0 || i % keys.stride() > 0) {
        Arrays.stream(held).forEach(values);
        led.add(step);
      }
    }
    int[] at = led.build().toArray();
    return new Census.Passed(new Matrix(at.length, states.cols, values.build().toArray()), at);
  }
}
