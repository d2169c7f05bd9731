package org.kreach.benchmarks;

import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.kreach.benchmarks.SoundLogs.Kind;
import org.kreach.core.Transitions;
import org.kreach.core.internal.diagnostics.Code;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.random.Streams;
import org.kreach.embedding.LogCheck;

/** How often {@code input-timing} fires on logs of each length, as made and when mistimed. */
final class TimingTable {
  private static final int SEEDS = 250;
  private static final int[] ROWS = {300, 1000, 3000};

  private static final List<Kind> KINDS =
      List.of(
          loop("PD loop", loop -> loop),
          loop("PID loop", PidLoop::withIntegral),
          loop("PD loop that cancels the pole", PidLoop::cancellingThePole),
          loop("PD loop that saturates", PidLoop::saturating),
          loop("PD loop through a relay", PidLoop::throughARelay),
          loop("PD loop with a gain of 0.02 to 0.1", PidLoop::weak),
          loop("The same, cancelling the pole", loop -> loop.weak().cancellingThePole()),
          loop("PD loop with much dither", PidLoop::withMuchDither),
          loop("PID loop with much dither", loop -> loop.withIntegral().withMuchDither()),
          new Kind("Steps", log -> log.driven(log.steps())),
          new Kind("Filtered noise", log -> log.driven(log.wandering(log.between(0.5, 0.9)))),
          new Kind("White, binary", log -> log.driven(log.each(k -> Math.signum(log.gaussian())))),
          new Kind("White, uniform", log -> log.driven(log.each(k -> log.between(-1, 1)))),
          new Kind("White, Gaussian", log -> log.driven(log.wandering(0))));

  private TimingTable() {}

  private static Kind loop(String name, Function<PidLoop, PidLoop> change) {
    return new Kind(name, log -> change.apply(PidLoop.draw(log)).close());
  }

  static void print() {
    Tables.head(
        "Input",
        "False alarms, 300 rows",
        "1,000",
        "3,000",
        "Detections, 300 rows",
        "1,000",
        "3,000");
    for (Kind kind : KINDS) {
      Tables.row(
          Stream.of(
                  Stream.of(kind.name()),
                  counts(kind.name(), kind.make()),
                  counts(kind.name(), kind.make().andThen(TimingTable::mistimed)))
              .flatMap(cells -> cells)
              .toArray());
    }
  }

  private static Stream<Long> counts(String kind, Function<SeededLog, Transitions> make) {
    return IntStream.of(ROWS)
        .mapToObj(
            rows ->
                IntStream.range(0, SEEDS)
                    .mapToObj(
                        seed ->
                            make.apply(
                                new SeededLog(Streams.of(seed, "timing: " + kind, rows), rows)))
                    .filter(TimingTable::warns)
                    .count());
  }

  private static boolean warns(Transitions log) {
    return LogCheck.examine(log, List.of("x"), List.of("u")).stream()
        .anyMatch(found -> found.code().equals(Code.INPUT_TIMING.id()));
  }

  /** The same log with each input beside the reading that it led to. */
  private static Transitions mistimed(Transitions log) {
    int rows = log.count();
    return Transitions.of(
        Matrix.of(log.states()).slice(1, rows),
        Matrix.of(log.inputs()).slice(0, rows - 1),
        Matrix.of(log.next()).slice(1, rows));
  }
}
