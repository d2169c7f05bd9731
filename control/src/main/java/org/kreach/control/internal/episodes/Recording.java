package org.kreach.control.internal.episodes;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.kreach.control.internal.question.Automaton;
import org.kreach.core.Transitions;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.logs.Episodes;
import org.kreach.core.internal.text.Require;

/**
 * What happened in one episode.
 *
 * @param readings one more than the inputs. The last is not finite if the episode failed
 * @param done whether the system ended it in good order
 */
public record Recording(Matrix readings, Matrix inputs, boolean done) {
  public int steps() {
    return inputs.rows;
  }

  /** The problem's mode at its end, which is open if it ended too soon to tell. */
  public double outcome(Automaton automaton) {
    double[] mode = automaton.start(0, readings.slice(0, 1));
    for (int step = 1; step <= steps() && Automaton.isOpen(mode[0]); step++) {
      mode = automaton.read(step, mode, readings.slice(step, step + 1));
    }
    return mode[0];
  }

  /** A row for each reading: it, the input that led to it, and 1 if the episode was then done. */
  public Matrix toRows() {
    return readings
        .beside(Matrix.stack(List.of(new Matrix(1, inputs.cols), inputs)))
        .beside(Matrix.fill(readings.rows, 1, (i, j) -> done && i == steps() ? 1 : 0));
  }

  public static Recording fromRows(Matrix rows, int readings) {
    return new Recording(
        rows.leading(readings),
        rows.slice(1, rows.rows).columns(IntStream.range(readings, rows.cols - 1).toArray()),
        rows.data[rows.data.length - 1] == 1);
  }

  /** The first reading of each. */
  public static Matrix firsts(List<Recording> episodes) {
    return Matrix.stack(episodes.stream().map(episode -> episode.readings.slice(0, 1)).toList());
  }

  /** Their steps, with a mark where each episode begins. */
  public static Transitions transitions(List<Recording> episodes, double[] periods) {
    List<Recording> some = episodes.stream().filter(episode -> episode.steps() > 0).toList();
    Require.that(!some.isEmpty(), "no episode took a step, since each was settled at its start");
    int[] ends = some.stream().mapToInt(Recording::steps).toArray();
    Arrays.parallelPrefix(ends, Integer::sum);
    return Transitions.withFailures(
            Matrix.stack(some.stream().map(each -> each.readings.slice(0, each.steps())).toList()),
            Matrix.stack(some.stream().map(Recording::inputs).toList()),
            Matrix.stack(
                some.stream().map(each -> each.readings.slice(1, each.readings.rows)).toList()))
        .withEpisodeStarts(ends)
        .withPeriods(periods);
  }

  /** Transitions as the episodes that they form. */
  public static List<Recording> of(Transitions samples) {
    int[] bounds = samples.episodeStarts();
    int size = Episodes.readings(samples);
    Matrix states = Matrix.of(samples.states()).leading(size);
    Matrix next = Matrix.of(samples.next()).leading(size);
    return IntStream.range(0, bounds.length - 1)
        .mapToObj(
            e ->
                new Recording(
                    Matrix.stack(
                        List.of(
                            states.slice(bounds[e], bounds[e] + 1),
                            next.slice(bounds[e], bounds[e + 1]))),
                    Matrix.of(samples.inputs()).slice(bounds[e], bounds[e + 1]),
                    false))
        .toList();
  }
}
