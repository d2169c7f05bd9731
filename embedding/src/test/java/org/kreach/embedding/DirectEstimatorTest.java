package org.kreach.embedding;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.kreach.embedding.Fixtures.at;
import static org.kreach.embedding.Fixtures.noInputs;

import java.util.function.BiFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.hipparchus.special.Erf;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.kreach.core.Points;
import org.kreach.core.Transitions;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;

class DirectEstimatorTest {
  private static final StateFunction EVENT = y -> y[0] > 0.2 ? 1 : 0;

  private static Transitions samples(int count) {
    return Fixtures.draw(count, 2, 1, (x, random) -> at(x[0] + 0.1 * random.nextGaussian(), x[1]));
  }

  private static DirectEstimator estimator(double bandwidth, double regularization) {
    return new DirectEstimator()
        .withKernel(Kernels.gaussian(bandwidth))
        .withRegularization(regularization);
  }

  /** Algorithm 1 as printed, with an explicit inverse. */
  private static double[] byTheBook(
      Transitions samples,
      Points queries,
      double bandwidth,
      double lambda,
      DirectEstimator.Normalization normalization) {
    int n = samples.count();
    BiFunction<double[], Integer, Double> k =
        (x, j) ->
            Math.exp(
                -Math.pow(
                        Math.hypot(
                                x[0] - samples.states().get(j, 0),
                                x[1] - samples.states().get(j, 1))
                            / bandwidth,
                        2)
                    / 2);
    Matrix inverse =
        Matrix.fill(
            n, n, (i, j) -> k.apply(samples.states().point(i), j) + (i == j ? lambda * n : 0));
    CommonOps_DDRM.invert(DMatrixRMaj.wrap(n, n, inverse.data));
    return Vectors.of(
        queries.count(),
        q -> {
          double[] beta = inverse.times(Vectors.of(n, j -> k.apply(queries.point(q), j)));
          return Vectors.dot(beta, EVENT.values(samples.next()))
              / switch (normalization) {
                case SUM -> Vectors.sum(beta);
                case ABSOLUTE -> Vectors.sumOfAbs(beta);
                case NONE -> 1;
              };
        });
  }

  /**
   * A heavy ridge is solved by iteration and a light one by factoring; a large grid has its own
   * path.
   */
  @ParameterizedTest
  @CsvSource({"SUM, 1, 5", "SUM, 1, 47", "SUM, 1e-3, 47", "ABSOLUTE, 1e-3, 5", "NONE, 1e-3, 5"})
  void everyPathGivesThePapersFormula(
      DirectEstimator.Normalization normalization, double lambda, int side) {
    Transitions samples = samples(400);
    Points grid = Points.grid(at(-1, -1), at(1, 1), new int[] {side, side});
    assertThat(
            estimator(0.1, lambda)
                .withNormalization(normalization)
                .fit(samples)
                .expect(EVENT)
                .at(grid, noInputs(grid)))
        .containsExactly(byTheBook(samples, grid, 0.1, lambda, normalization), within(1e-10));
  }

  @Test
  void allCandidatesAtOnceEqualOneAtATime() {
    Transitions plain = samples(300);
    Matrix inputs = Matrix.fill(300, 1, (i, j) -> Math.sin(i));
    Expectation expectation =
        estimator(0.2, 0.01)
            .fit(Transitions.of(plain.states(), inputs, plain.next()))
            .expect(EVENT);
    Matrix grid = Matrix.of(Points.grid(at(-1, -1), at(1, 1), new int[] {50, 45}));
    Matrix candidates = Matrix.column(at(-1, 0.3, 40));
    assertThat(Matrix.of(expectation.over(grid, candidates)).data)
        .containsExactly(
            expectation.at(grid.repeatEach(3), candidates.repeatAll(grid.rows)), within(1e-10));
  }

  @Test
  void farFromEverySampleTheNearestOneAnswers() {
    Transitions samples = Transitions.of(Points.of(at(0), at(1)), Points.of(at(0), at(1)));
    assertThat(Fixtures.expectation(estimator(0.01, 1).fit(samples), y -> 3 + y[0], 500))
        .isCloseTo(4, within(1e-12));
  }

  @Test
  void duplicatesWithoutRegularizationAreExplained() {
    Embedding embedding =
        estimator(0.5, 0)
            .fit(samples(50).select(IntStream.range(0, 100).map(i -> i / 2).toArray()));
    assertThat(Fixtures.expectation(embedding, y -> y[1], 0.1, 0.3)).isCloseTo(0.3, within(0.01));
    assertThat(embedding.report().warnings())
        .anyMatch(warning -> warning.contains("nearly singular"));
  }

  @Test
  void crossValidationBeatsABandwidthThatIsTooNarrowOrTooWide() {
    Transitions samples = samples(400);
    Points grid = Points.grid(at(-0.9, -0.9), at(0.9, 0.9), new int[] {19, 7});
    ToDoubleFunction<DirectEstimator> error =
        estimator -> {
          double[] values = estimator.fit(samples).expect(EVENT).at(grid, noInputs(grid));
          return Vectors.mean(
              Vectors.of(
                  values.length,
                  i ->
                      Math.pow(
                          Vectors.clamp(values[i], 0, 1)
                              - 0.5 * Erf.erfc((0.2 - grid.get(i, 0)) / 0.1 / Math.sqrt(2)),
                          2)));
        };
    assertThat(error.applyAsDouble(new DirectEstimator()))
        .isLessThan(error.applyAsDouble(estimator(0.01, 1)))
        .isLessThan(error.applyAsDouble(estimator(1, 1)));
  }

  @ParameterizedTest
  @CsvSource({"NYSTROM, 1e-4", "FOURIER, 0.05"})
  void approximationsApproachTheExactSolve(Approximation.Method method, double tolerance) {
    Transitions samples = samples(600);
    Points grid = Points.grid(at(-0.9, -0.9), at(0.9, 0.9), new int[] {7, 7});
    DirectEstimator exact = estimator(0.4, 1e-3);
    assertThat(
            exact
                .withApproximation(new Approximation(method, 1000))
                .fit(samples)
                .expect(EVENT)
                .at(grid, noInputs(grid)))
        .containsExactly(
            exact.fit(samples).expect(EVENT).at(grid, noInputs(grid)), within(tolerance));
  }

  @Test
  void aJobTooLargeNamesTheWayOut() {
    assertThatThrownBy(() -> new DirectEstimator().requireFits(1_000_000, 2, 0))
        .hasMessageContaining("approximation to nystrom or fourier");
  }
}
