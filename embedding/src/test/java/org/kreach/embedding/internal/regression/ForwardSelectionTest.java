package org.kreach.embedding.internal.regression;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import org.junit.jupiter.api.Test;
import org.kreach.core.Transitions;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.core.internal.random.Blocks;

class ForwardSelectionTest {
  private static final int ROWS = 1000;

  /** The first column gains about 1,000 noise variances and the second 40, where each costs 100. */
  @Test
  void aSeriesPaysItsPriceOnce() {
    RandomGenerator random = new SplittableRandom(1);
    Matrix x = Matrix.fill(ROWS, 2, (i, j) -> random.nextGaussian());
    Matrix y =
        Matrix.fill(ROWS, 1, (i, j) -> x.get(i, 0) + 0.2 * x.get(i, 1) + random.nextGaussian());
    ForwardSelection selection =
        new ForwardSelection(
            new Training(x, y, Vectors.filled(ROWS, 1), Blocks.of(Transitions.of(y, y))), 0);
    double[] prices = {100, 100};
    assertThat(selection.select(0, prices, new int[] {0, 1}, 2)).containsExactly(0);
    assertThat(selection.select(0, prices, new int[] {0, 0}, 2)).containsExactly(0, 1);
  }

  /**
   * The gains are about 1,000, 0, 40 and 250 noise variances, and the last is of another series.
   */
  @Test
  void theRunnerUpIsTheBestThatIsLeftOfTheChosenSeries() {
    RandomGenerator random = new SplittableRandom(2);
    Matrix x = Matrix.fill(ROWS, 4, (i, j) -> random.nextGaussian());
    double[] signal = x.times(new double[] {1, 0, 0.2, 0.5});
    Matrix y = Matrix.fill(ROWS, 1, (i, j) -> signal[i] + random.nextGaussian());
    ForwardSelection selection =
        new ForwardSelection(
            new Training(x, y, Vectors.filled(ROWS, 1), Blocks.of(Transitions.of(y, y))), 0);
    int[] series = {0, 0, 0, 3};
    assertThat(selection.withRunnerUp(0, new int[] {0}, series)).containsExactly(0, 2);
    assertThat(selection.withRunnerUp(0, new int[] {3}, series)).containsExactly(3);
  }
}
