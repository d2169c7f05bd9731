package org.kreach.control;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import org.hipparchus.distribution.continuous.NormalDistribution;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.kreach.core.Diagnostic;
import org.kreach.core.Distribution;
import org.kreach.core.EpisodicSystem;
import org.kreach.core.Policies;
import org.kreach.core.ReachProblem;
import org.kreach.core.Regions;
import org.kreach.core.StochasticSystem;
import org.kreach.core.Transitions;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.dynamics.Distributions;
import org.kreach.dynamics.Systems;
import org.kreach.embedding.ResidualEstimator;

class EpisodesTest {
  private static final Distribution INPUTS = Distributions.uniform(Cases.at(-1), Cases.at(1));
  private static final NormalDistribution NORMAL = new NormalDistribution();

  /** Changes a hidden state in place, whose first entry is read. */
  private interface Law {
    EpisodicSystem.Status step(double[] hidden, double input, RandomGenerator random);
  }

  private record Rig(
      int readings,
      Function<RandomGenerator, double[]> start,
      Law law,
      AtomicInteger steps,
      int workers)
      implements EpisodicSystem {
    Rig(int readings, Function<RandomGenerator, double[]> start, Law law) {
      this(readings, start, law, new AtomicInteger(), 2);
    }

    @Override
    public int stateDimension() {
      return readings;
    }

    @Override
    public int inputDimension() {
      return 1;
    }

    @Override
    public Episode reset(long seed) {
      RandomGenerator random = new SplittableRandom(seed);
      double[] hidden = start.apply(random);
      return new Episode() {
        @Override
        public double[] reading() {
          return Arrays.copyOf(hidden, readings);
        }

        @Override
        public Status step(double[] input) {
          steps.incrementAndGet();
          return law.step(hidden, input[0], random);
        }
      };
    }
  }

  /**
   * Each reading is 0.5 u plus noise of 0.3, whatever came before. It ends early in either way at
   * these odds.
   */
  private static Rig forgetful(double done, double failed) {
    return new Rig(
        1,
        random -> Cases.at(random.nextDouble(-0.4, 0.4)),
        (x, u, random) -> {
          x[0] = 0.5 * u + 0.3 * random.nextGaussian();
          double level = random.nextDouble();
          return level < failed
              ? EpisodicSystem.Status.FAILED
              : level < failed + done ? EpisodicSystem.Status.DONE : EpisodicSystem.Status.RUNNING;
        });
  }

  private static final ReachProblem STAY = ReachProblem.safety(4, Regions.cube(1, -0.6, 0.6));
  private static final double STAYS = Math.pow(2 * NORMAL.cumulativeProbability(2) - 1, 4);

  @Test
  void exactlyTheBudgetIsSpentOnAnyNumberOfWorkersThoughEpisodesEndEarly() {
    Rig rig = forgetful(0.05, 0.05);
    Transitions samples = EpisodeSampler.of(rig, INPUTS).transitions(3001, 20, 1);
    assertThat(samples.count()).isEqualTo(3001).isEqualTo(rig.steps.get());
    assertThat(Vectors.where(3001, samples::failed).length / 3001.0).isCloseTo(0.05, within(0.015));
    Transitions alone =
        EpisodeSampler.of(new Rig(1, rig.start, rig.law, new AtomicInteger(), 1), INPUTS)
            .transitions(3001, 20, 1);
    assertThat(Matrix.of(alone.next()).data).containsExactly(Matrix.of(samples.next()).data);
  }

  @Test
  void failuresLoseAndEarlyEndsCountAgainstBothBounds() {
    Validation failing = Validation.run(forgetful(0, 0.05), STAY, Policies.constant(0), 20_000, 1);
    assertThat(failing.frequencies()[0]).isCloseTo(STAYS * Math.pow(0.95, 4), within(0.012));
    assertThat(failing.unsettled()[0]).isZero();

    Validation ending = Validation.run(forgetful(0.1, 0), STAY, Policies.constant(0), 20_000, 1);
    assertThat(ending.frequencies()[0]).isCloseTo(STAYS * Math.pow(0.9, 3), within(0.012));
    assertThat(STAYS).isBetween(ending.bounds(0.99).lower()[0], ending.bounds(0.99).upper()[0]);
  }

  @ParameterizedTest
  @CsvSource({"0.78, false", "0.85, true"})
  void aCertificateFromResetsIsGivenOnlyBelowTheTrueRate(double wanted, boolean empty) {
    Rig rig = forgetful(0, 0);
    Solution solution =
        Reachability.of(
                new ResidualEstimator()
                    .fit(EpisodeSampler.of(rig, INPUTS).transitions(2000, 10, 1)),
                STAY)
            .evaluate(Policies.constant(0), Starts.ofResets(rig, 200, 1));
    assertThat(solution.probabilities()[0]).isCloseTo(STAYS, within(0.04));
    assertThat(solution.certify(rig, solution.policy(), 4000, wanted, 0.99).isEmpty())
        .isEqualTo(empty);
  }

