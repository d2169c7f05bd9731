package org.kreach.benchmarks;

import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;
import java.util.random.RandomGenerator;
import org.kreach.core.Transitions;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;

/** The parts of a made-up log of one reading. Its length, pole and noise are drawn too. */
final class SeededLog {
  /** The effect of a unit force on the next reading. */
  static final double GAIN = 0.3;

  final RandomGenerator random;
  final int rows;
  final double pole;
  final double noise;

  SeededLog(RandomGenerator random) {
    this(random, random.nextInt(500, 2500));
  }

  SeededLog(RandomGenerator random, int rows) {
    this.random = random;
    this.rows = rows;
    pole = between(0.6, 0.97);
    noise = between(0.03, 0.15);
  }

  double between(double low, double high) {
    return random.nextDouble(low, high);
  }

  /** Each factor of the range is as likely as any other. */
  double scale(double low, double high) {
    return low * Math.pow(high / low, random.nextDouble());
  }

  double gaussian() {
    return random.nextGaussian();
  }

  double[] each(IntToDoubleFunction ofRow) {
    double[] values = new double[rows];
    for (int k = 0; k < rows; k++) {
      values[k] = ofRow.applyAsDouble(k);
    }
    return values;
  }

  /** From 0, by a law of the row and its value. */
  double[] path(DoubleBinaryOperator law) {
    double[] path = new double[rows];
    for (int k = 1; k < rows; k++) {
      path[k] = law.applyAsDouble(k - 1, path[k - 1]);
    }
    return path;
  }

  /** A first-order autoregression of deviation 1. */
  double[] wandering(double correlation) {
    return path((k, x) -> correlation * x + Math.sqrt(1 - correlation * correlation) * gaussian());
  }

  double[] wandering() {
    return wandering(pole);
  }

  /** The reading of a first-order plant under a force. */
  double[] response(IntToDoubleFunction force) {
    return path((k, x) -> pole * x + GAIN * force.applyAsDouble((int) k) + noise * gaussian());
  }

  /** Random levels, each held for a random time. */
  double[] steps() {
    double odds = between(0.02, 0.5);
    return path((k, u) -> random.nextDouble() < odds ? between(-1, 1) : u);
  }

  /** A sum of sines, as a function of the time in rows. */
  DoubleUnaryOperator sines(int count) {
    double fastest = between(0.1, 1);
    double[] rates = random.doubles(count, 0.1 * fastest, fastest).toArray();
    double[] phases = random.doubles(count, 0, 2 * Math.PI).toArray();
    return t ->
        Vectors.sum(Vectors.of(count, j -> Math.sin(rates[j] * t + phases[j]))) / Math.sqrt(count);
  }

  /** A plant under a law of the row and the reading. */
  Transitions loop(DoubleBinaryOperator law) {
    double[] u = new double[rows];
    double[] x =
        path(
            (k, y) ->
                pole * y + GAIN * (u[(int) k] = law.applyAsDouble(k, y)) + noise * gaussian());
    return of(x, u);
  }

  Transitions driven(double[] inputs) {
    return of(response(k -> inputs[k]), inputs);
  }

  Transitions of(double[] readings, double[] inputs) {
    Transitions bare = of(readings);
    return Transitions.of(bare.states(), Matrix.column(inputs).slice(0, rows - 1), bare.next());
  }

  Transitions of(double[] readings) {
    Matrix path = Matrix.column(readings);
    return Transitions.of(path.slice(0, rows - 1), path.slice(1, rows));
  }

  /** A log of a function of the row. */
  Transitions read(IntToDoubleFunction sensor) {
    return of(each(sensor));
  }
}
