package org.kreach.embedding;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.kreach.embedding.Fixtures.at;
import static org.kreach.embedding.Fixtures.draw;
import static org.kreach.embedding.Fixtures.expectation;
import static org.kreach.embedding.Fixtures.meanError;

import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.kreach.core.Points;
import org.kreach.core.Transitions;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;

/** With noise σ and M samples, a fit of p parameters has an error near σ sqrt(p / M). */
class ResidualEstimatorTest {
  private static final ResidualEstimator DEFAULT = new ResidualEstimator();

  private static double[] wavy(double[] x, RandomGenerator random) {
    return at(
        Math.sin(3 * x[0]) * x[1] + 0.1 * random.nextGaussian(),
        0.5 * x[1] + 0.1 * random.nextGaussian());
  }

  @Test
  void onlyTheCurvedCoordinateGetsACurve() {
    ResidualEmbedding embedding = DEFAULT.fit(draw(1000, 2, 1, ResidualEstimatorTest::wavy));
    assertThat(embedding.report().summary())
        .contains("polynomial in 1, affine in 1", "the same everywhere");
    assertThat(meanError(embedding, 0, x -> Math.sin(3 * x[0]) * x[1])).isLessThan(0.025);
    assertThat(meanError(embedding, 1, x -> 0.5 * x[1])).isLessThan(0.012);
  }

