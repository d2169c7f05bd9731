package org.kreach.benchmarks;

import java.util.List;
import java.util.Set;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import org.kreach.core.Transitions;
import org.kreach.core.internal.linear.Vectors;

/** Kinds of logs with nothing wrong in them, many of which look like a fault. */
final class SoundLogs {
  record Kind(String name, Function<SeededLog, Transitions> make) {}

  static final List<Kind> KINDS =
      List.of(
          new Kind("stepped input", log -> log.driven(log.steps())),
          new Kind("smooth input", log -> log.driven(log.each(log.sines(8)::applyAsDouble))),
          new Kind("input that moves within a step", SoundLogs::movingInput),
          new Kind("periodic input", SoundLogs::periodicInput),
          new Kind("dosing", SoundLogs::dosing),
          new Kind("P loop", SoundLogs::proportional),
          new Kind("PI loop", SoundLogs::integral),
          new Kind("PD loop on a mass", SoundLogs::derivative),
          new Kind("PD loop on a lag", log -> PidLoop.draw(log).close()),
          new Kind("PID loop on a lag", log -> PidLoop.draw(log).withIntegral().close()),
          new Kind("whole numbers", SoundLogs::wholeNumbers),
          new Kind("saturation", SoundLogs::saturation),
          new Kind("calms", SoundLogs::calms),
          new Kind("logged on change", SoundLogs::onChange),
          new Kind("resonance", SoundLogs::resonance),
          new Kind("heavy tails", SoundLogs::heavyTails),
          new Kind("angle", log -> vane(log, 1).withPeriods(360)),
          new Kind("short episodes", SoundLogs::episodes));

  /** The kinds for which only a limit within the range of the readings is sound. */
  static final Set<String> SATURATING = Set.of("saturation", "calms");

  private SoundLogs() {}

  private static Transitions movingInput(SeededLog log) {
    DoubleUnaryOperator input = log.sines(20);
    return log.of(log.response(k -> input.applyAsDouble(k + 0.5)), log.each(input::applyAsDouble));
  }

  private static Transitions periodicInput(SeededLog log) {
    double period = log.between(10, 60);
    double[] u = log.each(k -> Math.sin(2 * Math.PI * k / period));
    return log.of(log.response(k -> Math.max(0, u[Math.max(0, k - 2)])), u);
  }

  private static Transitions dosing(SeededLog log) {
    int interval = log.random.nextInt(20, 80);
    return log.driven(log.each(k -> k % interval == interval - 1 ? log.between(8, 12) : 0));
  }

  private static Transitions proportional(SeededLog log) {
    double gain = log.between(0.3, 2);
    double dither = log.between(0.2, 2) * gain * log.noise;
    return log.loop((k, x) -> -gain * x + dither * log.gaussian());
  }

  private static Transitions integral(SeededLog log) {
    double[] setPoint = log.steps();
    double[] sum = {0};
    return log.loop(
        (k, x) -> {
          double error = setPoint[(int) k] - x;
          sum[0] += 0.1 * error;
          return Vectors.clamp(error + sum[0], -2, 2);
        });
  }

  private static Transitions derivative(SeededLog log) {
    double dither = log.between(0.01, 0.05);
    double[] x = new double[log.rows];
    double[] u = new double[log.rows];
    double place = 0;
    double rate = 0;
    for (int k = 1; k < log.rows; k++) {
      x[k] = place + 0.01 * log.gaussian();
      u[k] = -0.8 * x[k] - 2.5 * (x[k] - x[k - 1]) + dither * log.gaussian();
      place += 0.3 * rate;
      rate += 0.3 * u[k] + 0.03 * log.gaussian();
    }
    return log.of(x, u);
  }

  private static Transitions wholeNumbers(SeededLog log) {
    double scale = log.between(1, 8);
    double[] x = log.path((k, y) -> 1.5 * log.pole * Math.tanh(y) + 0.5 * log.gaussian());
    return log.read(k -> Math.rint(scale * x[k]));
  }

  private static Transitions saturation(SeededLog log) {
    double[] x = log.wandering();
    double top = log.between(0.5, 1.5);
    return log.read(k -> Math.min(top, x[k]));
  }

  /** A turbine's power, which is 0 in a calm but for the meter's rare offsets. */
  private static Transitions calms(SeededLog log) {
    double[] wind = log.wandering(log.between(0.95, 0.99));
    return log.read(
        k -> wind[k] > -1 ? Math.min(2.5, 1 + wind[k]) : log.between(0, 1) < 0.01 ? -0.002 : 0);
  }

  private static Transitions onChange(SeededLog log) {
    double[] x = log.wandering(0.99);
    double band = log.between(0.2, 0.5);
    return log.of(log.path((k, held) -> Math.abs(x[(int) k] - held) > band ? x[(int) k] : held));
  }

  private static Transitions resonance(SeededLog log) {
    double stiffness = log.between(0.02, 0.5);
    double damping = log.between(0.005, 0.1);
    double[] rate = {0};
    double[] x =
        log.path(
            (k, y) -> {
              rate[0] += -damping * rate[0] - stiffness * y + log.noise * log.gaussian();
              return y + rate[0];
            });
    return log.read(k -> x[k] + 0.5 * log.noise * log.gaussian());
  }

  /** Student's t noise, with four degrees of freedom. */
  private static Transitions heavyTails(SeededLog log) {
    RandomGenerator random = log.random;
    return log.of(
        log.path(
            (k, x) ->
                log.pole * x
                    + log.gaussian()
                        / Math.sqrt((random.nextExponential() + random.nextExponential()) / 2)));
  }

  /** The wind's direction, as the plain mean of so many readings in degrees. */
  static Transitions vane(SeededLog log, int averaged) {
    double[] wind = log.wandering(0.995);
    double prevailing = log.between(-60, 60);
    return log.read(
        k ->
            log.random
                .doubles(averaged, -6, 6)
                .map(gust -> (720 + prevailing + 70 * wind[k] + gust) % 360)
                .average()
                .orElseThrow());
  }

  private static Transitions episodes(SeededLog log) {
    int length = log.random.nextInt(10, 100);
    double[] u = log.steps();
    double[] x =
        log.path(
            (k, y) ->
                (k + 1) % length == 0
                    ? log.between(-2, 2)
                    : log.pole * y + 0.3 * u[(int) k] + log.noise * log.gaussian());
    return log.of(x, u).select(Vectors.where(log.rows - 1, k -> (k + 1) % length != 0));
  }
}
