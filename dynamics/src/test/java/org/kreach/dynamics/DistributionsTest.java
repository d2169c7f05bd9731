package org.kreach.dynamics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.ForkJoinPool;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.kreach.core.Distribution;
import org.kreach.core.Points;
import org.kreach.core.Policies;
import org.kreach.core.Transitions;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;

class DistributionsTest {
  private static final int DRAWS = 40_000;

  static Stream<Arguments> moments() {
    return Stream.of(
        Arguments.of(Distributions.gaussianOfVariance(1, 0.01), 0, 0.01),
        Arguments.of(Distributions.uniform(new double[] {1}, new double[] {4}), 2.5, 0.75),
        Arguments.of(Distributions.beta(1, 0.5, 0.5), 0.5, 0.125),
        Arguments.of(Distributions.beta(1, 2, 6), 0.25, 1.0 / 48),
        Arguments.of(Distributions.exponential(1, 4), 0.25, 0.0625),
        Arguments.of(
            Distributions.scaled(Distributions.studentT(1, 10), new double[] {3}, new double[] {2}),
            3,
            5));
  }

  @ParameterizedTest
  @MethodSource("moments")
  void drawsAndQuadratureHaveTheTextbookMoments(
      Distribution distribution, double mean, double variance) {
    for (Points points :
        List.of(distribution.draw(DRAWS, new SplittableRandom(1)), distribution.quadrature(4096))) {
      double[] values = Matrix.of(points).data;
      assertThat(Vectors.mean(values)).isCloseTo(mean, within(4 * Math.sqrt(variance / DRAWS)));
      assertThat(Math.pow(Vectors.deviation(values), 2)).isCloseTo(variance, withinPercentage(5));
    }
  }

  @Test
  void aSingularCovarianceStaysOnItsLine() {
    Matrix draws =
        Matrix.of(
            Distributions.gaussianOfCovariance(
                    new double[2], new double[][] {{4, 2e-6}, {2e-6, 1e-12}})
                .draw(DRAWS, new SplittableRandom(1)));
    assertThat(Vectors.deviation(draws.column(0))).isCloseTo(2, withinPercentage(2));
    assertThat(Vectors.of(DRAWS, i -> 2e6 * draws.get(i, 1)))
        .containsExactly(draws.column(0), within(1e-9));
    assertThatThrownBy(
            () ->
                Distributions.gaussianOfCovariance(new double[2], new double[][] {{1, 2}, {2, 1}}))
        .hasMessageContaining("semi-definite");
  }

  @Test
  void designsSpreadEvenly() {
    double[] lower = {0, 0};
    double[] upper = {1, 1};
    Matrix grid = Matrix.of(Distributions.grid(lower, upper).draw(1024, new SplittableRandom(1)));
    assertThat(Arrays.stream(grid.column(0)).distinct()).hasSize(32).contains(0.0, 1.0);
    Matrix sobol = Matrix.of(Distributions.sobol(lower, upper).draw(1024, new SplittableRandom(1)));
    // Independent points would miss by about 14.
    assertThat(Vectors.where(1024, i -> sobol.get(i, 0) < 0.5 && sobol.get(i, 1) < 0.5).length)
        .isCloseTo(256, within(4));
  }

  @Test
  void aSeedGivesTheSameEpisodesOnAnyNumberOfThreads() throws Exception {
    Sampler sampler =
        Sampler.of(
            Systems.integratorChain(2, 0.25, Distributions.gaussianOfVariance(2, 0.01)),
            Distributions.gaussianOfVariance(2, 1),
            Policies.linear(new double[][] {{-1, -2}}));
    Transitions one = new ForkJoinPool(1).submit(() -> sampler.trajectories(3000, 4, 7)).get();
    Transitions five = new ForkJoinPool(5).submit(() -> sampler.trajectories(3000, 4, 7)).get();
    assertThat(Matrix.of(one.next()).data)
        .isEqualTo(Matrix.of(five.next()).data)
        .isNotEqualTo(Matrix.of(sampler.trajectories(3000, 4, 8).next()).data);
    assertThat(one.episodeStarts()).hasSize(3001).startsWith(0, 4, 8);
    assertThat(one.inputs().get(5, 0))
        .isCloseTo(-one.states().get(5, 0) - 2 * one.states().get(5, 1), within(1e-12));
  }
}
