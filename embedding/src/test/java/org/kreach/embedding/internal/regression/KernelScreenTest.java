package org.kreach.embedding.internal.regression;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.core.internal.random.Blocks;
import org.kreach.embedding.Kernel;
import org.kreach.embedding.Kernels;
import org.kreach.embedding.internal.kernel.KernelTree;
import org.kreach.embedding.internal.setup.FitOptions;

class KernelScreenTest {
  private static final int ROWS = 512;
  private static final int OUTPUTS = 12;

  private final Random random = new Random(1);
  private final Matrix x = Matrix.fill(ROWS, 3, (i, j) -> random.nextDouble(-1, 1));

  private Training training(Matrix y, int blockLength) {
    int[] bounds = IntStream.rangeClosed(0, ROWS / blockLength).map(b -> b * blockLength).toArray();
    return new Training(x, y, Vectors.filled(ROWS, 1), new Blocks(bounds));
  }

  @Test
  void losesFewOfTheFaintCurvesThatFittingEveryKernelFinds() {
    List<ToDoubleFunction<double[]>> curves =
        List.of(
            p -> 3 * p[0] * p[1],
            p -> 1.4 * Math.sin(8 * p[0]),
            p -> 2 * Math.sin(4 * p[0] + 3 * p[1]),
            p -> 6 * Math.exp(-20 * (p[0] * p[0] + p[1] * p[1])),
            p -> 40 * Math.max(0, p[2] - 0.8));
    Matrix y =
        Matrix.fill(
            ROWS,
            curves.size() * OUTPUTS,
            (i, j) ->
                (0.15 + 0.025 * (j % OUTPUTS)) * curves.get(j / OUTPUTS).applyAsDouble(x.point(i))
                    + random.nextGaussian());
    // A kernel that the user names is never screened.
    long all = curved(y, FitOptions.DEFAULTS.withKernel(Kernels.gaussian()));
    assertThat(all).isBetween(y.cols / 2L, y.cols - 5L);
    assertThat(curved(y, FitOptions.DEFAULTS)).isBetween(all - 3, all);
  }

  /** So few rows cannot agree by two standard errors. */
  @Test
  void losesNoSteepStopThatFewRowsReach() {
    double[] edges =
        Vectors.of(18, j -> Vectors.quantile(x.column(j % 3), 1 - (3.0 + j / 3) / ROWS));
    Matrix y =
        Matrix.fill(
            ROWS,
            edges.length,
            (i, j) -> Math.max(0, x.get(i, j % 3) - edges[j]) + 1e-5 * random.nextGaussian());
    assertThat(curved(y, FitOptions.DEFAULTS))
        .isGreaterThan(5)
        .isEqualTo(curved(y, FitOptions.DEFAULTS.withKernel(Kernels.gaussian())));
  }

  private long curved(Matrix y, FitOptions options) {
    KernelSearch search = new KernelSearch(training(y, 1), options);
    return IntStream.range(0, y.cols).filter(j -> search.rough(j, 0).usesKernel()).count();
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 8})
  void seldomPassesAnAffineOutput(int blockLength) {
    Training data =
        training(
            Matrix.fill(ROWS, 200, (i, j) -> 5 * x.get(i, 0) + random.nextGaussian()), blockLength);
    KernelScreen screen = new KernelScreen(data, new RidgePath(Design.affine(x), data));
    Kernel kernel = KernelTree.bind(Kernels.gaussian(), new double[3], Vectors.filled(3, 2));
    assertThat(screen.promising(kernel, 192).cardinality()).isBetween(1, 25);
  }
}
