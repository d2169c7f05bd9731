package org.kreach.control.internal.solve;

import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.kreach.control.internal.question.StartSet;
import org.kreach.core.History;
import org.kreach.core.internal.carry.Carry;
import org.kreach.core.internal.carry.CarryingSystem;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.random.Resample;

/** Runs under way: for each, its reading, and what the system and the policy carry beside it. */
public record Runs(Matrix readings, Matrix ofSystem, Matrix ofPolicy) {
  /** One run for each of the owners, which are starts in upward order. */
  public static Runs begin(
      CarryingSystem system,
      Carry policy,
      StartSet starts,
      int[] owners,
      int step,
      RandomGenerator random) {
    Matrix readings =
        starts
            .distribution()
            .map(drawn -> Matrix.of(drawn.draw(owners.length, random)))
            .orElseGet(() -> starts.points().select(owners));
    if (starts.histories().isEmpty()) {
      return new Runs(readings, system.recall(readings, random), policy.start(step, readings));
    }
    Resample each = new Resample(owners);
    List<History> histories =
        Arrays.stream(each.distinct()).mapToObj(starts.histories()::get).toList();
    double[] counts = each.counts();
    return new Runs(
        readings,
        Matrix.stack(
            IntStream.range(0, counts.length)
                .mapToObj(h -> system.recall(histories.get(h), (int) counts[h], random))
                .toList()),
        Matrix.stack(histories.stream().map(history -> policy.after(step, history)).toList())
            .select(each.places()));
  }

  public Runs keep(int[] rows) {
    return new Runs(readings.keep(rows), ofSystem.keep(rows), ofPolicy.keep(rows));
  }
}
