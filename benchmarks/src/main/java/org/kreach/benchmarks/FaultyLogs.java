package org.kreach.benchmarks;

import java.util.List;
import java.util.function.Function;
import org.kreach.core.Transitions;
import org.kreach.core.internal.diagnostics.Code;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;

/** For each warning about a log, a kind of log that has its fault. */
final class FaultyLogs {
  record Kind(Code code, String fault, Function<SeededLog, Transitions> make) {}

  static final List<Kind> KINDS =
      List.of(
          new Kind(Code.UNDECLARED_WRAP, "A wind vane", log -> SoundLogs.vane(log, 1)),
          new Kind(Code.ERROR_CODES, "-127 in one row of 200", FaultyLogs::coded),
          new Kind(Code.REPEATED_VALUES, "Each value 2 to 8 times", FaultyLogs::repeated),
          new Kind(Code.INTERPOLATED_VALUES, "Lines of 3 to 10 steps", FaultyLogs::interpolated),
          new Kind(Code.FROZEN_VALUES, "One freeze of 15 to 100 rows", FaultyLogs::frozen),
          new Kind(Code.LOST_FAILURES, "An unstable plant, reset at a limit", FaultyLogs::rescued),
          new Kind(Code.UNMARKED_RESETS, "Rising runs, joined", FaultyLogs::joined),
          new Kind(Code.INPUT_TIMING, "Steps logged beside their result", FaultyLogs::early),
          new Kind(Code.FEEDBACK_ONLY, "A P loop with no dither", log -> log.loop((k, x) -> -x)),
          new Kind(Code.DRIFTING_INPUT, "A heater that follows the weather", FaultyLogs::heater),
          new Kind(Code.FEW_SITES, "5 to 12 states of a curved system", FaultyLogs::sites),
          new Kind(Code.UNDECLARED_CYCLE, "A force of 0.5 to 3 times the noise", FaultyLogs::cycle),
          new Kind(
              Code.GROSS_ERRORS,
              "A wind vane, averaged",
              log -> SoundLogs.vane(log, 4).withPeriods(360)),
          new Kind(
              Code.LIMIT_AT_WALL,
              "A sensor that clips 2% to 20% of the rows",
              FaultyLogs::clipped));

  private FaultyLogs() {}

  private static Transitions coded(SeededLog log) {
    double[] x = log.wandering();
    return log.read(k -> k % 200 == 77 ? -127 : x[k]);
  }

  private static Transitions repeated(SeededLog log) {
    double[] x = log.wandering();
    int times = log.random.nextInt(2, 9);
    return log.read(k -> x[k / times]);
  }

  private static Transitions interpolated(SeededLog log) {
    double[] x = log.wandering();
    int n = log.random.nextInt(3, 11);
    return log.read(k -> x[k / n] + k % n * (x[k / n + 1] - x[k / n]) / n);
  }

  private static Transitions frozen(SeededLog log) {
    double[] x = log.wandering();
    int from = log.random.nextInt(log.rows - 100);
    int to = from + log.random.nextInt(15, 101);
    return log.read(k -> x[k > from && k < to ? from : k]);
  }

  private static Transitions rescued(SeededLog log) {
    return log.of(
        log.path(
            (k, x) -> {
              double next = 1.05 * x + 0.08 * log.gaussian();
              return Math.abs(next) > 1 ? log.between(-0.2, 0.2) : next;
            }));
  }

  /** Half of the logs have a timer, and half runs of any length. */
  private static Transitions joined(SeededLog log) {
    int length = log.random.nextInt(30, 100);
    int spread = log.random.nextBoolean() ? 1 : length;
    int[] end = {length};
    return log.of(
        log.path(
            (k, x) -> {
              if (k + 1 < end[0]) {
                return x + 0.04 + 0.05 * log.gaussian();
              }
              end[0] += length + log.random.nextInt(spread);
              return 0.05 * log.gaussian();
            }));
  }

  private static Transitions early(SeededLog log) {
    double[] u = log.steps();
    return log.of(log.response(k -> u[k + 1]), u);
  }

  private static Transitions heater(SeededLog log) {
    double[] weather = log.wandering(log.between(0.97, 0.998));
    double[] u = log.each(k -> -weather[k] + 0.05 * log.gaussian());
    return log.of(log.response(k -> u[k] + weather[k]), u);
  }

  private static Transitions sites(SeededLog log) {
    int count = log.random.nextInt(5, 13);
    double[] x = log.each(k -> 4.0 * (k % count) / count - 2);
    double[] next = Vectors.of(x.length, k -> Math.sin(x[k]) + log.noise * log.gaussian());
    return Transitions.of(Matrix.column(x), Matrix.column(next));
  }

  private static Transitions cycle(SeededLog log) {
    double period = log.between(10, 100);
    double size = log.between(0.5, 3) * log.noise / 0.3;
    double[] u = log.steps();
    return log.of(log.response(k -> u[k] + size * Math.sin(2 * Math.PI * k / period)), u);
  }

  private static Transitions clipped(SeededLog log) {
    double[] x = log.wandering();
    double top = Vectors.quantile(x, log.between(0.8, 0.98));
    return log.read(k -> Math.min(top, x[k]));
  }
}
