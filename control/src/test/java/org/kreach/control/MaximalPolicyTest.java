package org.kreach.control;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.assertj.core.api.Assertions.within;
import static org.kreach.control.Cases.INTEGRATOR;
import static org.kreach.control.Cases.SQUARE;
import static org.kreach.control.Cases.at;
import static org.kreach.control.Cases.grid;
import static org.kreach.control.Cases.learn;
import static org.kreach.control.Cases.line;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.kreach.core.Points;
import org.kreach.core.Policy;
import org.kreach.core.ReachProblem;
import org.kreach.core.Region;
import org.kreach.core.Regions;
import org.kreach.core.StochasticSystem;
import org.kreach.core.Transitions;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.dynamics.Distributions;
import org.kreach.dynamics.Sampler;
import org.kreach.dynamics.Systems;
import org.kreach.embedding.DirectEstimator;
import org.kreach.embedding.Embedding;
import org.kreach.embedding.Estimator;
import org.kreach.embedding.Kernels;
import org.kreach.embedding.ResidualEstimator;

class MaximalPolicyTest {
  private static final Points INPUTS = grid(1, 1, 5);
  private static final Estimator DIRECT =
      new DirectEstimator().withKernel(Kernels.gaussian(0.15)).withRegularization(0.01);
  private static final StochasticSystem QUIET =
      line(1, Distributions.gaussianOfVariance(1, 0.0025));

