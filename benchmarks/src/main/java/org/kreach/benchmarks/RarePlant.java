package org.kreach.benchmarks;

import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.random.RandomGenerator;
import org.hipparchus.distribution.continuous.NormalDistribution;
import org.kreach.core.ReachProblem;
import org.kreach.core.Regions;
import org.kreach.core.StochasticSystem;
import org.kreach.core.Transitions;
import org.kreach.core.internal.linear.ColumnStats;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.core.internal.random.Streams;

/**
 * A system with Gaussian noise that must keep its last coordinate within limits, and all but always
 * does.
 *
 * @param reach samples are uniform within this of the origin, in each coordinate
 */
record RarePlant(
    String name,
    UnaryOperator<double[]> mean,
    double[] noise,
    double[] start,
    double lower,
    double upper,
    int horizon,
    double reach)
    implements StochasticSystem {
  private static final NormalDistribution NORMAL = new NormalDistribution();

  static final List<RarePlant> ALL =
      List.of(
          new RarePlant(
              "A slow level, 1 state",
              x -> new double[] {0.92 * x[0]},
              new double[] {0.1},
              new double[1],
              -1.45,
              1.45,
              50,
              1.8),
          new RarePlant(
              "A basin with a rim, 1 state",
              x -> new double[] {x[0] - 0.2 * Math.sin(2.5 * x[0]) - 0.1 * Math.min(0, x[0])},
              new double[] {0.14},
              new double[1],
              -1.3,
              1.6,
              60,
              1.8),
          new RarePlant(
              "A resonance, 2 states",
              x -> new double[] {0.85 * x[0] - 0.3 * x[1], x[1] + 0.25 * x[0]},
              new double[] {0.05, 0.015},
              new double[2],
              -0.95,
              0.95,
              50,
              1.4),
          new RarePlant(
              "Tanks in series, 12 states",
              x -> Vectors.of(12, j -> 0.6 * x[j] + (j > 0 ? 0.38 * x[j - 1] : 0)),
              Vectors.filled(12, 0.05),
              new double[12],
              -0.63,
              0.63,
              40,
              0.9));

  @Override
  public int stateDimension() {
    return start.length;
  }

  @Override
  public int inputDimension() {
    return 0;
  }

  @Override
  public double[] step(double[] state, double[] input, RandomGenerator random) {
    double[] center = mean.apply(state);
    return Vectors.of(center.length, j -> center[j] + noise[j] * random.nextGaussian());
  }

  ReachProblem problem() {
    int last = start.length - 1;
    return ReachProblem.safety(
        horizon,
        Regions.box(
            Vectors.of(start.length, j -> j == last ? lower : Double.NEGATIVE_INFINITY),
            Vectors.of(start.length, j -> j == last ? upper : Double.POSITIVE_INFINITY)));
  }

  Transitions samples(int count, RandomGenerator random) {
    Matrix states = Matrix.fill(count, start.length, (i, j) -> random.nextDouble(-reach, reach));
    return Transitions.of(states, step(states, new Matrix(count, 0), random));
  }

  /** With more than one state the system must be linear, and its limits symmetric. */
  double truth() {
    return start.length == 1 ? byQuadrature() : byImportance();
  }

  private double byQuadrature() {
    int cells = 1001;
    double width = (upper - lower) / cells;
    double[] failures = new double[cells];
    for (int step = 1; step < horizon; step++) {
      double[] later = failures;
      failures = Vectors.of(cells, i -> backedUp(lower + (i + 0.5) * width, later, width));
    }
    return backedUp(start[0], failures, width);
  }

  private double backedUp(double x, double[] later, double width) {
    double center = mean.apply(new double[] {x})[0];
    double sum =
        NORMAL.cumulativeProbability((lower - center) / noise[0])
            + NORMAL.cumulativeProbability((center - upper) / noise[0]);
    for (int i = 0; i < later.length; i++) {
      sum +=
          later[i]
              * width
              / noise[0]
              * NORMAL.density((lower + (i + 0.5) * width - center) / noise[0]);
    }
    return sum;
  }

  /**
   * Draws paths given that some step is past a limit, and divides Boole's sum by how many steps
   * are.
   */
  private double byImportance() {
    int d = start.length;
    Matrix effects = new Matrix(horizon, horizon * d);
    for (int j = 0; j < d; j++) {
      double[] response = new double[d];
      response[j] = noise[j];
      for (int lag = 0; lag < horizon; lag++, response = mean.apply(response)) {
        for (int step = lag; step < horizon; step++) {
          effects.set(step, (step - lag) * d + j, response[d - 1]);
        }
      }
    }
    double[] spreads =
        Vectors.of(horizon, k -> Math.sqrt(Vectors.dot(effects.point(k), effects.point(k))));
    RandomGenerator random = Streams.of(0, "truth", 0);
    int draws = 2000;
    double sum = 0;
    for (int k = 0; k < horizon; k++) {
      double tail = NORMAL.cumulativeProbability(-upper / spreads[k]);
      for (int draw = 0; draw < draws && tail > 1e-25; draw++) {
        double[] shocks = Vectors.of(effects.cols, i -> random.nextGaussian());
        double wanted = beyond(upper / spreads[k], random) * spreads[k];
        Vectors.addScaled(
            shocks,
            (wanted - Vectors.dot(effects.point(k), shocks)) / (spreads[k] * spreads[k]),
            effects.point(k));
        sum +=
            2
                * tail
                / draws
                / Math.max(
                    1,
                    Arrays.stream(effects.times(shocks))
                        .filter(value -> Math.abs(value) > upper)
                        .count());
      }
    }
    return sum;
  }

  /** A standard normal number above a level, by Marsaglia's rejection. */
  private static double beyond(double level, RandomGenerator random) {
    while (true) {
      double z = Math.sqrt(level * level + 2 * random.nextExponential());
      if (random.nextDouble() * z <= level) {
        return z;
      }
    }
  }

  /** The deviation of each coordinate at the horizon. */
  double[] spread() {
    Matrix states = Matrix.repeat(start, 2000);
    RandomGenerator random = Streams.of(0, "spread", 0);
    for (int step = 0; step < horizon; step++) {
      states = Matrix.of(step(states, new Matrix(states.rows, 0), random));
    }
    return ColumnStats.of(states).deviation();
  }
}
