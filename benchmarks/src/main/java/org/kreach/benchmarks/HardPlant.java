package org.kreach.benchmarks;

import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;
import org.kreach.core.ReachProblem;
import org.kreach.core.Regions;
import org.kreach.core.StochasticSystem;
import org.kreach.core.Transitions;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;

/**
 * A strongly nonlinear closed loop, which must keep its first coordinate within a limit.
 *
 * @param parts of one step, by the semi-implicit Euler method; the second half of a state is its
 *     rates
 * @param reach starts are uniform within this of the origin, in each coordinate
 */
record HardPlant(
    String name,
    int stateDimension,
    Forces forces,
    double seconds,
    int parts,
    double noise,
    double reach,
    double limit)
    implements StochasticSystem {
  static final int HORIZON = 15;

  /** The acceleration of one of the positions. */
  interface Forces {
    double on(int k, double[] x);
  }

  static final List<HardPlant> ALL =
      List.of(
          new HardPlant(
              "Two masses that collide",
              4,
              (k, x) ->
                  (k == 0 ? -x[0] : -3 * x[1]) + (2 * k - 1) * 200 * Math.max(0, x[0] - x[1] - 0.2),
              0.3,
              15,
              0.04,
              0.6,
              0.8),
          new HardPlant(
              "Three gears with backlash and dry friction",
              6,
              (k, x) ->
                  -x[k]
                      - 0.15 * Math.tanh(30 * x[3 + k])
                      + (k > 0 ? backlash(x[k - 1] - x[k]) : 0)
                      + (k < 2 ? backlash(x[k + 1] - x[k]) : 0),
              0.25,
              10,
              0.06,
              0.7,
              0.6),
          new HardPlant(
              "Four buckled beams, coupled",
              8,
              (k, x) ->
                  4 * x[k]
                      - 12 * Math.pow(x[k], 3)
                      - 0.1 * x[4 + k]
                      + 3 * Math.tanh(3 * (x[(k + 1) % 4] - x[k])),
              0.25,
              10,
              0.06,
              0.7,
              0.95),
          new HardPlant(
              "Six pendulums under a saturating controller",
              12,
              (k, x) ->
                  2 * Math.sin(x[k])
                      + 0.6 * Math.sin(2 * (x[(k + 1) % 6] - x[k]))
                      - Vectors.clamp(5 * x[k] + 2 * x[6 + k], -1.2, 1.2),
              0.15,
              5,
              0.06,
              0.5,
              0.9));

  private static double backlash(double gap) {
    return 25 * (gap - Vectors.clamp(gap, -0.25, 0.25));
  }

  @Override
  public int inputDimension() {
    return 0;
  }

  @Override
  public double[] step(double[] state, double[] input, RandomGenerator random) {
    int half = stateDimension / 2;
    double[] x = state.clone();
    for (int part = 0; part < parts; part++) {
      double[] pulls = Vectors.of(half, k -> forces.on(k, x));
      for (int k = 0; k < half; k++) {
        x[half + k] += seconds / parts * pulls[k];
        x[k] += seconds / parts * x[half + k];
      }
    }
    return Vectors.of(x.length, j -> x[j] + (j < half ? 0.1 : 1) * noise * random.nextGaussian());
  }

  ReachProblem problem() {
    return ReachProblem.safety(
        HORIZON,
        Regions.box(
            Vectors.of(stateDimension, j -> j == 0 ? -limit : Double.NEGATIVE_INFINITY),
            Vectors.of(stateDimension, j -> j == 0 ? limit : Double.POSITIVE_INFINITY)));
  }

  Matrix starts(int count, RandomGenerator random) {
    return Matrix.fill(count, stateDimension, (i, j) -> random.nextDouble(-reach, reach));
  }

  /** Runs of 16 steps, logged side by side. */
  Transitions log(int rows, RandomGenerator random) {
    List<Matrix> states =
        Stream.iterate(
                starts(rows / 16, random), x -> Matrix.of(step(x, new Matrix(x.rows, 0), random)))
            .limit(17)
            .toList();
    return Transitions.of(Matrix.stack(states.subList(0, 16)), Matrix.stack(states.subList(1, 17)));
  }
}
