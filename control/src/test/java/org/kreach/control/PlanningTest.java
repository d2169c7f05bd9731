package org.kreach.control;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.kreach.control.Cases.at;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.kreach.core.Points;
import org.kreach.core.Policies;
import org.kreach.core.ReachProblem;
import org.kreach.core.Region;
import org.kreach.core.Regions;
import org.kreach.core.StochasticSystem;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.dynamics.Distributions;
import org.kreach.dynamics.Systems;

/** Planning above three states, judged on the true system. */
class PlanningTest {
  /** Two inverted pendulums, linearised, on one force. No constant input holds them up. */
  private static final StochasticSystem POLES =
      Systems.linear(
          new double[][] {{1, 0.05, 0, 0}, {0.25, 1, 0, 0}, {0, 0, 1, 0.05}, {0, 0, 1, 1}},
          new double[][] {{0}, {1}, {0}, {1}},
          new double[4],
          Distributions.gaussianOfVariance(4, 4e-6));

  /** A point mass in the plane: two positions and two speeds. */
  private static final StochasticSystem MASS =
      Systems.linear(
          new double[][] {{1, 0, 0.25, 0}, {0, 1, 0, 0.25}, {0, 0, 1, 0}, {0, 0, 0, 1}},
          new double[][] {{0, 0}, {0, 0}, {0.25, 0}, {0, 0.25}},
          new double[4],
          Distributions.gaussianOfVariance(4, 1e-4));

  private static double achieved(
      StochasticSystem system, ReachProblem problem, Solution solution, Starts starts) {
    return Vectors.mean(
        Validation.run(system, problem, solution.policy(), starts, 1000, 1).frequencies());
  }

  private static MaximalPolicy reloaded(MaximalPolicy policy) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    policy.write(out);
    return MaximalPolicy.read(new ByteArrayInputStream(out.toByteArray()));
  }

  @Test
  void anUnstableUnderactuatedPlantIsHeldForAHundredSteps() {
    ReachProblem problem = ReachProblem.safety(100, Regions.cube(4, -1, 1));
    Starts starts = Starts.at(Points.of(at(0.05, 0, 0, 0), at(0, 0, -0.05, 0)));
    Solution solution =
        Reachability.of(Cases.learn(POLES, 1.1, 600, 1), problem)
            .maximize(Cases.grid(1, 1, 21), starts);
    assertThat(achieved(POLES, problem, solution, starts)).isGreaterThan(0.97);
    assertThat(Vectors.mean(solution.probabilities())).isGreaterThan(0.97);
  }

  @Test
  void inputsFromABoxSteerRoundAnObstacle() throws IOException {
    Region obstacle = Regions.box(at(-0.4, -0.4, -9, -9), at(0.4, 0.4, 9, 9));
    ReachProblem problem =
        ReachProblem.terminalHitting(
            20,
            Regions.intersection(Regions.cube(4, -2, 2), Regions.complement(obstacle)),
            Regions.box(at(1.3, -0.2, -0.3, -0.3), at(1.7, 0.2, 0.3, 0.3)));
    Starts starts = Starts.at(-1.5, 0, 0, 0);
    Solution solution =
        Reachability.of(Cases.learn(MASS, 2, 1000, 1), problem)
            .maximize(at(-1, -1), at(1, 1), starts);
    assertThat(achieved(MASS, problem, solution, starts)).isGreaterThan(0.97);
    MaximalPolicy policy = solution.maximalPolicy().orElseThrow();
    double[] input = policy.input(0, at(-1.5, 0, 0, 0));
    assertThat(policy.input(0, at(-1.501, 0.001, 0.001, 0.001)))
        .isNotEqualTo(input)
        .containsExactly(input, within(0.05));
    assertThat(Arrays.stream(policy.input(3, at(90, -90, 50, -50))))
        .allMatch(u -> Math.abs(u) <= 1);
    assertThat(reloaded(policy).input(0, at(-1.5, 0, 0, 0))).isEqualTo(input);
  }

  @Test
  void noConstantCandidateDoesBetter() {
    ReachProblem problem =
        ReachProblem.terminalHitting(
            3, Regions.everywhere(), Regions.box(at(0.17, -9, -9, -9), at(9, 9, 9, 9)));
    Reachability learnt = Reachability.of(Cases.learn(MASS, 2, 500, 1), problem);
    Starts starts = Starts.at(0, 0, 0, 0);
    double pushing = learnt.evaluate(Policies.constant(1, 0), starts).probabilities()[0];
    assertThat(pushing).isBetween(0.5, 0.95);
    assertThat(
            learnt.evaluate(learnt.maximize(Cases.grid(2, 1, 3), starts).policy(), starts)
                .probabilities()[0])
        .isGreaterThan(pushing - 0.02);
  }

  @Test
  void aFailedSearchIsNotCalledImpossible() {
    ReachProblem problem =
        ReachProblem.terminalHitting(2, Regions.everywhere(), Regions.cube(4, 1.5, 1.9));
    Solution solution =
        Reachability.of(Cases.learn(MASS, 2, 300, 1), problem)
            .maximize(Cases.grid(2, 1, 3), Starts.at(0, 0, 0, 0));
    assertThat(solution.warnings()).anyMatch(warning -> warning.contains("search found no policy"));
  }

  /** With one step left the best input is the largest, and the chance is that of the noise. */
  @Test
  void aSavedPolicyExplainsItself() throws IOException {
    StochasticSystem line = Cases.line(1, Distributions.gaussianOfVariance(1, 0.25));
    ReachProblem problem =
        ReachProblem.terminalHitting(2, Regions.everywhere(), Regions.cube(1, 1, 99));
    Controller controller =
        reloaded(
                Reachability.of(Cases.learn(line, 3, 4000, 1), problem)
                    .maximize(Cases.grid(1, 1, 3), Starts.at(Cases.grid(1, 2, 5)))
                    .maximalPolicy()
                    .orElseThrow())
            .controller();
    controller.input(1, at(0.3));
    assertThat(controller.explain().probability())
        .isCloseTo(Cases.normalCdf(0.3 / 0.5), within(0.04));
    assertThat(controller.explain().supported()).isTrue();
    controller.input(1, at(30));
    assertThat(controller.explain().supported()).isFalse();
  }
}
