package org.kreach.dynamics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.kreach.core.Distribution;
import org.kreach.core.Points;

class TruncatedGaussianTest {
  /** The means are √(2 / π) for the half-normal, and φ(4) / (1 - Φ(4)) for the tail. */
  @ParameterizedTest
  @CsvSource({
    "0, Infinity, 0.797885",
    "4, Infinity, 4.225607",
    "-Infinity, -4, -4.225607",
    "-1, 1, 0"
  })
  void theMeanIsTheClosedForm(double lower, double upper, double mean) {
    Distribution noise =
        Distributions.truncatedGaussian(
            new double[] {1},
            new double[] {2},
            new double[] {1 + 2 * lower},
            new double[] {1 + 2 * upper});
    for (Points points :
        List.of(noise.quadrature(4096), noise.draw(40_000, new SplittableRandom(1)))) {
      DoubleSummaryStatistics standard =
          IntStream.range(0, points.count())
              .mapToDouble(i -> (points.get(i, 0) - 1) / 2)
              .summaryStatistics();
      assertThat(standard.getAverage()).isCloseTo(mean, within(0.01));
      assertThat(List.of(standard.getMin(), standard.getMax()))
          .allMatch(value -> value >= lower && value <= upper);
    }
  }
}