  private static byte[] bytes(MaximalPolicy policy) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    policy.write(out);
    return out.toByteArray();
  }

  private static void assertSurvivesSaving(Solution solution, Points states) throws IOException {
    MaximalPolicy policy = solution.maximalPolicy().orElseThrow();
    MaximalPolicy loaded = MaximalPolicy.read(new ByteArrayInputStream(bytes(policy)));
    for (int step = 0; step < policy.horizon(); step++) {
      int now = step;
      assertThat(
              Matrix.generate(
                      "an input",
                      states.count(),
                      policy.inputNames().size(),
                      i -> loaded.input(now, states.point(i)))
                  .data)
          .isEqualTo(Matrix.of(policy.inputs(step, states)).data);
    }
  }

  static Stream<ReachProblem> problems() {
    Region target = Regions.cube(2, -0.4, 0.4);
    return Stream.of(
        ReachProblem.terminalHitting(3, SQUARE, target),
        ReachProblem.firstHitting(3, SQUARE, target),
        ReachProblem.safety(3, step -> Regions.cube(2, -1 + 0.15 * step, 1)));
  }

  @ParameterizedTest
  @MethodSource("problems")
  void bothEstimatorsComeNearTheTrueOptimum(ReachProblem problem) throws IOException {
    Starts starts = Starts.at(grid(2, 0.9, 7));
    double[] best = References.maximalDynamicProgramming(INTEGRATOR, problem, INPUTS, starts);
    for (Estimator estimator : List.of(new ResidualEstimator(), DIRECT)) {
      Solution solution =
          Reachability.of(estimator.fit(Cases.samples(INTEGRATOR, 1.1, 1024, 2)), problem)
              .maximize(INPUTS, starts);
      double[] achieved =
          Validation.run(
                  INTEGRATOR,
                  problem,
                  solution.policy(),
                  starts,
                  estimator == DIRECT ? 300 : 4000,
                  1)
              .frequencies();
      assertThat(Vectors.mean(best) - Vectors.mean(achieved))
          .isLessThan(estimator == DIRECT ? 0.08 : 0.005);
      assertThat(Cases.meanGap(solution.probabilities(), achieved))
          .isLessThan(estimator == DIRECT ? 0.15 : 0.025);
      assertSurvivesSaving(solution, grid(2, 1.5, 9));
    }
  }

  @Test
  void aSpacecraftDocksInATinyTargetFromSeveralStarts() throws IOException {
    Transitions samples =
        Sampler.of(
                Systems.cwh(),
                Distributions.uniform(at(-1.5, -2, -0.03, -0.03), at(1.5, 0, 0.03, 0.03)),
                Cases.cube(2, 0.1))
            .transitions(1024, 2);
    Starts starts =
        Starts.at(Points.grid(at(-0.6, -0.9, 0, 0), at(0.6, -0.65, 0, 0), new int[] {3, 2, 1, 1}));
    Solution solution =
        Reachability.of(new ResidualEstimator().fit(samples), Cases.docking())
            .maximize(grid(2, 0.1, 7), starts);
    double[] docked =
        Validation.run(Systems.cwh(), Cases.docking(), solution.policy(), starts, 2000, 1)
            .frequencies();
    assertThat(Arrays.stream(docked)).allMatch(rate -> rate > 0.97);
    assertThat(solution.probabilities()).containsExactly(docked, within(0.02));
    assertSurvivesSaving(solution, Matrix.of(samples.states()).slice(0, 50));
  }

  @Test
  void tiesHeadForTheTargetOrKeepTheirMargin() {
    Embedding embedding = learn(QUIET, 10, 500, 1);
    Policy hopeless =
        Reachability.of(
                embedding,
                ReachProblem.terminalHitting(2, Regions.everywhere(), Regions.cube(1, 8, 9)))
            .maximize(INPUTS, Starts.at(0))
            .policy();
    assertThat(hopeless.input(0, at(0))).containsExactly(1);
    Policy safe =
        Reachability.of(embedding, ReachProblem.safety(2, Regions.cube(1, -9, 9)))
            .maximize(INPUTS, Starts.at(grid(1, 8, 5)))
            .policy();
    assertThat(safe.input(0, at(5))).containsExactly(-1);
    assertThat(safe.input(0, at(-5))).containsExactly(1);
  }

  @Test
  void anInputFarFromTheDataCannotWin() {
    Solution solution =
        Reachability.of(
                learn(QUIET, 10, 500, 1),
                ReachProblem.terminalHitting(1, Regions.everywhere(), Regions.cube(1, 4, 6)))
            .maximize(Points.of(at(0), at(1), at(5)), Starts.at(0));
    assertThat(solution.policy().input(0, at(0))).containsExactly(1);
    assertThat(solution.probabilities()[0]).isLessThan(0.01);
    assertThat(solution.warnings()).anyMatch(warning -> warning.contains("1 of the 3 candidate"));
  }

  /**
   * The eight inputs do nothing, so every policy succeeds half of the time, and any gain is chance.
   */
  @Test
  void maximisingOverNoiseIsNotReportedAsAGain() {
    StochasticSystem deaf =
        Systems.linear(
            new double[][] {{0}},
            new double[1][8],
            new double[1],
            Distributions.gaussianOfVariance(1, 1));
    ReachProblem problem =
        ReachProblem.terminalHitting(1, Regions.everywhere(), Regions.cube(1, 0, 99));
    double[] claims = new double[2];
    for (int seed = 0; seed < 10; seed++) {
      Reachability learnt = Reachability.of(learn(deaf, 1, 300, seed), problem);
      Solution solution = learnt.maximize(Starts.at(0));
      Vectors.addScaled(
          claims,
          0.1,
          at(
              solution.probabilities()[0],
              learnt.evaluate(solution.policy(), Starts.at(0)).probabilities()[0]));
    }
    assertThat(claims[1]).isGreaterThan(0.56);
    assertThat(claims[0]).isCloseTo(0.5, within(0.04));
  }

  @Test
  void damagedFilesAreRefused() throws IOException {
    byte[] good =
        bytes(
            Reachability.of(learn(QUIET, 2, 100, 1), ReachProblem.safety(1, Regions.cube(1, -1, 1)))
                .maximize(Starts.at(0))
                .maximalPolicy()
                .orElseThrow());
    byte[] flipped = good.clone();
    flipped[good.length / 2] ^= 1;
    byte[] newer = good.clone();
    newer["kreach policy\n".length() + 3] = 4;
    Map.of(
            "truncated",
            Arrays.copyOf(good, good.length - 9),
            "corrupt",
            flipped,
            "upgrade kreach",
            newer,
            "not a kreach policy",
            new byte[40])
        .forEach(
            (cause, file) ->
                assertThatIOException()
                    .isThrownBy(() -> MaximalPolicy.read(new ByteArrayInputStream(file)))
                    .withMessageContaining(cause));
  }
}
