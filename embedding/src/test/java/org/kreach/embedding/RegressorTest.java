package org.kreach.embedding;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.kreach.embedding.Fixtures.at;
import static org.kreach.embedding.Fixtures.draw;
import static org.kreach.embedding.Fixtures.expectation;
import static org.kreach.embedding.Fixtures.meanError;

import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.kreach.core.Points;
import org.kreach.core.Transitions;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;

class RegressorTest {
  private static final ResidualEstimator DEFAULT = new ResidualEstimator();
  private static final Transitions WAVE =
      draw(400, 1, 1, (x, random) -> at(Math.sin(9 * x[0]) + 0.1 * random.nextGaussian()));

  /** Least squares on the columns and a sine of the first. */
  private static class Sine implements Regressor {
    private static Matrix features(Points x) {
      return Matrix.of(x).beside(Matrix.fill(x.count(), 1, (i, j) -> Math.sin(9 * x.get(i, 0))));
    }

    @Override
    public double[] fit(Points x, double[] y, double[] weights) {
      return Regressors.affine().fit(features(x), y, weights);
    }

    @Override
    public Function<Points, double[]> predictor(double[] parameters) {
      return Regressors.affine().predictor(parameters).compose(Sine::features);
    }

    @Override
    public String name() {
      return "sine";
    }
  }

  /** The target of the row that is nearest in the first column, which leaves no error in sample. */
  private static class Nearest implements Regressor {
    @Override
    public double[] fit(Points x, double[] y, double[] weights) {
      return Vectors.concat(Matrix.of(x).column(0), y);
    }

    @Override
    public Function<Points, double[]> predictor(double[] rows) {
      int n = rows.length / 2;
      return x ->
          Vectors.of(
              x.count(),
              i -> rows[n + Vectors.argmax(Vectors.of(n, k -> -Math.abs(rows[k] - x.get(i, 0))))]);
    }
  }

  /** Three parameters from 400 rows with noise 0.1 err by about 0.009. */
  @Test
  void aUsersRegressorIsTheMean() {
    ResidualEmbedding embedding = DEFAULT.withRegressors(new Sine()).fit(WAVE);
    assertThat(embedding.report().summary()).contains("mean sine;");
    assertThat(meanError(embedding, 0, x -> Math.sin(9 * x[0]))).isLessThan(0.018);
  }

  @Test
  void aRivalWinsOnlyWhereItIsBetter() {
    Transitions samples =
        draw(
            400,
            2,
            1,
            (x, random) ->
                at(
                    Math.sin(9 * x[0]) + 0.1 * random.nextGaussian(),
                    0.5 * x[1] + 0.1 * random.nextGaussian()));
    assertThat(
            DEFAULT
                .withRegressors(Regressors.affine(), new Sine(), new Nearest(), Regressors.steps())
                .fit(samples)
                .report()
                .summary())
        .contains("mean sine in 1, affine in 1;");
  }

  /** A neighbour's noise adds to the row's own, so the held-out variance is twice the noise's. */
  @Test
  void theResidualsOfAnInterpolatorAreHeldOut() {
    Embedding embedding =
        DEFAULT
            .withRegressors(new Nearest())
            .fit(draw(1000, 1, 1, (x, random) -> at(0.1 * random.nextGaussian())));
    double mean = expectation(embedding, y -> y[0], 0);
    assertThat(expectation(embedding, y -> Math.pow(y[0] - mean, 2), 0))
        .isCloseTo(0.02, within(0.004));
  }

  @Test
  void aRefitDoesNotTuneAgain() {
    AtomicInteger tunings = new AtomicInteger();
    Regressor counting =
        new Sine() {
          @Override
          public List<Regressor> tune(Points x, Points y, double[] weights, int[] blocks) {
            tunings.incrementAndGet();
            return List.of(new Sine());
          }

          @Override
          public double[] fit(Points x, double[] y, double[] weights) {
            throw new AssertionError("only the tuned regressor fits");
          }
        };
    Embedding embedding = DEFAULT.withRegressors(counting).fit(WAVE);
    int[] raised =
        Vectors.where(400, i -> WAVE.next().get(i, 0) > Math.sin(9 * WAVE.states().get(i, 0)));
    // The mean of a half-normal variable is 0.8 of the normal's deviation.
    assertThat(expectation(embedding.refit(raised).orElseThrow(), y -> y[0], 0))
        .isCloseTo(0.08, within(0.015));
    assertThat(tunings).hasValue(1);
  }

  @Test
  void modesFailuresAndMemoryAreKept() {
    Transitions log =
        Rigs.record(
            20,
            100,
            1,
            (h, u, random) -> {
              h[1] = random.nextDouble() < 0.1 ? 1 - h[1] : h[1];
              h[0] =
                  0.7 * h[0]
                      + 0.1 * Math.sin(9 * h[0])
                      + 0.2 * h[1]
                      + 0.3 * h[3]
                      + 0.03 * random.nextGaussian();
              h[3] = h[2];
              h[2] = u;
              return at(h[0], h[1]);
            });
    Matrix next =
        Matrix.fill(log.count(), 2, (i, j) -> i % 100 == 99 ? Double.NaN : log.next().get(i, j));
    FitReport report =
        DEFAULT
            .withRegressors(new Sine())
            .fit(Transitions.withFailures(log.states(), log.inputs(), next))
            .report();
    assertThat(report.summary())
        .contains("sine in 1", "coordinate 2 is a mode", "20 step(s) failed", "acts 2 steps late");
  }

  @Test
  void theKernelAloneHasNoSteps() {
    Transitions relay =
        draw(300, 1, 1, (x, random) -> at(Math.signum(x[0]) + 0.1 * random.nextGaussian()));
    assertThat(DEFAULT.withRegressors(Regressors.steps()).fit(relay).report().summary())
        .contains("affine with steps");
    assertThat(DEFAULT.withRegressors(Regressors.kernel()).fit(relay).report().summary())
        .contains("kernel")
        .doesNotContain("steps");
  }

  private static ResidualEstimator predicting(Function<Points, double[]> predictor) {
    return DEFAULT.withRegressors(
        new Sine() {
          @Override
          public Function<Points, double[]> predictor(double[] parameters) {
            return predictor;
          }
        });
  }

  @Test
  void badBehaviourIsRefusedByName() {
    assertThatThrownBy(() -> predicting(x -> Vectors.filled(x.count(), Double.NaN)).fit(WAVE))
        .hasMessageContaining("the regressor sine predicts NaN at");
    assertThatThrownBy(() -> predicting(x -> new double[1]).fit(WAVE))
        .hasMessageContaining("sine must predict one value for each of 40 rows, and gave 1");
    Regressor untuned =
        new Sine() {
          @Override
          public List<Regressor> tune(Points x, Points y, double[] weights, int[] blocks) {
            return List.of();
          }
        };
    assertThatThrownBy(() -> DEFAULT.withRegressors(untuned).fit(WAVE))
        .hasMessageContaining("one regressor for each of the 1 outputs");
    assertThatThrownBy(() -> DEFAULT.withRegressors(new Sine()).withRegularization(1).fit(WAVE))
        .hasMessageContaining("needs kernel or steps");
    assertThatThrownBy(DEFAULT::withRegressors).hasMessageContaining("at least one");
  }
}
