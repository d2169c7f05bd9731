package org.kreach.control.internal.question;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.kreach.core.Distribution;
import org.kreach.core.History;
import org.kreach.core.internal.carry.Carry;
import org.kreach.core.internal.carry.CarryingSystem;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.core.internal.logs.Empirical;
import org.kreach.core.internal.random.Resample;

/**
 * Where runs begin.
 *
 * @param distribution present if there is one random start; the points then stand for it
 * @param histories what led to each point; empty if the points are bare readings
 * @param variants each answer is the mean over so many consecutive points
 * @param resting whether the system has rested at each point, and carries nothing of an unknown
 *     past
 */
public record StartSet(
    Matrix points,
    Optional<Distribution> distribution,
    List<History> histories,
    int variants,
    boolean resting) {

  public StartSet(Matrix points, Optional<Distribution> distribution, List<History> histories) {
    this(points, distribution, histories, distribution.isPresent() ? points.rows : 1, false);
  }

  public StartSet atRest() {
    return new StartSet(points, distribution, histories, variants, true);
  }

  public static StartSet at(Matrix points) {
    return new StartSet(points, Optional.empty(), List.of());
  }

  /** One start, which is any of the points. */
  public static StartSet anyOf(Matrix points) {
    return new StartSet(points, Optional.of(new Empirical(points)), List.of());
  }

  public static StartSet after(List<History> histories) {
    return new StartSet(
        Matrix.generate(
            "a reading",
            histories.size(),
            histories.get(0).readings().dimension(),
            i -> histories.get(i).present()),
        Optional.empty(),
        List.copyOf(histories));
  }

  /** The number of answers. */
  public int count() {
    return points.rows / variants;
  }

  /** One point for each answer. They differ only in what the sets do not see. */
  public Matrix firsts() {
    return distribution.isPresent() || variants == 1
        ? points
        : points.select(IntStream.range(0, count()).map(i -> i * variants).toArray());
  }

  /** The answers, from a value at each point. */
  public double[] answers(double[] values) {
    return variants == 1
        ? values
        : Vectors.of(
            count(),
            i -> Vectors.mean(Arrays.copyOfRange(values, i * variants, (i + 1) * variants)));
  }

  /** The starts with these distinct indices, in upward order. A random start stays as it is. */
  public StartSet some(int[] chosen) {
    return distribution.isPresent()
        ? this
        : new StartSet(
            points.keep(
                Arrays.stream(chosen)
                    .flatMap(i -> IntStream.range(i * variants, (i + 1) * variants))
                    .toArray()),
            distribution,
            histories.isEmpty()
                ? histories
                : Arrays.stream(chosen).mapToObj(histories::get).toList(),
            variants,
            resting);
  }

  /** The first reading of one run for each of the owners, which are starts in upward order. */
  public Matrix draw(int[] owners, RandomGenerator random) {
    return distribution
        .map(drawn -> Matrix.of(drawn.draw(owners.length, random)))
        .orElseGet(
            () ->
                points.select(
                    variants == 1
                        ? owners
                        : Arrays.stream(owners)
                            .map(i -> i * variants + random.nextInt(variants))
                            .toArray()));
  }

  /** What each of those runs carries. */
  public Matrix carried(Carry carry, int[] owners, Matrix readings, int step) {
    return histories.isEmpty()
        ? carry.start(step, readings)
        : byHistory(owners, (history, runs) -> carry.after(step, history).repeatAll(runs));
  }

  /** For each of those runs, a draw of what the system may be carrying. */
  public Matrix recall(
      CarryingSystem system, int[] owners, Matrix readings, RandomGenerator random) {
    if (resting) {
      return system.carry().start(0, readings);
    }
    return histories.isEmpty()
        ? system.recall(readings, random)
        : byHistory(owners, (history, runs) -> system.recall(history, runs, random));
  }

  private Matrix byHistory(int[] owners, BiFunction<History, Integer, Matrix> rows) {
    Resample each = new Resample(owners);
    int[] distinct = each.distinct();
    double[] counts = each.counts();
    return Matrix.stack(
        IntStream.range(0, distinct.length)
            .mapToObj(h -> rows.apply(histories.get(distinct[h]), (int) counts[h]))
            .toList());
  }
}
