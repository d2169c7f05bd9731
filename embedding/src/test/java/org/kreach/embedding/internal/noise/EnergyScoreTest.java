package org.kreach.embedding.internal.noise;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.core.internal.random.Blocks;
import org.kreach.embedding.internal.regression.Training;

class EnergyScoreTest {
  private static final int ROWS = 300;

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 4})
  void gainsWhatTheScoreOverAllPairsGains(int dimension) {
    Random random = new Random(dimension);
    Matrix x = Matrix.fill(ROWS, 1, (i, j) -> random.nextDouble());
    Matrix raw =
        Matrix.fill(
            ROWS,
            dimension,
            (i, j) ->
                0.3 * random.nextGaussian()
                    + (j > 0 || random.nextDouble() < x.get(i, 0) ? 1 : -1)
                        * (j > 0 ? random.nextGaussian() : 1));
    Matrix y =
        Matrix.fill(
            ROWS, dimension, (i, j) -> raw.get(i, j) * ROWS / Vectors.sumOfAbs(raw.column(j)));
    Training data =
        new Training(x, y, Vectors.filled(ROWS, 1), new Blocks(Vectors.range(ROWS + 1)));
    LocalWeights local = LocalWeights.NONE.extensions(x).get(3);
    EnergyScore score = new EnergyScore(data);
    assertThat(Vectors.sum(score.losses(LocalWeights.NONE)) - Vectors.sum(score.losses(local)))
        .isPositive()
        .isCloseTo(exact(data, LocalWeights.NONE) - exact(data, local), withinPercentage(15));
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 1})
  void residualsThatAreAllAlikeGetUniformWeights(double residual) {
    Random random = new Random(1);
    Training data =
        new Training(
            Matrix.fill(ROWS, 2, (i, j) -> random.nextDouble()),
            Matrix.column(Vectors.filled(ROWS, residual)),
            Vectors.filled(ROWS, 1),
            new Blocks(Vectors.range(ROWS + 1)));
    assertThat(LocalWeights.choose(data, ROWS).columns()).isEmpty();
  }

  private static double exact(Training data, LocalWeights local) {
    Matrix distances = Matrix.fill(ROWS, ROWS, (a, b) -> distance(data.y(), a, b));
    int[] folds = data.blocks().folds(EnergyScore.FOLDS);
    int[] cells = local.cellsOf(data.x());
    Matrix ranks = local.ranks(data.x());
    double total = 0;
    for (int i = 0; i < ROWS; i++) {
      int held = folds[i];
      double[] all = local.weights(cells[i], ranks);
      double[] weights = Vectors.normalised(Vectors.of(ROWS, k -> folds[k] == held ? 0 : all[k]));
      double[] expected = distances.times(weights);
      total += expected[i] - Vectors.dot(weights, expected) / 2;
    }
    return total;
  }

  private static double distance(Matrix y, int a, int b) {
    double[] gap = y.point(a);
    Vectors.addScaled(gap, -1, y.point(b));
    return Math.sqrt(Vectors.dot(gap, gap));
  }
}
