package org.kreach.control;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import org.kreach.core.AdditiveSystem;
import org.kreach.core.Distribution;
import org.kreach.core.ReachProblem;
import org.kreach.core.Regions;
import org.kreach.core.Transitions;
import org.kreach.dynamics.Distributions;
import org.kreach.embedding.Embedding;
import org.kreach.embedding.Expectation;
import org.kreach.embedding.StateFunction;
import org.kreach.embedding.internal.spi.Shift;

class PlugInEmbeddingTest {
  /** The true system, as an embedding whose own operator must not be needed. */
  private record Additive(Transitions samples, AdditiveSystem system)
      implements Embedding, AdditiveSystem {
    @Override
    public Expectation expect(StateFunction function) {
      return (states, inputs) -> {
        assertThat(inputs.count())
            .as("one query per state, not per candidate too")
            .isLessThan(5000);
        return Shift.of(system, 512).expect(function).at(states, inputs);
      };
    }

    @Override
    public double[] drift(double[] state, double[] input) {
      return system.drift(state, input);
    }

    @Override
    public Distribution noise() {
      return system.noise();
    }

    @Override
    public int stateDimension() {
      return 1;
    }

    @Override
    public int inputDimension() {
      return 1;
    }
  }

  @Test
  void anAdditiveEmbeddingIsPlannedByItsCentresAndAtoms() {
    AdditiveSystem system = Cases.line(1, Distributions.gaussianOfVariance(1, 0.04));
    Embedding embedding = new Additive(Cases.samples(system, 1.5, 500, 1), system);
    ReachProblem problem =
        ReachProblem.terminalHitting(1, Regions.everywhere(), Regions.cube(1, -0.2, 0.2));
    Solution best =
        Reachability.of(embedding, problem).maximize(Cases.grid(1, 1, 201), Starts.at(0.5));
    assertThat(best.probabilities()[0]).isCloseTo(2 * Cases.normalCdf(1) - 1, within(0.02));
  }
}
