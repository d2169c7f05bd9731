package org.kreach.testkit;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Optional;
import java.util.Random;
import java.util.function.UnaryOperator;
import java.util.random.RandomGenerator;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.kreach.core.StochasticSystem;
import org.kreach.core.Transitions;
import org.kreach.embedding.DirectEstimator;
import org.kreach.embedding.Embedding;
import org.kreach.embedding.Estimator;
import org.kreach.embedding.Expectation;
import org.kreach.embedding.ResidualEmbedding;
import org.kreach.embedding.ResidualEstimator;
import org.kreach.embedding.StateFunction;

class EstimatorContractTest {
  @Nested
  class Residual extends EstimatorContract {
    @Override
    protected Estimator estimator() {
      return new ResidualEstimator();
    }
  }

  @Nested
  class Direct extends EstimatorContract {
    @Override
    protected Estimator estimator() {
      return new DirectEstimator();
    }
  }

  /** Draws soundly, takes expectations of a changed function, and ignores the rows of a refit. */
  private record Faulty(ResidualEmbedding sound, UnaryOperator<StateFunction> change)
      implements Embedding, StochasticSystem {
    @Override
    public Transitions samples() {
      return sound.samples();
    }

    @Override
    public Expectation expect(StateFunction function) {
      return sound.expect(change.apply(function));
    }

    @Override
    public Optional<Embedding> refit(int[] rows) {
      return Optional.of(this);
    }

    @Override
    public int stateDimension() {
      return 1;
    }

    @Override
    public int inputDimension() {
      return 1;
    }

    @Override
    public double[] step(double[] state, double[] input, RandomGenerator random) {
      return sound.step(state, input, random);
    }
  }

  private static EstimatorContract changing(UnaryOperator<StateFunction> change) {
    return new EstimatorContract() {
      @Override
      protected Estimator estimator() {
        return samples -> new Faulty(new ResidualEstimator().fit(samples), change);
      }
    };
  }

  @Test
  void faultyEstimatorsAreCaught() {
    assertThatThrownBy(changing(f -> y -> 0.8 * f.value(y))::givesAConstantItsOwnValue)
        .hasMessageContaining("total probability");
    EstimatorContract biased = changing(f -> y -> f.value(new double[] {y[0] + 0.2}));
    assertThatThrownBy(biased::learnsTheMeanAndTheNoise).hasMessageContaining("the mean");
    assertThatThrownBy(biased::drawsWhatItExpects).hasMessageContaining("share of draws");
    assertThatThrownBy(changing(f -> f)::refitsToTheRowsThatItIsGiven)
        .hasMessageContaining("rise in the mean");
    Random own = new Random(1);
    EstimatorContract restless = changing(f -> y -> f.value(y) + own.nextGaussian());
    assertThatThrownBy(restless::givesTheSameAnswersOnSeveralThreads)
        .hasMessageContaining("two answers");
    assertThatThrownBy(restless::answersForCandidateInputsAsForPairs)
        .hasMessageContaining("over differs");
  }
}
