package org.kreach.embedding;

import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.random.RandomGenerator;
import org.kreach.core.Transitions;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;

/** Logs of plants with one input and one reading, in open and closed loops. */
final class Loops {
  private static final int SETTLING = 50;
  private static final int SUBSTEPS = 10;

  /**
   * x' = first x + second x_before + gain u + noise, read with a sensor's noise.
   *
   * @param delay of the input, in steps
   */
  record Plant(double first, double second, double gain, int delay, double sensor) {
    static final Plant LAG = new Plant(0.8, 0, 0.2, 0, 0);
    static final Plant UNSTABLE = new Plant(1.05, 0, 0.5, 0, 0);
    static final Plant NOISY = new Plant(0.9, 0, 0.2, 0, 0.1);
    static final Plant LATE = new Plant(0.8, 0, 0.2, 2, 0);
    static final Plant MASS = new Plant(2, -1, 0.09, 1, 0.03);
    static final Plant SWING = new Plant(1.6, -0.8, 0.2, 0, 0.01);
  }

  /** A PID controller. */
  record Law(double proportional, double integral, double derivative) {
    static final Law NONE = new Law(0, 0, 0);
  }

  /** What is added to the controller's output, as a function of time in steps that only goes up. */
  interface Excitation {
    DoubleUnaryOperator draw(RandomGenerator random);
  }

  private Loops() {}

  static Excitation white(double size) {
    return random -> time -> size * random.nextGaussian();
  }

  /** Jumps to a new level in three steps of ten. */
  static Excitation steps() {
    return random -> {
      double[] level = {0};
      return time -> level[0] = random.nextDouble() < 0.7 ? level[0] : random.nextDouble(-1, 1);
    };
  }

  /** Sines of random phase, up to so many cycles a step. */
  static Excitation sines(double highest) {
    return random -> {
      double[] phases = random.doubles(40, 0, 2 * Math.PI).toArray();
      double[] rates = random.doubles(40, 0, 2 * Math.PI * highest).toArray();
      return time -> Vectors.sum(Vectors.of(40, k -> Math.sin(rates[k] * time + phases[k]))) / 6;
    };
  }

  /** White noise through so many equal lags, each of which forgets at this rate a step. */
  static Excitation filtered(int order, double rate) {
    return random -> {
      double[] lags = new double[order];
      double[] now = {0};
      return time -> {
        double share = 1 - Math.exp(-rate * (time - now[0]));
        now[0] = time;
        double value = share == 0 ? 0 : random.nextGaussian() / Math.sqrt(share);
        for (int k = 0; k < order; k++) {
          value = lags[k] += share * (value - lags[k]);
        }
        return value;
      };
    };
  }

  /** The input is held over each step, and the plant's noise has a deviation of 0.05. */
  static Transitions sampled(Plant plant, Law law, Excitation excitation, int rows, long seed) {
    RandomGenerator random = new SplittableRandom(seed);
    DoubleUnaryOperator added = excitation.draw(random);
    double[] readings = new double[SETTLING + rows + 1];
    double[] inputs = new double[readings.length];
    double state = 0;
    double before = 0;
    double sum = 0;
    for (int k = 2; k < readings.length; k++) {
      readings[k] = state + plant.sensor * random.nextGaussian();
      sum += readings[k];
      inputs[k] =
          added.applyAsDouble(k)
              - law.proportional * readings[k]
              - law.integral * sum
              - law.derivative * (readings[k] - readings[k - 1]);
      double next =
          plant.first * state + plant.second * before + plant.gain * inputs[k - plant.delay];
      before = state;
      state = next + 0.05 * random.nextGaussian();
    }
    return log(readings, inputs);
  }

  /** A lag under a PD law that cancels its pole, and switches a relay. */
  static Transitions relayed(int rows, long seed) {
    RandomGenerator random = new SplittableRandom(seed);
    double[] readings = new double[SETTLING + rows + 1];
    double[] inputs = new double[readings.length];
    for (int k = 1; k + 1 < readings.length; k++) {
      inputs[k] = Math.signum(0.8 * readings[k - 1] - readings[k] + 0.4 * random.nextGaussian());
      readings[k + 1] = 0.8 * readings[k] + 0.2 * inputs[k] + random.nextGaussian();
    }
    return log(readings, inputs);
  }

  /** A lag or a resonator, whose input moves within each step. */
  static Transitions continuous(
      int order, Excitation excitation, double sensor, int rows, long seed) {
    RandomGenerator random = new SplittableRandom(seed);
    DoubleUnaryOperator input = excitation.draw(random);
    double[] readings = new double[SETTLING + rows + 1];
    double[] inputs = new double[readings.length];
    double state = 0;
    double rate = 0;
    for (int tick = 0; tick < SUBSTEPS * readings.length; tick++) {
      double now = input.applyAsDouble((double) tick / SUBSTEPS);
      if (tick % SUBSTEPS == 0) {
        readings[tick / SUBSTEPS] = state + sensor * random.nextGaussian();
        inputs[tick / SUBSTEPS] = now;
      }
      rate =
          order == 1 ? 0.3 * (now - state) : rate + (0.5 * (now - state) - 0.2 * rate) / SUBSTEPS;
      state += rate / SUBSTEPS;
    }
    return log(readings, inputs);
  }

  private static Transitions log(double[] readings, double[] inputs) {
    int end = readings.length - 1;
    return Transitions.of(
        Matrix.column(readings).slice(SETTLING, end),
        Matrix.column(inputs).slice(SETTLING, end),
        Matrix.column(readings).slice(SETTLING + 1, end + 1));
  }

  /** The same log with each input beside the state that it led to. */
  static Transitions mistimed(Transitions log) {
    int rows = log.count();
    return Transitions.of(
        Matrix.of(log.states()).slice(1, rows),
        Matrix.of(log.inputs()).slice(0, rows - 1),
        Matrix.of(log.next()).slice(1, rows));
  }
}
