package org.kreach.control;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.kreach.control.internal.episodes.EpisodeRunner;
import org.kreach.control.internal.episodes.Order;
import org.kreach.control.internal.episodes.Pilot;
import org.kreach.control.internal.episodes.Recording;
import org.kreach.control.internal.question.StartSet;
import org.kreach.core.Distribution;
import org.kreach.core.EpisodicSystem;
import org.kreach.core.History;
import org.kreach.core.Points;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.text.Require;

/** Where the system starts: at each of some points, or at one random state. */
public final class Starts {
  private static final int QUADRATURE = 8192;

  private final StartSet set;

  Starts(StartSet set) {
    this.set = set;
  }

  /** One answer for each point. */
  public static Starts at(Points points) {
    Require.atLeast("the number of starts", points.count(), 1);
    Matrix matrix = Matrix.of(points);
    matrix.requireFinite("starts");
    return new Starts(StartSet.at(matrix));
  }

  public static Starts at(double... state) {
    return at(Points.of(state));
  }

  /**
   * One answer for each history, from its last reading. What came before counts wherever the
   * embedding or the policy has a memory.
   */
  public static Starts after(List<History> histories) {
    Require.atLeast("the number of histories", histories.size(), 1);
    return new Starts(StartSet.after(histories));
  }

  /** One answer, averaged over the distribution. */
  public static Starts drawnFrom(Distribution distribution) {
    Require.that(
        distribution.isRandom(), "a start must be random; grid and sobol are sampling plans");
    int count = Math.max(64, Math.min(QUADRATURE, (1 << 22) / distribution.dimension()));
    return new Starts(
        new StartSet(
            Matrix.of(distribution.quadrature(count)), Optional.of(distribution), List.of()));
  }

  /**
   * One answer, averaged over a system's own starts. They are learnt from so many resets, which
   * take no step. A system with hidden state is taken to begin at rest.
   */
  public static Starts ofResets(EpisodicSystem system, int count, long seed) {
    Require.atLeast("the number of resets", count, 1);
    return new Starts(StartSet.anyOf(firstReadings(system, count, seed, "resetting")).atRest());
  }

  static Matrix firstReadings(EpisodicSystem system, int count, long seed, String purpose) {
    return Recording.firsts(
        EpisodeRunner.of(system)
            .run(
                Pilot.OPEN_LOOP,
                IntStream.range(0, count)
                    .mapToObj(i -> Order.of(seed, purpose, i, 0, new Matrix(0, 0)))
                    .toList()));
  }

  /** The number of answers. */
  public int count() {
    return set.count();
  }

  /** The points, or equally weighted ones that stand for the distribution. */
  public Points points() {
    return set.points();
  }

  public Optional<Distribution> distribution() {
    return set.distribution();
  }

  /** What led to each point; empty for bare readings. */
  public List<History> histories() {
    return set.histories();
  }

  StartSet set() {
    return set;
  }
}
