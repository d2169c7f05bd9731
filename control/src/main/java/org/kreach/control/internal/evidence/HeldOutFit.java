package org.kreach.control.internal.evidence;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.kreach.control.internal.question.Question;
import org.kreach.control.internal.solve.Bands;
import org.kreach.control.internal.solve.Runs;
import org.kreach.core.Transitions;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.core.internal.logs.Episodes;
import org.kreach.core.internal.periods.Periods;
import org.kreach.core.internal.random.Streams;

/** An embedding's forecasts of samples that it was not fitted to, for pictures. */
public final class HeldOutFit {
  private static final int RUNS = 200;
  private static final int SHOWN = 6;
  private static final int MOST_STEPS = 100;
  private static final int MOST_ROWS = 1000;

  private HeldOutFit() {}

  /** Of one step, in stretches of consecutive rows, with a column for each coordinate. */
  public static List<Matrix> errors(
      Question question, Optional<HeldOutWindows> windows, int[] coordinates) {
    return windows
        .map(
            held ->
                StepErrors.of(
                    question.samples(),
                    held.stretches(question.samples()),
                    coordinates,
                    question.seed()))
        .orElseGet(() -> separate(question, coordinates));
  }

  /** The errors that the fit itself held out. */
  private static List<Matrix> separate(Question question, int[] coordinates) {
    return question.kernel().heldOutErrors().stream()
        .map(errors -> errors.keep(Streams.subset(errors.rows, MOST_ROWS)).columns(coordinates))
        .flatMap(errors -> IntStream.range(0, errors.rows).mapToObj(i -> errors.slice(i, i + 1)))
        .toList();
  }

  /** For a few windows: what was logged, and the forecast's quantiles at 5%, 50% and 95%. */
  public static List<List<Matrix>> windows(
      Question question, HeldOutWindows held, int[] coordinates) {
    Transitions samples = question.samples();
    int[] whole =
        Vectors.where(
            question.kernel().simulator().isEmpty() ? 0 : held.rows().length,
            w ->
                held.windows().logged(held.rows()[w], held.steps()) == held.steps()
                    && !samples.failed(held.rows()[w] + held.steps() - 1));
    return Arrays.stream(Streams.subset(whole.length, SHOWN))
        .mapToObj(
            k ->
                window(samples, held, whole[k], Streams.of(question.seed(), "drawing", k)).stream()
                    .map(part -> part.columns(coordinates))
                    .toList())
        .toList();
  }

  private static List<Matrix> window(
      Transitions samples, HeldOutWindows held, int w, RandomGenerator random) {
    int row = held.rows()[w];
    int steps = Math.min(held.steps(), MOST_STEPS);
    Periods periods = Episodes.periods(samples);
    Runs runs = held.windows().replay(held.simulator(w).orElseThrow(), row, steps, RUNS, random);
    Matrix bands = Bands.of(runs, steps, periods, new double[] {0.05, 0.5, 0.95});
    int[] drawn = Vectors.where(steps + 1, step -> bands.isFinite(3 * step));
    Matrix logged =
        Matrix.stack(
            List.of(
                Matrix.of(samples.states()).slice(row, row + 1),
                Matrix.of(samples.next()).slice(row, row + steps)));
    IntFunction<Matrix> level =
        k -> bands.select(Arrays.stream(drawn).map(step -> 3 * step + k).toArray());
    return List.of(
        periods.unwrap(logged.keep(drawn), level.apply(1)),
        level.apply(0),
        level.apply(1),
        level.apply(2));
  }
}