  @Tag("long")
  @Test
  void aPolicyWithMemoryIsLearntForALateInputThatCannotBeSet() {
    Rig late =
        new Rig(
            1,
            random -> Cases.at(0.1 * random.nextGaussian(), 0, 0),
            (x, u, random) -> {
              x[0] = 0.97 * x[0] + 0.3 * x[2] + 0.08 * random.nextGaussian();
              x[2] = x[1];
              x[1] = u;
              return EpisodicSystem.Status.RUNNING;
            });
    ReachProblem problem = ReachProblem.safety(15, Regions.cube(1, -0.35, 0.35));
    Solution best =
        Reachability.of(
                new ResidualEstimator()
                    .fit(EpisodeSampler.of(late, INPUTS).transitions(4000, 25, 1)),
                problem)
            .maximize(Cases.grid(1, 1, 9), Starts.ofResets(late, 500, 1));
    double reached = Validation.run(late, problem, best.policy(), 4000, 1).frequencies()[0];
    assertThat(best.maximalPolicy().orElseThrow().hasMemory()).isTrue();
    assertThat(reached)
        .isGreaterThan(
            Validation.run(late, problem, Policies.constant(0), 4000, 1).frequencies()[0] + 0.15)
        .isCloseTo(best.probabilities()[0], within(0.06));
  }

  /** The force is too weak to climb out but by swinging, and random inputs never do. */
  private static Rig hill() {
    return new Rig(
        2,
        random -> Cases.at(0.02 * random.nextGaussian(), 0),
        (x, u, random) -> {
          x[1] += 0.3 * (0.22 * u - Math.sin(x[0]) - 0.02 * x[1]) + 0.004 * random.nextGaussian();
          x[0] += 0.3 * x[1] + 0.004 * random.nextGaussian();
          return EpisodicSystem.Status.RUNNING;
        });
  }

  @Test
  void exploringFindsWhatRandomInputsDoNotAndStopsEarly() {
    ReachProblem climb =
        ReachProblem.firstHitting(
            70, Regions.everywhere(), Regions.box(Cases.at(1.9, -9), Cases.at(9, 9)));
    assertThat(
            Vectors.max(
                Matrix.of(EpisodeSampler.of(hill(), INPUTS).transitions(2000, 70, 1).next())
                    .column(0)))
        .isLessThan(1.9);
    Rig rig = hill();

    LearningCurve curve =
        Exploration.of(rig)
            .withSeed(1)
            .learn(
                climb,
                new Goal.Maximal(AllowedInputs.among(Cases.grid(1, 1, 3))),
                Starts.ofResets(rig, 100, 1),
                2000);

    assertThat(curve.settled()).isTrue();
    assertThat(curve.samples().count()).isEqualTo(rig.steps.get()).isLessThan(2000);
    assertThat(Validation.run(rig, climb, curve.solution().policy(), 500, 1).frequencies()[0])
        .isGreaterThan(0.95)
        .isCloseTo(curve.solution().probabilities()[0], within(0.05));
    assertThatIllegalArgumentException()
        .isThrownBy(
            () ->
                Certificate.fromLogs(new ResidualEstimator(), curve.samples(), climb, 0.5, 0.9, 1))
        .withMessageContaining("not independent");
  }

  @Tag("long")
  @Test
  void intervalsOnExploredSamplesHoldTheTruth() {
    int covered = 0;
    for (int seed = 0; seed < 20; seed++) {
      Rig rig = forgetful(0, 0);
      Solution solution =
          Exploration.of(rig)
              .withSeed(seed)
              .learn(
                  STAY,
                  new Goal.Maximal(AllowedInputs.among(Cases.grid(1, 1, 9))),
                  Starts.ofResets(rig, 100, seed),
                  300)
              .solution();
      double truth = Validation.run(rig, STAY, solution.policy(), 10_000, seed).frequencies()[0];
      Intervals intervals = solution.intervals(0.95);
      covered += intervals.lower()[0] <= truth && truth <= intervals.upper()[0] ? 1 : 0;
    }
    assertThat(covered).isGreaterThanOrEqualTo(17);
  }

  @Test
  void aGivenPolicyOnASettableSystemIsSampledAlongItsOwnPaths() {
    StochasticSystem system =
        Systems.linear(
            new double[][] {{0}},
            new double[][] {{0.5}},
            new double[1],
            Distributions.gaussianOfVariance(1, 0.09));

    LearningCurve curve =
        Exploration.of(system)
            .learn(STAY, new Goal.Given(Policies.constant(0)), Starts.at(0.1), 50_000);

    assertThat(Matrix.of(curve.samples().inputs()).data).containsOnly(0);
    assertThat(curve.samples().count()).isLessThan(10_000);
    assertThat(curve.solution().probabilities()[0]).isCloseTo(STAYS, within(0.05));
  }

  @Test
  void aBudgetThatRunsOutIsReported() {
    Rig rig = forgetful(0, 0);
    LearningCurve curve =
        Exploration.of(rig)
            .learn(STAY, new Goal.Given(Policies.constant(0)), Starts.ofResets(rig, 50, 1), 41);
    assertThat(rig.steps.get()).isEqualTo(41);
    assertThat(curve.diagnostics())
        .extracting(Diagnostic::code)
        .containsExactly("exploration-unsettled");
  }
}
