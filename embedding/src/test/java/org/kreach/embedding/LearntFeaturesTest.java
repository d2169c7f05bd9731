package org.kreach.embedding;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.kreach.embedding.Fixtures.at;
import static org.kreach.embedding.Fixtures.draw;
import static org.kreach.embedding.Fixtures.expectation;
import static org.kreach.embedding.Fixtures.meanError;
import static org.kreach.embedding.Fixtures.noInputs;

import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.ForkJoinPool;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.kreach.core.Points;
import org.kreach.core.Transitions;
import org.kreach.core.internal.encoding.Decoder;
import org.kreach.core.internal.encoding.Encoder;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.core.internal.parallel.Parallel;
import org.kreach.embedding.internal.services.StoredForms;
import org.kreach.embedding.internal.spi.PlugIns;
import org.kreach.embedding.internal.spi.Rival;
import org.kreach.embedding.internal.spi.StoredSystem;
import org.kreach.embedding.internal.spi.TransitionKernel;

class LearntFeaturesTest {
  private static final Transitions SAMPLES =
      draw(
          3000,
          5,
          1,
          (x, random) ->
              at(
                  kinked(x) + size(x) * random.nextGaussian(),
                  0.5 * x[1] + 0.05 * random.nextGaussian(),
                  x[2],
                  Math.abs(x[0] - x[3]) + 0.05 * random.nextGaussian(),
                  0.9 * x[4]));
  private static final ResidualEmbedding FIT = new ResidualEstimator().fit(SAMPLES);
  private static final Points PROBES = draw(50, 5, 2, (x, random) -> x).states();

  private static double kinked(double[] x) {
    return Math.max(0, x[0] + x[1] - x[2]) * Math.sin(3 * x[3] + x[4]);
  }

  private static double size(double[] x) {
    return 0.05 * Math.exp(x[0] + x[4]);
  }

  private static double[] means(Embedding embedding) {
    return Matrix.of(((ResidualEmbedding) embedding).mean(PROBES, noInputs(PROBES))).data;
  }

  @Test
  void theyWinWhereAPolynomialFailsAndNowhereElse() {
    assertThat(FIT.report().summary()).contains("learnt features in 2", "affine in 3");
    ResidualEmbedding polynomial =
        new ResidualEstimator().withRegressors(Regressors.polynomial()).fit(SAMPLES);
    assertThat(meanError(FIT, 0, LearntFeaturesTest::kinked))
        .isLessThan(0.04)
        .isLessThan(meanError(polynomial, 0, LearntFeaturesTest::kinked) / 2);
    assertThat(meanError(FIT, 2, x -> x[2])).isZero();
  }

  @ParameterizedTest
  @ValueSource(doubles = {-0.5, 0.5})
  void theyGiveTheSizeOfTheNoise(double place) {
    double[] x = at(place, 0, 0, 0.2, place);
    double mean = expectation(FIT, y -> y[0], x);
    double deviation = Math.sqrt(expectation(FIT, y -> Math.pow(y[0] - mean, 2), x));
    assertThat(deviation / size(x)).isBetween(0.75, 1.5);
  }

  @Test
  void anyNumberOfThreadsGivesTheSameBits() {
    for (int threads : new int[] {1, 3}) {
      ForkJoinPool pool = new ForkJoinPool(threads);
      assertThat(means(Parallel.within(pool, () -> new ResidualEstimator().fit(SAMPLES))))
          .containsExactly(means(FIT));
      pool.shutdown();
    }
  }

  @Test
  void aStoredModelHoldsItsNetworksOnceAndDrawsAlike() {
    Encoder out = new Encoder();
    TransitionKernel.of(FIT).stored().orElseThrow().write(out);
    StoredSystem read = StoredForms.readSystem(new Decoder(out.toBytes()), PlugIns.NONE);
    assertThat(Matrix.of(read.step(PROBES, noInputs(PROBES), new SplittableRandom(1))).data)
        .containsExactly(
            Matrix.of(FIT.step(PROBES, noInputs(PROBES), new SplittableRandom(1))).data);
    // The residuals take 120 kB, and each copy of the networks 170 kB.
    assertThat(out.toBytes().length).isLessThan(400_000);
  }

  @Test
  void aRefitKnowsNothingOfTheRowsLeftOut() {
    Embedding half =
        FIT.refit(Vectors.where(SAMPLES.count(), i -> SAMPLES.states().get(i, 3) < 0))
            .orElseThrow();
    double[] unseen = at(0.8, 0.8, -0.4, 0.7, 0);
    assertThat(expectation(FIT, y -> y[0], unseen)).isCloseTo(kinked(unseen), within(0.15));
    assertThat(expectation(half, y -> y[0], unseen)).isNotCloseTo(kinked(unseen), within(0.15));
  }

  @Test
  void theNetworksAreRivalsWhoseMeanIsTheFit() {
    List<Rival<Embedding>> members =
        TransitionKernel.of(FIT).rivals().stream().filter(rival -> rival.weight() == 0.75).toList();
    double[] average = new double[means(FIT).length];
    members.forEach(member -> Vectors.addScaled(average, 0.25, means(member.model())));
    assertThat(average).containsExactly(means(FIT), within(1e-3));
    assertThat(means(members.get(0).model())[0]).isNotEqualTo(means(members.get(1).model())[0]);
  }

  @Test
  void anExactPolynomialIsKeptAndHasNoRival() {
    Embedding fit =
        new ResidualEstimator()
            .fit(
                draw(
                    2000,
                    4,
                    3,
                    (x, random) ->
                        Vectors.of(
                            4,
                            j ->
                                0.7 * x[j]
                                    + 0.3 * x[(j + 1) % 4] * x[(j + 2) % 4]
                                    + 0.05 * random.nextGaussian())));
    assertThat(fit.report().summary()).contains("mean polynomial;");
    assertThat(TransitionKernel.of(fit).rivals()).isEmpty();
  }
}
