package org.kreach.control.internal.evidence;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.kreach.control.internal.solve.Runs;
import org.kreach.core.StochasticSystem;
import org.kreach.core.Transitions;
import org.kreach.core.internal.linear.ColumnStats;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.core.internal.logs.Episodes;
import org.kreach.core.internal.parallel.Parallel;
import org.kreach.core.internal.periods.Periods;
import org.kreach.core.internal.random.Streams;
import org.kreach.embedding.Embedding;
import org.kreach.embedding.Expectation;

/** Held-out errors of one-step forecasts, which stay valid when the inputs reacted to the state. */
final class StepErrors {
  private static final int DRAWS = 32;

  private StepErrors() {}

  /** For each window, a row per step that did not fail and a column per coordinate. */
  static List<Matrix> of(Transitions samples, HeldOutWindows held, int[] coordinates, long seed) {
    Map<Embedding, List<Expectation>> means = new ConcurrentHashMap<>();
    return Parallel.map(
        held.rows().length,
        w -> {
          int first = held.rows()[w];
          int[] rows =
              IntStream.range(first, first + held.windows().logged(first, held.steps()))
                  .filter(row -> !samples.failed(row))
                  .toArray();
          Matrix next = Matrix.of(samples.next()).select(rows);
          StochasticSystem system = held.simulator(w).orElse(null);
          if (system != null) {
            Runs runs =
                held.windows()
                    .replay(system, first, held.steps(), DRAWS, Streams.of(seed, "self-check", w));
            return drawn(runs, next, Episodes.periods(samples)).columns(coordinates);
          }
          List<double[]> forecasts =
              means
                  .computeIfAbsent(
                      held.model(w),
                      model ->
                          Arrays.stream(coordinates)
                              .mapToObj(j -> model.expect(y -> y[j]))
                              .toList())
                  .stream()
                  .map(
                      mean ->
                          mean.at(
                              Matrix.of(samples.states()).select(rows),
                              Matrix.of(samples.inputs()).select(rows)))
                  .toList();
          return Matrix.fill(
              rows.length,
              coordinates.length,
              (i, k) -> next.get(i, coordinates[k]) - forecasts.get(k)[i]);
        });
  }

  /** Each step starts again from what was logged. */
  private static Matrix drawn(Runs runs, Matrix next, Periods periods) {
    Matrix errors = new Matrix(next.rows, next.cols);
    for (int step = 0; step < next.rows; step++) {
      errors.put(step, error(next.point(step), runs.draw(runs.inputs()), periods));
      runs.arrive(runs.inputs(), Matrix.repeat(next.point(step), DRAWS));
    }
    return errors;
  }

  /** One row: what was logged, less the mean of the draws that did not fail. */
  private static Matrix error(double[] logged, Matrix draws, Periods periods) {
    Matrix near =
        periods
            .unwrap(draws, Matrix.repeat(logged, draws.rows))
            .keep(Vectors.where(draws.rows, draws::isFinite));
    double[] mean = near.rows == 0 ? logged : ColumnStats.of(near).mean();
    return Matrix.row(Vectors.of(logged.length, j -> logged[j] - mean[j]));
  }
}
