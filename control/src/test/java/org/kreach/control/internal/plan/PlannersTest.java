package org.kreach.control.internal.plan;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import org.hipparchus.distribution.continuous.NormalDistribution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.kreach.control.internal.coverage.Coverage;
import org.kreach.control.internal.policy.Plan;
import org.kreach.control.internal.question.Automaton;
import org.kreach.control.internal.question.Frame;
import org.kreach.control.internal.question.InputSet;
import org.kreach.control.internal.question.Price;
import org.kreach.control.internal.question.Question;
import org.kreach.control.internal.question.Solver;
import org.kreach.control.internal.question.StageCost;
import org.kreach.control.internal.question.StartSet;
import org.kreach.control.internal.question.Tolerance;
import org.kreach.control.internal.solve.Rollouts;
import org.kreach.core.ReachProblem;
import org.kreach.core.Regions;
import org.kreach.core.StochasticSystem;
import org.kreach.core.Transitions;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.core.internal.parallel.Lazy;
import org.kreach.dynamics.Distributions;
import org.kreach.dynamics.Sampler;
import org.kreach.dynamics.Systems;
import org.kreach.embedding.DirectEstimator;
import org.kreach.embedding.Embedding;
import org.kreach.embedding.Kernels;
import org.kreach.embedding.ResidualEstimator;

/**
 * Each planner alone, on the true system, against dynamic programming that shares no code with it.
 */
class PlannersTest {
  private static final int HORIZON = 6;
  private static final double NOISE = 0.25;
  private static final double START = -0.5;
  private static final StochasticSystem SYSTEM =
      Systems.linear(
          new double[][] {{0.9}},
          new double[][] {{0.5}},
          new double[1],
          Distributions.gaussianOfVariance(1, NOISE * NOISE));
  private static final Transitions SAMPLES =
      Sampler.of(
              SYSTEM,
              Distributions.uniform(new double[] {-2.5}, new double[] {2.5}),
              Distributions.uniform(new double[] {-1}, new double[] {1}))
          .transitions(3000, 1);
  private static final Matrix CANDIDATES = Matrix.column(Vectors.of(11, c -> c / 5.0 - 1));
  private static final InputSet INPUTS = InputSet.of(CANDIDATES);
  private static final Automaton PROBLEM =
      Automaton.of(
          ReachProblem.terminalHitting(HORIZON, Regions.cube(1, -2, 2), Regions.cube(1, 1, 1.8)));
  private static final Question QUESTION = question(new ResidualEstimator().fit(SAMPLES));

  /** Inputs cost three times as much in the second half. */
  private static final StageCost FUEL =
      (step, states, inputs) -> Vectors.of(inputs.rows, i -> fuel(step, inputs.get(i, 0)));

  private static double fuel(int step, double input) {
    return (step < HORIZON / 2 ? 1 : 3) * input * input;
  }

  private static Question question(Embedding embedding) {
    return new Question(
        embedding,
        PROBLEM,
        StartSet.at(Matrix.row(new double[] {START})),
        Frame.plain(1),
        Solver.AUTO,
        Tolerance.NONE,
        1,
        new Lazy<>(() -> Coverage.of(SAMPLES)));
  }

  /** The most probability less the price of the fuel, with cells of 0.02 on the safe set. */
  private static double truth(double price, double... candidates) {
    NormalDistribution noise = new NormalDistribution(0, NOISE);
    double[] value = Vectors.of(200, cell -> cell >= 150 && cell < 190 ? 1 : 0);
    for (int step = HORIZON - 1; step >= 0; step--) {
      double[] later = value;
      int now = step;
      value =
          Vectors.of(
              step == 0 ? 1 : 200,
              cell ->
                  Arrays.stream(candidates)
                      .map(
                          u -> {
                            double center = 0.9 * (now == 0 ? START : 0.02 * cell - 1.99) + 0.5 * u;
                            return Vectors.sum(
                                    Vectors.of(
                                        200,
                                        to ->
                                            later[to]
                                                * 0.02
                                                * noise.density(0.02 * to - 1.99 - center)))
                                - price * fuel(now, u);
                          })
                      .max()
                      .orElseThrow());
    }
    return value[0];
  }

  private static double worth(Plan plan, double price) {
    int runs = 40_000;
    Rollouts.Tally tally =
        new Rollouts(SYSTEM, PROBLEM, plan, 7, "truth")
            .tally(QUESTION.starts(), runs, Rollouts.Meter.of(FUEL));
    return (tally.successes()[0] - price * tally.sums()[0]) / runs;
  }

  private static Planner planner(String name) {
    Trials trials = Trials.of(QUESTION);
    return switch (name) {
      case "lattice" -> LatticePlanner.of(QUESTION, CandidateLattice.of(QUESTION, CANDIDATES, 1));
      case "trajectory" -> TrajectoryPlanner.search(trials, INPUTS).orElseThrow();
      default -> ParticlePlanner.search(trials, CANDIDATES, null, 0);
    };
  }

  /** The simulation's standard error is 0.002; local searches are allowed a little more. */
  @ParameterizedTest
  @CsvSource({"lattice, 0.01", "trajectory, 0.03", "particles, 0.03"})
  void eachComesNearTheOptimumWithAndWithoutAPrice(String name, double regret) {
    Planner planner = planner(name);
    double most = truth(0, CANDIDATES.data);
    assertThat(most).isBetween(0.7, 0.9);
    assertThat(worth(planner.plan(), 0)).isCloseTo(most, within(regret));
    Embedding half = QUESTION.embedding().refit(Vectors.range(1500)).orElseThrow();
    assertThat(worth(planner.replan(half), 0)).isCloseTo(most, within(2 * regret));

    double price = 0.04;
    double priced = truth(price, CANDIDATES.data);
    Planner thrifty = planner.at(new Price(FUEL, price));

    assertThat(worth(thrifty.plan(), price))
        .isCloseTo(priced, within(regret))
        .isGreaterThan(worth(planner.plan(), price));
  }

  @Test
  void theRaceFindsTheBestConstant() {
    double most = Arrays.stream(CANDIDATES.data).map(u -> truth(0, u)).max().orElseThrow();
    assertThat(worth(ConstantPlanner.race(Trials.of(QUESTION), INPUTS).plan(), 0))
        .isCloseTo(most, within(0.01));
  }

  /** The direct estimator blurs each step, which costs its policy more than the others'. */
  @Test
  void thePapersRecursionComesNearTheOptimum() {
    Embedding direct =
        new DirectEstimator()
            .withKernel(Kernels.gaussian(0.3, 0.6))
            .withRegularization(1e-3)
            .fit(SAMPLES.select(Vectors.range(1500)));
    assertThat(worth(new GreedyPlanner(question(direct), CANDIDATES).plan(), 0))
        .isCloseTo(truth(0, CANDIDATES.data), within(0.06));
  }
}
