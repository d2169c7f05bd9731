package org.kreach.control.internal.evidence;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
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
import org.kreach.embedding.internal.spi.TransitionKernel;

/** Held-out errors of one-step forecasts, which stay valid when the inputs reacted to the state. */
final class StepErrors {
  private static final int DRAWS = 32;

  private StepErrors() {}

  /** For each window, a row per step that did not fail and a column per coordinate. */
  static List<Matrix> of(Transitions samples, HeldOutWindows held, int[] coordinates, long seed) {
    Map<Embedding, List<Expectation>> means = new HashMap<>();
    held.models().stream()
        .filter(model -> TransitionKernel.of(model).simulator().isEmpty())
        .forEach(
            model ->
                means.computeIfAbsent(
                    model,
                    m ->
                        Arrays.stream(coordinates)
                            .mapToObj(j -> m.expect(next -> next[j]))
                            .toList()));
    Periods periods = Episodes.periods(samples);
    return Parallel.map(
        held.rows().length,
        w -> {
          int first = held.rows()[w];
          int[] rows =
              IntStream.range(first, first + held.windows().logged(first, held.steps()))
                  .filter(row -> !samples.failed(row))
                  .toArray();
          Matrix states = Matrix.of(samples.states()).select(rows);
          Matrix inputs = Matrix.of(samples.inputs()).select(rows);
          Matrix next = Matrix.of(samples.next()).select(rows);
          Embedding model = held.models().get(w);
          StochasticSystem system = TransitionKernel.of(model).simulator().orElse(null);
          Matrix forecasts =
              system != null
                  ? drawnMeans(
                          held.windows()
                              .replay(
                                  system,
                                  first,
                                  held.steps(),
                                  DRAWS,
                                  Streams.of(seed, "self-check", w)),
                          next,
                          periods)
                      .columns(coordinates)
                  : Matrix.generate(
                          "a mean",
                          coordinates.length,
                          rows.length,
                          k -> Objects.requireNonNull(means.get(model)).get(k).at(states, inputs))
                      .transpose();
          return Matrix.fill(
              rows.length,
              coordinates.length,
              (i, k) -> next.get(i, coordinates[k]) - forecasts.get(i, k));
        });
  }

  /** Each step starts again from what was logged. */
  private static Matrix drawnMeans(Runs runs, Matrix next, Periods periods) {
    Matrix means = new Matrix(next.rows, next.cols);
    for (int step = 0; step < next.rows; step++) {
      Matrix logged = Matrix.repeat(next.point(step), DRAWS);
      Matrix drawn = periods.unwrap(runs.draw(runs.inputs()), logged);
      Matrix finite = drawn.keep(Vectors.where(DRAWS, drawn::isFinite));
      means.put(step, Matrix.row(ColumnStats.of(finite.rows == 0 ? logged : finite).mean()));
      runs.arrive(runs.inputs(), logged);
    }
    return means;
  }
}
