package org.kreach.control;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.kreach.control.Cases.at;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.kreach.core.Diagnostic;
import org.kreach.core.History;
import org.kreach.core.Policies;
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
import org.kreach.embedding.Embedding;
import org.kreach.embedding.Estimator;
import org.kreach.embedding.ResidualEstimator;

class HiddenStateTest {
  /** A lightly damped swing, whose rate is hidden. */
  private static final StochasticSystem SWING =
      Systems.linear(
          new double[][] {{0.925, 0.288}, {-0.25, 0.96}},
          new double[][] {{0.045}, {0.15}},
          new double[2],
          Distributions.gaussianOfCovariance(
              new double[2], new double[][] {{0.000324, 0.00108}, {0.00108, 0.0036}}));

  private static final Transitions LOG =
      firstCoordinate(
          Sampler.of(SWING, Cases.cube(2, 0.3), Cases.cube(1, 1)).trajectories(40, 100, 1));
  private static final Embedding LEARNT = new ResidualEstimator().fit(LOG);

  private static Transitions firstCoordinate(Transitions whole) {
    return Transitions.of(
        Matrix.of(whole.states()).columns(new int[1]),
        whole.inputs(),
        Matrix.of(whole.next()).columns(new int[1]));
  }

  private static Region band(int dimension, double reach) {
    return Regions.box(
        Arrays.copyOf(at(-reach, -99), dimension), Arrays.copyOf(at(reach, 99), dimension));
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.05, 0.1, 0.15})
  void aHistoryTellsTheRate(double rise) {
    History past = History.of(Matrix.column(at(0.2 - rise, 0.2)), new Matrix(1, 1));
    double truth =
        Validation.run(
                SWING,
                ReachProblem.safety(6, band(2, 0.4)),
                Cases.COAST,
                Starts.at(0.2, rise / 0.3),
                50_000,
                1)
            .frequencies()[0];
    Solution solution =
        Reachability.of(LEARNT, ReachProblem.safety(6, band(1, 0.4)))
            .evaluate(Cases.COAST, Starts.after(List.of(past)));
    assertThat(solution.probabilities()[0]).isCloseTo(truth, within(0.04));
    assertThat(solution.diagnostics()).isEmpty();
    assertThat(solution.support().isSupported(0)).isTrue();
    Intervals intervals = solution.intervals(0.95);
    assertThat(truth).isBetween(intervals.lower()[0], intervals.upper()[0]);
    assertThat(intervals.upper()[0] - intervals.lower()[0]).isLessThan(0.15);
  }

  @Test
  void withoutAMemoryTheForecastsAreRefutedAndTheIntervalSaysNothing() {
    Solution solution =
        Reachability.of(
                new ResidualEstimator().withoutMemory().fit(LOG),
                ReachProblem.safety(4, band(1, 0.4)))
            .evaluate(Cases.COAST, Starts.at(0.2));
    assertThat(solution.diagnostics())
        .extracting(Diagnostic::code)
        .containsExactly("forecasts-refuted");
    assertThat(solution.intervals(0.95).lower()).containsExactly(0);
    assertThat(solution.intervals(0.95).upper()).containsExactly(1);
  }

  @Test
  void underFeedbackTheErrorsMustAddUpAsIndependentOnes() {
    Transitions log =
        firstCoordinate(
            Sampler.of(
                    SWING,
                    Cases.cube(2, 0.3),
                    (Policy) (step, x) -> at(-0.5 * x[0] + 0.1 * Math.sin(step * step)))
                .trajectories(40, 100, 1));
    Function<Estimator, ForecastCheck> check =
        estimator ->
            Reachability.of(estimator.fit(log), ReachProblem.safety(4, band(1, 0.4)))
                .evaluate(Cases.COAST, Starts.at(0))
                .forecastCheck()
                .orElseThrow();
    assertThat(check.apply(new ResidualEstimator()).refutation()).isEmpty();
    assertThat(
            check
                .apply(new ResidualEstimator().withoutMemory())
                .refutation()
                .orElseThrow()
                .message())
        .contains("times the variance");
  }

  @Test
  void aSavedPolicyDampsWhatItCannotSee() throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    Reachability.of(LEARNT, ReachProblem.safety(20, band(1, 0.13)))
        .maximize(Cases.grid(1, 1, 7), Starts.at(0))
        .maximalPolicy()
        .orElseThrow()
        .write(bytes);
    MaximalPolicy policy = MaximalPolicy.read(new ByteArrayInputStream(bytes.toByteArray()));
    assertThat(policy.hasMemory()).isTrue();
    RandomGenerator random = new SplittableRandom(1);
    ToDoubleFunction<Supplier<Policy>> held =
        runs ->
            IntStream.range(0, 300)
                    .filter(
                        run -> {
                          Policy control = runs.get();
                          double[] state = new double[2];
                          for (int step = 0; step < 20 && Math.abs(state[0]) <= 0.13; step++) {
                            state = SWING.step(state, control.input(step, at(state[0])), random);
                          }
                          return Math.abs(state[0]) <= 0.13;
                        })
                    .count()
                / 300.0;
    assertThat(held.applyAsDouble(() -> policy.controller()::input)).isGreaterThan(0.97);
    assertThat(held.applyAsDouble(() -> policy)).as("from bare readings").isLessThan(0.8);
  }

  @Test
  void aSecondRecordIsForecastWindowByWindowFromItsOwnPast() {
    Transitions record =
        firstCoordinate(
            Sampler.of(SWING, Cases.cube(2, 0.3), Cases.cube(1, 1)).trajectories(10, 100, 2));
    Backtest backtest =
        Backtest.against(samples -> LEARNT, LOG, record, ReachProblem.safety(4, band(1, 0.4)), 1);
    assertThat(backtest.brierScore()).isLessThan(0.3 * backtest.constantBrierScore());
    assertThat(backtest.forecasts())
        .hasSizeGreaterThan(400)
        .allSatisfy(
            window ->
                assertThat(window.succeeded())
                    .isEqualTo(
                        IntStream.range(window.row(), window.row() + 4)
                            .allMatch(row -> Math.abs(record.next().get(row, 0)) <= 0.4)));
  }

  @Test
  void runsThatWereStoppedKeepTheirShareOfTheWindows() {
    RandomGenerator random = new SplittableRandom(1);
    Matrix path = Matrix.fill(6001, 1, (i, j) -> random.nextGaussian());
    Matrix next =
        Matrix.fill(
            6000, 1, (i, j) -> random.nextDouble() < 0.05 ? Double.NaN : path.get(i + 1, 0));
    Backtest backtest =
        Backtest.run(
            new ResidualEstimator(),
            Transitions.withFailures(path.slice(0, 6000), new Matrix(6000, 0), next),
            ReachProblem.safety(10, Regions.everywhere()),
            2,
            1);
    assertThat(
            backtest.forecasts().stream().filter(Backtest.Window::succeeded).count()
                / (double) backtest.windows())
        .isCloseTo(Math.pow(0.95, 10), within(0.05));
  }

  @Test
  void anArcAndItsComplementWrap() {
    RandomGenerator random = new SplittableRandom(1);
    Matrix states = Matrix.fill(2000, 1, (i, j) -> random.nextDouble(360));
    Embedding turning =
        new ResidualEstimator()
            .fit(
                Transitions.of(
                        states,
                        Matrix.fill(
                            2000,
                            1,
                            (i, j) -> (states.get(i, 0) + 360 + 10 * random.nextGaussian()) % 360))
                    .withPeriods(360));
    Region arc = Regions.cube(1, -10, 10);
    Starts north = Starts.at(Matrix.column(at(0, 360, -720)));
    double inside = 2 * Cases.normalCdf(1) - 1;
    Function<Region, double[]> chances =
        target ->
            Reachability.of(turning, ReachProblem.terminalHitting(1, Regions.everywhere(), target))
                .evaluate(Policies.none(), north)
                .probabilities();
    assertThat(chances.apply(arc)).containsExactly(Vectors.filled(3, inside), within(0.03));
    assertThat(chances.apply(Regions.complement(arc)))
        .containsExactly(Vectors.filled(3, 1 - inside), within(0.03));
  }

  /** Where the seam lies must not change what a policy with a memory can do. */
  @Tag("long")
  @Test
  void anAngleIsSteeredAsWellAsAPosition() {
    double[] successes = new double[2];
    for (int wraps = 0; wraps < 2; wraps++) {
      Drifter system =
          new Drifter(
              wraps == 0 ? EnumSet.of(Feature.MEMORY) : EnumSet.of(Feature.MEMORY, Feature.PERIOD));
      MaximalPolicy policy =
          Reachability.of(
                  new ResidualEstimator().fit(system.log(new SplittableRandom(1))),
                  system.problem())
              .maximize(Cases.grid(1, 1, 9), system.starts())
              .maximalPolicy()
              .orElseThrow();
      successes[wraps] = system.simulate(time -> policy.controller()::input, 8000).success();
    }
    assertThat(successes[1]).isGreaterThan(0.6).isCloseTo(successes[0], within(0.02));
  }
}
