package org.kreach.core.internal.logs;

import java.util.Optional;
import org.kreach.core.History;
import org.kreach.core.Points;
import org.kreach.core.Transitions;
import org.kreach.core.internal.carry.Timekeeper;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.core.internal.periods.Periods;
import org.kreach.core.internal.text.Require;

/** Transitions as the episodes that they form. */
public final class Episodes {
  /** No memory reaches back further than this many steps, to under a hundredth of its weight. */
  public static final int LONGEST_PAST = 256;

  /** With fewer rows than this share continuing an episode, the samples are no trajectories. */
  private static final double CONTINUING_SHARE = 0.25;

  private Episodes() {}

  public static boolean areTrajectories(Transitions samples) {
    return samples.episodeStarts().length - 1 <= (1 - CONTINUING_SHARE) * samples.count();
  }

  /** For each row, the number of rows before it in its episode. */
  public static int[] ages(Transitions samples) {
    int[] starts = samples.episodeStarts();
    int[] ages = new int[samples.count()];
    for (int e = 0; e + 1 < starts.length; e++) {
      for (int row = starts[e]; row < starts[e + 1]; row++) {
        ages[row] = row - starts[e];
      }
    }
    return ages;
  }

  /** What led to the state of a row with this age. */
  public static History before(Transitions samples, int row, int age) {
    int first = row - Math.min(age, LONGEST_PAST);
    return History.of(
        Matrix.of(samples.states()).slice(first, row + 1),
        Matrix.of(samples.inputs()).slice(first, row));
  }

  /** A history for a model with so many inputs. Its own are dropped if the model has none. */
  public static History withInputs(History history, int inputs) {
    Points applied = history.inputs();
    if (inputs > 0 && applied.count() > 0) {
      Require.size("each input of a history", applied.dimension(), inputs);
      return history;
    }
    History bare = History.of(history.readings(), new Matrix(applied.count(), inputs));
    return history.time().isPresent() ? bare.at(history.time().getAsDouble()) : bare;
  }

  /** The rows that have a successor. */
  public static int[] survivors(Transitions samples) {
    return Vectors.where(samples.count(), row -> !samples.failed(row));
  }

  /** The successors of the rows that have one. */
  public static Matrix successors(Transitions samples) {
    return Matrix.of(samples.next()).keep(survivors(samples));
  }

  /** What gives the last coordinates, if they follow from the time. */
  public static Optional<Timekeeper> time(Transitions samples) {
    return samples.hasClock()
        ? Optional.of(Timekeeper.CLOCK)
        : Optional.of(new Timekeeper(Double.NaN, samples.interval(), samples.cycles()))
            .filter(time -> time.cycles().length > 0);
  }

  /** The number of coordinates before those. */
  public static int readings(Transitions samples) {
    return samples.stateDimension() - time(samples).map(Timekeeper::coordinates).orElse(0);
  }

  public static Periods periods(Transitions samples) {
    return Periods.of(samples.stateDimension(), samples::period, samples::seam);
  }

  /** The next states, with each periodic coordinate reached the short way round. */
  public static Matrix unwrappedNext(Transitions samples) {
    return periods(samples).unwrap(Matrix.of(samples.next()), Matrix.of(samples.states()));
  }
}
