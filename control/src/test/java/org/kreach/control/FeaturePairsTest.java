package org.kreach.control;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.kreach.core.Policy;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.embedding.Embedding;
import org.kreach.embedding.Estimator;
import org.kreach.embedding.Regressors;
import org.kreach.embedding.ResidualEstimator;

/** Every pair of features on a small system, with each claim held against simulation. */
class FeaturePairsTest {
  /** About three standard errors of 6,000 samples and 4,000 runs together, over eight steps. */
  private static final double TOLERANCE = 0.06;

  private static final int RUNS = 4000;
  private static final Cost FUEL = (step, state, input) -> input[0] * input[0];

  static Stream<Arguments> pairs() {
    return Arrays.stream(Feature.values())
        .flatMap(
            first ->
                Arrays.stream(Feature.values())
                    .filter(second -> first.compareTo(second) < 0)
                    .map(second -> Arguments.of(first, second)));
  }

  @Tag("long")
  @ParameterizedTest
  @MethodSource("pairs")
  void everyPairIsRight(Feature first, Feature second) throws IOException {
    check(new Drifter(EnumSet.of(first, second)));
  }

  @Test
  void soAreManyAtOnce() throws IOException {
    check(
        new Drifter(
            EnumSet.complementOf(
                EnumSet.of(
                    Feature.MEMORY,
                    Feature.CYCLE,
                    Feature.NO_DEADLINE,
                    Feature.COST,
                    Feature.RARE))));
  }

  private static void check(Drifter system) throws IOException {
    if (system.has(Feature.CLOCK) && system.has(Feature.CYCLE)) {
      assertThatIllegalArgumentException()
          .isThrownBy(() -> system.log(new SplittableRandom(1)))
          .withMessageContaining("in any way");
      return;
    }
    Estimator estimator =
        system.has(Feature.LEARNT_FEATURES)
            ? new ResidualEstimator().withRegressors(Regressors.network())
            : new ResidualEstimator();
    Embedding embedding = estimator.fit(system.log(new SplittableRandom(1)));
    if (system.has(Feature.CLOCK) && system.has(Feature.NO_DEADLINE)) {
      assertThatIllegalArgumentException()
          .isThrownBy(() -> Reachability.of(embedding, system.problem()))
          .withMessageContaining("no samples cover every step");
      return;
    }
    Reachability learnt = Reachability.of(embedding, system.problem());
    Policy steering =
        (step, reading) -> Cases.at(Vectors.clamp((1 - system.position(reading)) / 0.6, -1, 1));
    Policy touring =
        (step, reading) -> step % 8 < 4 ? steering.input(step, reading) : Cases.at(-0.8);
    Policy given = system.has(Feature.FORMULA) ? touring : steering;
    Drifter.Outcome byHand = system.simulate(time -> given, RUNS);
    Solution evaluated = learnt.evaluate(given, system.starts());
    assertThat(evaluated.probabilities()[0])
        .as("a given policy")
        .isCloseTo(byHand.success(), within(TOLERANCE));
    assertThat(evaluated.support().isSupported(0)).as("supported").isTrue();
    if (system.has(Feature.RARE)) {
      double failure = 1 - system.simulate(time -> given, 50 * RUNS).success();
      assertThat(evaluated.failure().probabilities()[0])
          .as("the failure")
          .isBetween(failure / 2 - 1e-5, 2 * failure + 2e-5);
    }

    AllowedInputs inputs = AllowedInputs.among(Cases.grid(1, 1, 9));
    double wanted = 0.8 * byHand.success();
    Solution planned =
        learnt.solve(
            system.has(Feature.COST)
                ? new Goal.Cheapest(inputs, FUEL, wanted)
                : new Goal.Maximal(inputs),
            system.starts());
    MaximalPolicy policy = planned.maximalPolicy().orElseThrow();
    if (system.has(Feature.SAVED_POLICY)) {
      policy = savedAndLoaded(policy);
      assertThat(explained(policy, system))
          .as("explained")
          .isCloseTo(planned.probabilities()[0], within(TOLERANCE));
    }
    MaximalPolicy used = policy;
    Drifter.Outcome outcome =
        system.simulate(
            time ->
                law(
                    (system.has(Feature.CYCLE) ? used.startingAt(time) : used).controller(),
                    system),
            RUNS);

    assertThat(planned.probabilities()[0])
        .as("a planned policy")
        .isCloseTo(outcome.success(), within(TOLERANCE));
    if (system.has(Feature.COST)) {
      assertThat(planned.probabilities()[0])
          .as("the probability asked for")
          .isGreaterThanOrEqualTo(wanted);
      assertThat(outcome.cost())
          .isLessThan(0.8 * byHand.cost())
          .isCloseTo(planned.expectedCost(FUEL)[0], within(0.15 * outcome.cost()));
    } else {
      assertThat(outcome.success())
          .as("against a law by hand")
          .isGreaterThan(byHand.success() - 0.03);
    }
  }

  /** With a cycle, the mean over the times of day. */
  private static double explained(MaximalPolicy policy, Drifter system) {
    return IntStream.range(0, system.has(Feature.CYCLE) ? Drifter.DAY : 1)
        .mapToDouble(
            time -> {
              Controller controller =
                  (system.has(Feature.CYCLE) ? policy.startingAt(time) : policy).controller();
              law(controller, system).input(0, system.starts().points().point(0));
              return controller.explain().probability();
            })
        .average()
        .orElseThrow();
  }

  private static Policy law(Controller controller, Drifter system) {
    return (step, reading) ->
        step == 0 && system.has(Feature.HISTORY)
            ? controller.input(0, system.history())
            : controller.input(step, reading);
  }

  private static MaximalPolicy savedAndLoaded(MaximalPolicy policy) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    policy.write(out);
    return MaximalPolicy.read(new ByteArrayInputStream(out.toByteArray()));
  }
}
