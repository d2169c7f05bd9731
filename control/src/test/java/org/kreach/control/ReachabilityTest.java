package org.kreach.control;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.kreach.control.Cases.COAST;
import static org.kreach.control.Cases.INTEGRATOR;
import static org.kreach.control.Cases.SQUARE;
import static org.kreach.control.Cases.at;
import static org.kreach.control.Cases.learn;
import static org.kreach.control.Cases.line;
import static org.kreach.control.Cases.normalCdf;

import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ForkJoinPool;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.kreach.core.Distribution;
import org.kreach.core.Points;
import org.kreach.core.Policies;
import org.kreach.core.Policy;
import org.kreach.core.ReachProblem;
import org.kreach.core.Region;
import org.kreach.core.Regions;
import org.kreach.core.StochasticSystem;
import org.kreach.core.Tube;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.dynamics.Distributions;
import org.kreach.dynamics.Systems;
import org.kreach.embedding.Embedding;

class ReachabilityTest {
  private static final Distribution NOISE = Distributions.gaussianOfVariance(1, 0.25);

  /** The next state forgets the last, so steps are independent. */
  private static final Embedding FORGETFUL = learn(line(0, NOISE), 2, 20_000, 1);

  private static double inside(double reach) {
    return 2 * normalCdf(reach / 0.5) - 1;
  }

  private static Region interval(double reach) {
    return Regions.cube(1, -reach, reach);
  }

  static Stream<Arguments> closedForms() {
    double safe = inside(0.8);
    double target = inside(0.2);
    return Stream.of(Reachability.Method.RECURSION, Reachability.Method.ROLLOUTS)
        .flatMap(
            method ->
                Stream.of(
                    Arguments.of(method, ReachProblem.safety(3, interval(0.8)), Math.pow(safe, 3)),
                    Arguments.of(
                        method,
                        ReachProblem.terminalHitting(3, interval(0.8), interval(0.2)),
                        safe * safe * target),
                    Arguments.of(
                        method,
                        ReachProblem.firstHitting(3, interval(0.8), interval(0.2)),
                        target * (1 + (safe - target) + Math.pow(safe - target, 2))),
                    Arguments.of(
                        method,
                        ReachProblem.safety(
                            2,
                            Tube.of(
                                List.of(
                                    interval(1),
                                    interval(0.8),
                                    Regions.where(x -> Math.abs(x[0]) <= 0.2)))),
                        safe * target),
                    Arguments.of(method, ReachProblem.safety(3, interval(0.4)), 0),
                    Arguments.of(method, ReachProblem.safety(0, interval(0.5)), 1)));
  }

  @ParameterizedTest
  @MethodSource("closedForms")
  void eachKindOfProblemMeetsItsClosedForm(
      Reachability.Method method, ReachProblem problem, double truth) {
    assertThat(
            Reachability.of(FORGETFUL, problem)
                .withMethod(method)
                .evaluate(COAST, Starts.at(0.5))
                .probabilities())
        .containsExactly(at(truth), within(0.015));
  }

  @Test
  void laterStepsHaveFewerTransitionsLeft() {
    Solution solution =
        Reachability.of(FORGETFUL, ReachProblem.safety(3, interval(0.8)))
            .evaluate(Policies.sequence(Points.of(at(0), at(0), at(0.8))), Starts.at(0));
    double last = 0.5 - normalCdf(-3.2);
    assertThat(Vectors.of(4, step -> solution.probabilities(step)[0]))
        .containsExactly(
            at(last * Math.pow(inside(0.8), 2), last * inside(0.8), last, 1), within(0.015));
  }

  @ParameterizedTest
  @EnumSource(Reachability.Method.class)
  void aRandomStartAddsItsVariance(Reachability.Method method) {
    ReachProblem problem = ReachProblem.terminalHitting(2, Regions.everywhere(), interval(1));
    Solution solution =
        Reachability.of(learn(line(1, NOISE), 4, 20_000, 1), problem)
            .withMethod(method)
            .evaluate(COAST, Starts.drawnFrom(Distributions.gaussianOfVariance(1, 0.5)));
    assertThat(solution.probabilities()).containsExactly(at(0.6827), within(0.015));
  }

  @Test
  void recursionAndRolloutsAgreeWellWithinTheStatisticalError() {
    Reachability problem =
        Reachability.of(
            learn(INTEGRATOR, 1.1, 1024, 1),
            ReachProblem.firstHitting(4, SQUARE, Regions.cube(2, -0.25, 0.25)));
    Starts starts = Starts.at(Cases.grid(2, 0.9, 7));
    Policy feedback = Policies.linear(new double[][] {{-0.5, -0.5}});
    assertThat(
            problem
                .withMethod(Reachability.Method.RECURSION)
                .evaluate(feedback, starts)
                .probabilities())
        .containsExactly(
            problem
                .withMethod(Reachability.Method.ROLLOUTS)
                .evaluate(feedback, starts)
                .probabilities(),
            within(0.015));
  }

  /** Sixteen times the samples should quarter the error; half is demanded. */
  @Test
  void theErrorFallsAsSamplesGrow() {
    ReachProblem problem = ReachProblem.safety(3, SQUARE);
    Starts starts = Starts.at(Cases.grid(2, 1, 11));
    double[] truth = References.dynamicProgramming(INTEGRATOR, problem, COAST, starts);
    double[] errors =
        IntStream.of(128, 2048, 32_768)
            .mapToDouble(
                count ->
                    Vectors.mean(
                        Vectors.of(
                            3,
                            seed ->
                                Cases.meanGap(
                                    Reachability.of(learn(INTEGRATOR, 1.1, count, seed), problem)
                                        .evaluate(COAST, starts)
                                        .probabilities(),
                                    truth))))
            .toArray();
    assertThat(errors[1]).isLessThan(errors[0] / 2);
    assertThat(errors[2]).isLessThan(errors[1] / 2).isLessThan(0.004);
  }

  @Test
  void aHundredDimensionsAreLearntFromAThousandSamples() {
    StochasticSystem chain =
        Systems.integratorChain(100, 0.25, Distributions.gaussianOfVariance(100, 0.01));
    ReachProblem problem = ReachProblem.safety(3, Regions.cube(100, -0.55, 0.55));
    Starts origin = Starts.at(new double[100]);
    assertThat(
            Reachability.of(learn(chain, 0.5, 1024, 1), problem)
                .evaluate(COAST, origin)
                .probabilities())
        .containsExactly(
            Validation.run(chain, problem, COAST, origin, 10_000, 1).frequencies(), within(0.05));
  }

  @Test
  void threadsDoNotChangeTheAnswer() throws Exception {
    Callable<double[]> solve =
        () ->
            Reachability.of(learn(INTEGRATOR, 1.1, 300, 1), ReachProblem.safety(2, SQUARE))
                .evaluate(COAST, Starts.at(Cases.grid(2, 1, 5)))
                .probabilities();
    assertThat(new ForkJoinPool(1).submit(solve).get())
        .containsExactly(new ForkJoinPool(4).submit(solve).get(), within(1e-12));
  }

  @Test
  void wrongSizesAreRefusedBeforeAnyWork() {
    assertThatThrownBy(() -> Reachability.of(FORGETFUL, ReachProblem.safety(1, SQUARE)))
        .hasMessageContaining("dimension 2");
    assertThatThrownBy(
            () ->
                Reachability.of(FORGETFUL, ReachProblem.safety(1, interval(1)))
                    .evaluate(Policies.constant(0, 0), Starts.at(0)))
        .hasMessageContaining("needs 1");
  }
}
