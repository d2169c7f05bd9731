package org.kreach.embedding.internal.regression;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import org.junit.jupiter.api.Test;
import org.kreach.core.internal.linear.ColumnStats;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.core.internal.random.Blocks;
import org.kreach.embedding.Approximation;
import org.kreach.embedding.Kernel;
import org.kreach.embedding.Kernels;
import org.kreach.embedding.internal.kernel.FeatureMap;

class RidgePathTest {
  /** The closed form against fitting again without each block. */
  @Test
  void heldOutErrorsEqualThoseOfRefitting() {
    RandomGenerator random = new SplittableRandom(1);
    Matrix x = Matrix.fill(30, 2, (i, j) -> random.nextGaussian());
    Blocks blocks = new Blocks(new int[] {0, 1, 2, 9, 20, 21, 30});
    Training all =
        new Training(
            x,
            Matrix.fill(30, 1, (i, j) -> Math.sin(2 * x.get(i, 0)) + random.nextGaussian()),
            Vectors.of(30, i -> random.nextDouble(0.5, 2)),
            blocks);
    Kernel kernel = Kernels.gaussian(1);
    Design design =
        new Design(
            ColumnStats.of(x),
            List.of(),
            kernel,
            FeatureMap.of(kernel, x, new Approximation(Approximation.Method.NYSTROM, 30)));
    double[] closed = new RidgePath(design, all).heldOut(all, 0.01).get(0).data;
    int[] labels = blocks.labels();
    double[] refitted =
        Vectors.of(
            30,
            row -> {
              Training rest = all.keep(Vectors.where(30, i -> labels[i] != labels[row]));
              double samePenalty = 0.01 * Vectors.sum(all.weights()) / Vectors.sum(rest.weights());
              return all.y().get(row, 0)
                  - new RidgePath(design, rest).function(0, samePenalty).at(x)[row];
            });
    assertThat(closed).containsExactly(refitted, within(1e-6));
  }
}
