package org.kreach.testkit;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Random;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.kreach.core.Points;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.embedding.Regressor;
import org.kreach.embedding.Regressors;

class RegressorContractTest {
  @Nested
  class Affine extends RegressorContract {
    @Override
    protected Regressor regressor() {
      return Regressors.affine();
    }
  }

  @Nested
  class Polynomial extends RegressorContract {
    @Override
    protected Regressor regressor() {
      return Regressors.polynomial();
    }
  }

  @Nested
  class LearntFeatures extends RegressorContract {
    @Override
    protected Regressor regressor() {
      return Regressors.network();
    }
  }

  @Nested
  class KernelRidge extends RegressorContract {
    @Override
    protected Regressor regressor() {
      return Regressors.kernel();
    }
  }

  @Nested
  class Steps extends RegressorContract {
    @Override
    protected Regressor regressor() {
      return Regressors.steps();
    }
  }

  /** Least squares, for a fault to be added to. */
  private static class Sound implements Regressor {
    @Override
    public double[] fit(Points x, double[] y, double[] weights) {
      return Regressors.affine().fit(x, y, weights);
    }

    @Override
    public Function<Points, double[]> predictor(double[] parameters) {
      return Regressors.affine().predictor(parameters);
    }
  }

  private static RegressorContract of(Supplier<Regressor> regressor) {
    return new RegressorContract() {
      @Override
      protected Regressor regressor() {
        return regressor.get();
      }
    };
  }

  private static RegressorContract predicting(UnaryOperator<double[]> fault) {
    return of(
        () ->
            new Sound() {
              @Override
              public Function<Points, double[]> predictor(double[] parameters) {
                return super.predictor(parameters).andThen(fault);
              }
            });
  }

  @Test
  void faultyPredictionsAreCaught() {
    assertThatThrownBy(predicting(values -> new double[1])::predictsAFiniteValueForEachRow)
        .hasMessageContaining("number of predictions");
    assertThatThrownBy(
            predicting(values -> Vectors.filled(values.length, Double.NaN))
                ::predictsAFiniteValueForEachRow)
        .hasMessageContaining("not finite");
    RegressorContract averaging =
        predicting(values -> Vectors.filled(values.length, Vectors.mean(values)));
    assertThatThrownBy(averaging::explainsMostOfTheTargetAtNewRows)
        .hasMessageContaining("unexplained");
    assertThatThrownBy(averaging::predictsARowAsItDoesInABatch).hasMessageContaining("other rows");
    Random own = new Random(1);
    assertThatThrownBy(
            predicting(
                    values -> Vectors.of(values.length, i -> values[i] + 1e-3 * own.nextDouble()))
                ::givesTheSameFitOnSeveralThreads)
        .hasMessageContaining("two fits");
  }

  @Test
  void ignoredWeightsAreCaught() {
    class Unweighted extends Sound {
      @Override
      public double[] fit(Points x, double[] y, double[] weights) {
        return super.fit(x, y, Vectors.filled(y.length, 1));
      }
    }
    assertThatThrownBy(of(Unweighted::new)::honoursWeights).hasMessageContaining("weighted mean");
  }

  @Test
  void aFitThatIsKeptInTheRegressorIsCaught() {
    class Stateful extends Sound {
      private double[] last = {};

      @Override
      public double[] fit(Points x, double[] y, double[] weights) {
        last = super.fit(x, y, weights);
        return new double[0];
      }

      @Override
      public Function<Points, double[]> predictor(double[] parameters) {
        return super.predictor(last);
      }
    }
    assertThatThrownBy(of(Stateful::new)::keepsTheWholeFitInItsParameters)
        .hasMessageContaining("after another fit");
  }
}
