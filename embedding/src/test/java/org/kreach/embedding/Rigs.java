package org.kreach.embedding;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import org.kreach.core.Points;
import org.kreach.core.Transitions;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;

/** Logs of systems with one input, of whose hidden state only some readings are kept. */
final class Rigs {
  /** Changes the hidden state in place, and returns the next readings. */
  interface Rig {
    double[] step(double[] hidden, double input, RandomGenerator random);
  }

  private Rigs() {}

  /** Episodes that have settled before they are logged, under inputs held for a few steps. */
  static Transitions record(int episodes, int length, long seed, Rig rig) {
    RandomGenerator random = new SplittableRandom(seed);
    List<double[]> states = new ArrayList<>();
    List<double[]> next = new ArrayList<>();
    double[] inputs = new double[episodes * length];
    for (int e = 0; e < episodes; e++) {
      double[] hidden = new double[32];
      double input = 0;
      double[] reading = rig.step(hidden, input, random);
      for (int k = -40; k < length; k++) {
        input = random.nextDouble() < 0.7 ? input : random.nextDouble(-1, 1);
        double[] after = rig.step(hidden, input, random);
        if (k >= 0) {
          inputs[states.size()] = input;
          states.add(reading);
          next.add(after);
        }
        reading = after;
      }
    }
    return Transitions.of(
        Points.of(states.toArray(double[][]::new)),
        Matrix.column(inputs),
        Points.of(next.toArray(double[][]::new)));
  }

  /** One long log of a single column, with no input. */
  static Transitions of(double[] series) {
    Matrix path = Matrix.column(series);
    return Transitions.of(path.slice(0, path.rows - 1), path.slice(1, path.rows));
  }

  /** Wanders about 4, with a deviation of 0.69. */
  static double[] wandering(int length, long seed) {
    RandomGenerator random = new SplittableRandom(seed);
    double[] series = Vectors.filled(length, 4);
    for (int k = 1; k < length; k++) {
      series[k] = 4 + 0.9 * (series[k - 1] - 4) + 0.3 * random.nextGaussian();
    }
    return series;
  }
}
