package org.kreach.embedding;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.kreach.embedding.Fixtures.at;

import java.util.List;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.kreach.core.internal.linear.Algebra;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.embedding.internal.kernel.Basis;
import org.kreach.embedding.internal.kernel.FeatureMap;
import org.kreach.embedding.internal.kernel.Profile;
import org.kreach.embedding.internal.kernel.ScalarLoops;
import org.kreach.embedding.internal.kernel.VectorLoops;

class KernelsTest {
  private static final double[] A = {1, 2};
  private static final double[] B = {4, -2};

  @Test
  void valuesFollowTheirFormulas() {
    double r = 5 / 2.0;
    assertThat(Kernels.gaussian(2).value(A, B)).isCloseTo(Math.exp(-r * r / 2), within(1e-14));
    assertThat(Kernels.gaussian(3, 2).value(A, B)).isCloseTo(Math.exp(-2.5), within(1e-14));
    assertThat(Kernels.laplacian(2).value(A, B)).isCloseTo(Math.exp(-r), within(1e-14));
    assertThat(Kernels.matern32(2).value(A, B))
        .isCloseTo((1 + Math.sqrt(3) * r) * Math.exp(-Math.sqrt(3) * r), within(1e-14));
    assertThat(Kernels.matern52(2).value(A, B))
        .isCloseTo(
            (1 + Math.sqrt(5) * r + 5 * r * r / 3) * Math.exp(-Math.sqrt(5) * r), within(1e-14));
    assertThat(
            Kernels.sum(
                    Kernels.linear(), Kernels.product(Kernels.polynomial(2, 1), Kernels.linear()))
                .value(A, at(1, 1)))
        .isEqualTo(3 + 16 * 3);
  }

  @ParameterizedTest
  @EnumSource(Profile.class)
  void vectorLoopsGiveTheBitsOfScalarLoops(Profile profile) {
    RandomGenerator random = new SplittableRandom(1);
    Matrix queries = Matrix.fill(45, 3, (i, j) -> i * random.nextGaussian());
    Matrix centres = Matrix.fill(3, 301, (i, j) -> random.nextGaussian());
    Matrix weights = Matrix.fill(301, 9, (i, j) -> random.nextGaussian());
    List<double[]> results =
        Stream.of(new ScalarLoops(), new VectorLoops())
            .map(
                loops -> {
                  Matrix sums = new Matrix(45, 9);
                  Matrix rows = new Matrix(45, 301);
                  loops.sums(profile, queries, 0, 10, centres, weights, sums);
                  loops.sums(profile, queries, 10, 45, centres, weights, sums);
                  IntStream.range(0, 45)
                      .forEach(row -> loops.row(profile, queries, row, centres, rows));
                  return Vectors.concat(sums.data, rows.data);
                })
            .toList();
    assertThat(results.get(1)).isEqualTo(results.get(0));
    assertThat(Vectors.sumOfAbs(results.get(0))).isPositive();
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 40})
  void fastBasesAgreeWithOnePairAtATime(int dimension) {
    Matrix points = Matrix.of(Fixtures.draw(70, dimension, 1, (x, random) -> x).states());
    for (Kernel kernel : List.of(Kernels.gaussian(2), Kernels.laplacian(2), Kernels.matern52(2))) {
      assertThat(Basis.of(kernel, points).features(points).data)
          .containsExactly(
              Matrix.fill(70, 70, (i, j) -> kernel.value(points.point(i), points.point(j))).data,
              within(1e-12));
    }
  }

  @ParameterizedTest
  @CsvSource({"NYSTROM, 0.02", "FOURIER, 0.08"})
  void featuresApproximateTheKernel(Approximation.Method method, double tolerance) {
    Matrix points = Matrix.of(Fixtures.draw(200, 2, 1, (x, random) -> x).states());
    for (Kernel kernel : List.of(Kernels.gaussian(0.7), Kernels.matern32(0.7))) {
      Matrix features =
          FeatureMap.of(
                  kernel,
                  points,
                  new Approximation(method, method == Approximation.Method.FOURIER ? 4096 : 120))
              .features(points);
      assertThat(Algebra.get().gram(features, false).data)
          .containsExactly(Basis.of(kernel, points).features(points).data, within(tolerance));
    }
  }
}