  @Test
  void answersDoNotDependOnUnitsOrOffsets() {
    Transitions plain = draw(500, 2, 1, ResidualEstimatorTest::wavy);
    UnaryOperator<Points> convert =
        p ->
            Matrix.fill(
                p.count(), 2, (i, j) -> j == 0 ? 1e-5 * p.get(i, j) : 3e6 - 40 * p.get(i, j));
    Embedding converted =
        DEFAULT.fit(Transitions.of(convert.apply(plain.states()), convert.apply(plain.next())));
    assertThat(expectation(converted, y -> Math.cos(4e5 * y[0]), 0.4e-5, 3e6 - 20))
        .isCloseTo(
            expectation(DEFAULT.fit(plain), y -> Math.cos(4 * y[0]), 0.4, 0.5), within(1e-6));
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 0.7})
  void aStepIsFoundAlongAnAxisOrAcrossThem(double tilt) {
    ToDoubleFunction<double[]> relay = x -> x[0] + tilt * x[1] > 0.1 ? 0.3 : -0.3;
    ResidualEmbedding embedding =
        DEFAULT.fit(
            draw(
                800,
                2,
                1,
                (x, random) -> at(relay.applyAsDouble(x) + 0.05 * random.nextGaussian(), x[1])));
    assertThat(expectation(embedding, y -> y[0], 0.13 - 0.5 * tilt, 0.5))
        .isCloseTo(0.3, within(0.02));
    assertThat(expectation(embedding, y -> y[0], 0.07 - 0.5 * tilt, 0.5))
        .isCloseTo(-0.3, within(0.02));
  }

  @Test
  void aJumpAlongACurveIsReportedAndASmoothWaveIsNot() {
    assertThat(
            DEFAULT
                .fit(
                    draw(
                        1000,
                        2,
                        1,
                        (x, random) ->
                            at(
                                (Math.hypot(x[0], x[1]) > 0.7 ? 0.3 : 0)
                                    + 0.05 * random.nextGaussian(),
                                x[1])))
                .report()
                .warnings())
        .anyMatch(warning -> warning.contains("too abruptly"));
    assertThat(DEFAULT.fit(draw(1000, 2, 1, ResidualEstimatorTest::wavy)).report().warnings())
        .isEmpty();
  }

  @Test
  void skewAndSingularCorrelationSurvive() {
    Embedding embedding =
        DEFAULT.fit(
            draw(
                4000,
                2,
                1,
                (x, random) -> {
                  double w = random.nextExponential();
                  return at(x[0] + w, x[1] - 2 * w);
                }));
    assertThat(expectation(embedding, y -> y[0] > 2 ? 1 : 0, 0, 0))
        .isCloseTo(Math.exp(-2), within(0.02));
    assertThat(expectation(embedding, y -> y[0] < -0.1 ? 1 : 0, 0, 0)).isZero();
    assertThat(expectation(embedding, y -> Math.abs(2 * y[0] + y[1]), 0, 0)).isLessThan(0.01);
  }

  @Test
  void cauchyNoiseDoesNotSwayTheCentre() {
    Embedding embedding =
        DEFAULT.fit(
            draw(
                2000,
                1,
                1,
                (x, random) ->
                    at(0.8 * x[0] + 0.05 * random.nextGaussian() / random.nextGaussian())));
    assertThat(expectation(embedding, y -> Math.abs(y[0] - 0.4) < 0.05 ? 1 : 0, 0.5))
        .isCloseTo(0.5, within(0.04));
  }

  @Test
  void theSizeOfTheNoiseFollowsTheState() {
    Embedding embedding =
        DEFAULT.fit(
            draw(
                4000, 1, 1, (x, random) -> at((0.03 + 0.2 * x[0] * x[0]) * random.nextGaussian())));
    assertThat(Math.sqrt(expectation(embedding, y -> y[0] * y[0], 0)))
        .isCloseTo(0.03, withinPercentage(15));
    assertThat(Math.sqrt(expectation(embedding, y -> y[0] * y[0], 0.9)))
        .isCloseTo(0.192, withinPercentage(15));
  }

  /** Mean and variance are the same everywhere; only the side of the skew changes. */
  @Test
  void theShapeOfTheNoiseFollowsTheState() {
    Embedding embedding =
        DEFAULT.fit(
            draw(
                3000, 1, 1, (x, random) -> at(Math.signum(x[0]) * (random.nextExponential() - 1))));
    assertThat(expectation(embedding, y -> y[0] > 0 ? 1 : 0, 0.6))
        .isCloseTo(Math.exp(-1), within(0.07));
    assertThat(expectation(embedding, y -> y[0] < 0 ? 1 : 0, -0.6))
        .isCloseTo(Math.exp(-1), within(0.07));
  }

  @Test
  void aWallHoldsItsShareOfTheMassAndIsNeverPassed() {
    ResidualEmbedding embedding =
        DEFAULT.fit(
            draw(3000, 1, 1, (x, random) -> at(Math.min(0.8, x[0] + 0.2 * random.nextGaussian()))));
    assertThat(expectation(embedding, y -> y[0] > 0.8 ? 1 : 0, 0.8)).isZero();
    assertThat(expectation(embedding, y -> y[0] == 0.8 ? 1 : 0, 0.8)).isCloseTo(0.5, within(0.05));
    assertThat(embedding.mean(Points.of(at(0.8)), new Matrix(1, 0)).get(0, 0))
        .isCloseTo(0.8 - 0.2 / Math.sqrt(2 * Math.PI), within(0.01));
  }

  @Test
  void aCountStaysWholeButARoundedReadingKeepsItsDrift() {
    RandomGenerator random = new SplittableRandom(1);
    Matrix counts = Matrix.fill(3000, 1, (i, j) -> random.nextInt(20));
    Embedding walk =
        DEFAULT.fit(
            Transitions.of(
                counts, Matrix.fill(3000, 1, (i, j) -> counts.get(i, 0) + random.nextInt(-1, 2))));
    assertThat(expectation(walk, y -> y[0] == 6 ? 1 : 0, 5)).isCloseTo(1.0 / 3, within(0.04));
    Embedding creep =
        DEFAULT.fit(
            Transitions.of(
                counts,
                Matrix.fill(
                    3000,
                    1,
                    (i, j) -> Math.floor(1.008 * counts.get(i, 0) + random.nextDouble()))));
    assertThat(expectation(creep, y -> y[0] - 18, 18) - expectation(creep, y -> y[0] - 2, 2))
        .isCloseTo(0.128, within(0.05));
  }

  @Test
  void aRareHazardStaysWhereItArises() {
    Embedding embedding =
        DEFAULT.fit(
            draw(
                6000,
                2,
                1,
                (x, random) ->
                    at(
                        0.1 * random.nextGaussian()
                            + (x[1] > 0.4 && random.nextDouble() < 0.03
                                ? Math.copySign(3, random.nextGaussian())
                                : 0),
                        x[1])));
    assertThat(expectation(embedding, y -> Math.abs(y[0]) > 1 ? 1 : 0, 0, -0.5)).isLessThan(0.001);
    assertThat(expectation(embedding, y -> Math.abs(y[0]) > 1 ? 1 : 0, 0, 0.8))
        .isCloseTo(0.03, within(0.015));
  }

  @Test
  void aLoneGlitchIsReported() {
    Transitions clean = draw(500, 1, 1, (x, random) -> at(x[0] + 0.1 * random.nextGaussian()));
    assertThat(DEFAULT.fit(clean).report().warnings()).isEmpty();
    assertThat(
            DEFAULT
                .fit(
                    Transitions.of(
                        clean.states(),
                        Matrix.fill(500, 1, (i, j) -> i == 7 ? -999 : clean.next().get(i, 0))))
                .report()
                .warnings())
        .anyMatch(warning -> warning.contains("glitches"));
  }

  @Test
  void aProductIsFoundAmongManyColumns() {
    ResidualEmbedding embedding =
        DEFAULT.fit(
            draw(
                1500,
                20,
                1,
                (x, random) ->
                    Vectors.of(
                        20,
                        j ->
                            0.8 * x[j]
                                + (j == 0 ? 0.6 * x[1] * x[2] : 0)
                                + 0.05 * random.nextGaussian())));
    assertThat(meanError(embedding, 0, x -> 0.8 * x[0] + 0.6 * x[1] * x[2])).isLessThan(0.02);
  }

  @Test
  void anOffsetThatLastsAnEpisodeIsReported() {
    RandomGenerator random = new SplittableRandom(1);
    double[] offsets = Vectors.of(100, episode -> 0.05 * random.nextGaussian());
    Matrix states = new Matrix(2000, 1);
    Matrix next = new Matrix(2000, 1);
    for (int i = 0; i < 2000; i++) {
      states.set(i, 0, i % 20 == 0 ? random.nextDouble(-5, 5) : next.get(i - 1, 0));
      next.set(i, 0, 0.95 * states.get(i, 0) + offsets[i / 20] + 0.1 * random.nextGaussian());
    }
    assertThat(DEFAULT.withoutMemory().fit(Transitions.of(states, next)).report().warnings())
        .anyMatch(warning -> warning.contains("times the variance"));
  }

  @Test
  void repeatsOfAStickyStateAreItsFrequencies() {
    Transitions moving =
        draw(1000, 1, 1, (x, random) -> at(0.5 * x[0] + 0.1 * random.nextGaussian()));
    Matrix states = Matrix.stack(List.of(Matrix.of(moving.states()), new Matrix(500, 1)));
    Matrix next =
        Matrix.stack(
            List.of(
                Matrix.of(moving.next()),
                Matrix.fill(500, 1, (i, j) -> i % 25 == 0 ? 0.3 + i * 1e-4 : 0)));
    assertThat(DEFAULT.fit(Transitions.of(states, next)).samples().count()).isEqualTo(1500);
  }

  @Test
  void aCoordinateThatNeverMovesIsReproducedExactly() {
    ResidualEmbedding embedding =
        DEFAULT.fit(draw(200, 2, 1, (x, random) -> at(random.nextGaussian(), x[1])));
    assertThat(embedding.step(at(0, 1), at(), new SplittableRandom(1))[1]).isEqualTo(1);
  }

  @Test
  void copiesOfRowsDoNotHideTheNoise() {
    Transitions once = draw(300, 2, 1, ResidualEstimatorTest::wavy);
    Embedding thrice =
        DEFAULT.fit(once.select(IntStream.range(0, 900).map(i -> i % 300).toArray()));
    assertThat(expectation(thrice, y -> y[0] * y[0], 0, 0))
        .isEqualTo(expectation(DEFAULT.fit(once), y -> y[0] * y[0], 0, 0));
    assertThat(thrice.report().warnings()).anyMatch(warning -> warning.contains("600 of the 900"));
  }

  /** A linear plant behind an unmeasured lag, under a few long input steps. */
  @Test
  void anUnmeasuredStateIsReportedAndNotMemorised() {
    RandomGenerator random = new SplittableRandom(1);
    double[] levels = {1, 0.1, 0.7, 0, 0.5};
    Matrix inputs = Matrix.fill(150, 1, (i, j) -> levels[i / 30]);
    Matrix path = new Matrix(151, 1);
    double hidden = 0;
    for (int i = 0; i < 150; i++) {
      hidden += 0.3 * (inputs.get(i, 0) - hidden);
      path.set(i + 1, 0, 0.95 * path.get(i, 0) + 0.05 * hidden + 0.001 * random.nextGaussian());
    }
    Transitions log = Transitions.of(path.slice(0, 150), inputs, path.slice(1, 151));
    assertThat(DEFAULT.fit(log).report().summary()).contains("mean affine;", "unmeasured state");
    FitReport report = DEFAULT.withoutMemory().fit(log).report();
    assertThat(report.summary()).contains("mean affine;");
    assertThat(report.warnings())
        .anyMatch(warning -> warning.contains("successive steps are correlated"));
  }

  @Test
  void aUsersKernelAndFixedParametersAreHonoured() {
    Transitions samples = draw(400, 2, 1, ResidualEstimatorTest::wavy);
    Kernel cauchy = (a, b) -> 1 / (1 + Math.pow(a[0] - b[0], 2) + Math.pow(a[1] - b[1], 2));
    ToDoubleFunction<ResidualEstimator> error =
        estimator -> meanError(estimator.fit(samples), 0, x -> Math.sin(3 * x[0]) * x[1]);
    assertThat(error.applyAsDouble(DEFAULT.withKernel(cauchy))).isLessThan(0.05);
    assertThat(error.applyAsDouble(DEFAULT.withKernel(cauchy).withRegularization(100)))
        .isGreaterThan(0.2);
    assertThat(error.applyAsDouble(DEFAULT.withKernel(Kernels.gaussian(1e-4)))).isGreaterThan(0.2);
  }

  @ParameterizedTest
  @EnumSource(Approximation.Method.class)
  void approximationsLearnFromManySamples(Approximation.Method method) {
    ResidualEmbedding embedding =
        DEFAULT
            .withApproximation(new Approximation(method, 100))
            .fit(draw(60_000, 2, 1, ResidualEstimatorTest::wavy));
    assertThat(meanError(embedding, 0, x -> Math.sin(3 * x[0]) * x[1])).isLessThan(0.005);
    // The tail beyond three deviations, 0.00135, survives the thinning of the residuals.
    assertThat(expectation(embedding, y -> y[1] > 0.3 ? 1 : 0, 0, 0))
        .isCloseTo(0.00135, withinPercentage(35));
  }

  @Test
  void aFewRegressorsAreFoundAmongMoreThanTheSamples() {
    int d = 400;
    ResidualEmbedding embedding =
        DEFAULT.fit(
            draw(
                300,
                d,
                1,
                (x, random) ->
                    Vectors.of(
                        d, j -> 0.9 * x[j] - 0.4 * x[(j + 57) % d] + 0.1 * random.nextGaussian())));
    assertThat(meanError(embedding, 3, x -> 0.9 * x[3] - 0.4 * x[60])).isLessThan(0.025);
    assertThat(embedding.report().summary()).contains("on 2.0 regressors");
  }

  @Test
  void onlyAResampleGivesAPolynomialAFurtherTerm() {
    RandomGenerator random = new SplittableRandom(3);
    Matrix x = Matrix.fill(400, 1, (i, j) -> random.nextDouble(-1, 1));
    Matrix y =
        Matrix.fill(400, 1, (i, j) -> Math.pow(x.get(i, 0), 3) + 0.1 * random.nextGaussian());
    ResidualEmbedding fit = new ResidualEstimator().fit(Transitions.of(x, y));
    ToDoubleFunction<Optional<Embedding>> shift =
        other -> {
          Matrix none = new Matrix(x.rows, 0);
          double[] gaps = Matrix.of(fit.mean(x, none)).data;
          Vectors.addScaled(
              gaps, -1, Matrix.of(((ResidualEmbedding) other.orElseThrow()).mean(x, none)).data);
          return Vectors.deviation(gaps);
        };
    // Every row twice leaves a least-squares fit as it was.
    assertThat(shift.applyAsDouble(fit.refit(IntStream.range(0, 800).map(i -> i / 2).toArray())))
        .isLessThan(1e-9);
    assertThat(shift.applyAsDouble(fit.resample(Vectors.range(400)))).isBetween(1e-4, 0.02);
  }
}
