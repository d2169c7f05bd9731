package org.kreach.control.internal.evidence;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.kreach.control.internal.solve.Bands;
import org.kreach.control.internal.solve.Runs;
import org.kreach.core.ReachProblem;
import org.kreach.core.StochasticSystem;
import org.kreach.core.Transitions;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.core.internal.logs.Episodes;
import org.kreach.core.internal.periods.Periods;
import org.kreach.core.internal.random.Streams;
import org.kreach.embedding.Embedding;

/**
 * An embedding's forecasts of samples that it was not fitted to, for pictures.
 *
 * @param errors of one step, in runs of consecutive rows; a column for each coordinate asked about
 * @param windows a few forecasts of many steps; none unless the samples are trajectories
 */
public record HeldOutFit(List<Matrix> errors, List<Window> windows) {
  private static final int RUNS = 200;
  private static final int SHOWN = 6;
  private static final int MOST_ROWS = 1000;
  private static final int DRAWS = 32;

  /**
   * A row for each step from 0: what was logged, and the forecast's quantiles at 5%, 50% and 95%.
   */
  public record Window(Matrix logged, Matrix low, Matrix middle, Matrix high) {}

  public static HeldOutFit of(
      Embedding embedding, ReachProblem problem, int[] coordinates, long seed) {
    Transitions samples = embedding.samples();
    HeldOutWindows held = HeldOutWindows.of(embedding, problem, RUNS).orElse(null);
    if (held == null) {
      return new HeldOutFit(
          embedding instanceof StochasticSystem
              ? separate(embedding, coordinates, seed)
              : List.of(),
          List.of());
    }
    int[] whole =
        Vectors.where(
            held.rows().length,
            w ->
                held.windows().logged(held.rows()[w], held.steps()) == held.steps()
                    && !samples.failed(held.rows()[w] + held.steps() - 1));
    return new HeldOutFit(
        StepErrors.of(samples, held, coordinates, seed),
        !(embedding instanceof StochasticSystem)
            ? List.of()
            : Arrays.stream(Streams.subset(whole.length, SHOWN))
                .mapToObj(
                    k ->
                        window(
                            samples, held, whole[k], coordinates, Streams.of(seed, "drawing", k)))
                .toList());
  }

  /** Some rows are forecast by a refit on others. */
  private static List<Matrix> separate(Embedding embedding, int[] coordinates, long seed) {
    Transitions samples = embedding.samples();
    int[] rows =
        Vectors.select(
            Episodes.survivors(samples),
            Streams.subset(Episodes.survivors(samples).length, 8 * MOST_ROWS));
    if (rows.length < 48 || samples.stateDimension() > 100) {
      return List.of();
    }
    int[] tested =
        IntStream.range(0, rows.length)
            .filter(i -> i % 4 == 0)
            .map(i -> rows[i])
            .limit(MOST_ROWS)
            .toArray();
    return embedding
        .refit(IntStream.range(0, rows.length).filter(i -> i % 4 > 0).map(i -> rows[i]).toArray())
        .map(
            model -> {
              Matrix next = Matrix.of(samples.next()).select(tested);
              Matrix drawn =
                  Episodes.periods(samples)
                      .unwrap(
                          Matrix.of(
                              ((StochasticSystem) model)
                                  .step(
                                      Matrix.of(samples.states()).select(tested).repeatEach(DRAWS),
                                      Matrix.of(samples.inputs()).select(tested).repeatEach(DRAWS),
                                      Streams.of(seed, "drawing", 0))),
                          next.repeatEach(DRAWS));
              return IntStream.range(0, tested.length)
                  .mapToObj(
                      i ->
                          Matrix.row(
                              Vectors.of(
                                  coordinates.length,
                                  k ->
                                      next.get(i, coordinates[k])
                                          - Arrays.stream(
                                                  drawn
                                                      .slice(i * DRAWS, (i + 1) * DRAWS)
                                                      .column(coordinates[k]))
                                              .filter(Double::isFinite)
                                              .average()
                                              .orElse(next.get(i, coordinates[k])))))
                  .toList();
            })
        .orElse(List.of());
  }

  private static Window window(
      Transitions samples, HeldOutWindows held, int w, int[] coordinates, RandomGenerator random) {
    int row = held.rows()[w];
    int steps = Math.min(held.steps(), 100);
    Periods periods = Episodes.periods(samples);
    Runs runs =
        held.windows().replay((StochasticSystem) held.models().get(w), row, steps, RUNS, random);
    Matrix bands = Bands.of(runs, steps, periods, new double[] {0.05, 0.5, 0.95});
    int[] drawn = Vectors.where(steps + 1, step -> bands.isFinite(3 * step));
    Matrix logged =
        Matrix.stack(
            List.of(
                Matrix.of(samples.states()).slice(row, row + 1),
                Matrix.of(samples.next()).slice(row, row + steps)));
    IntFunction<Matrix> level =
        k -> bands.select(Arrays.stream(drawn).map(step -> 3 * step + k).toArray());
    return new Window(
        periods.unwrap(logged.keep(drawn), level.apply(1)).columns(coordinates),
        level.apply(0).columns(coordinates),
        level.apply(1).columns(coordinates),
        level.apply(2).columns(coordinates));
  }
}
