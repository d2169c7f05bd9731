package org.kreach.embedding.internal.spi;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BinaryOperator;
import java.util.function.Function;
import org.kreach.core.StochasticSystem;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.embedding.Embedding;
import org.kreach.embedding.Expectation;
import org.kreach.embedding.StateFunction;

/** The distribution of the next state, learnt or known, as the solvers need it. */
public interface TransitionKernel {
  /** Nominal nanoseconds for a draw from a system of which nothing is known. */
  double UNKNOWN_DRAW_COST = 200;

  static TransitionKernel of(Embedding embedding) {
    return embedding instanceof TransitionKernel own ? own : new PlugInKernel(embedding);
  }

  /** The operator, with about this many atoms per query where that can be chosen. */
  Expectation expect(StateFunction function, int atoms);

  /** Present if next states can be drawn. */
  Optional<StochasticSystem> simulator();

  /** The simulator, or else a refusal in the name of what needs it. */
  default StochasticSystem simulatorFor(String what) {
    return simulator().orElseThrow(() -> cannotBeSampled(what));
  }

  /** Signed weights, such as the direct estimator's, are no distribution to draw from. */
  static IllegalArgumentException cannotBeSampled(String what) {
    return new IllegalArgumentException(
        what + " needs an estimator that can be sampled, such as the default one");
  }

  /** The simulator of the steps that do not fail, for pilot runs and particles. */
  default Optional<StochasticSystem> survivingSimulator() {
    return simulator();
  }

  /**
   * Present if the next state depends on a memory too. The simulator then carries that, and no
   * recursion on the readings alone is valid.
   */
  default Optional<HiddenState> hiddenState() {
    return Optional.empty();
  }

  /** The number of samples behind it. */
  int sampleCount();

  /** Present if the next state is a centre plus noise that is the same everywhere. */
  default Optional<Shift> shift(int atoms) {
    return Optional.empty();
  }

  /** The levels of each coordinate that is a mode, in upward order. */
  default Map<Integer, double[]> modes() {
    return Map.of();
  }

  /** Present if the expected next state is cheap to find, for rows of states and inputs. */
  default Optional<BinaryOperator<Matrix>> means() {
    return Optional.empty();
  }

  /** Present if a storable centre, and a few columns of (x, u), fix the next state's law. */
  default Optional<Location> location() {
    return Optional.empty();
  }

  /** Present if the simulator can be stored. */
  default Optional<StoredSystem> stored() {
    return Optional.empty();
  }

  /** Present if the estimator knows nothing of some rows (x, u); it tells which it reaches. */
  default Optional<Function<Matrix, boolean[]>> reach() {
    return Optional.empty();
  }

  /** Other models that the samples do not tell from this one. */
  default List<Rival<Embedding>> rivals() {
    return List.of();
  }

  /**
   * Present if the fit knows its own held-out errors of one step, with a row for each of some
   * samples.
   */
  default Optional<Matrix> heldOutErrors() {
    return Optional.empty();
  }

  /** Present if it can tell how large the noise that it has not seen may be. */
  default Optional<Shocks> shocks() {
    return Optional.empty();
  }

  /** Nominal nanoseconds per draw. It sizes work, and is never reported. */
  default double drawCost() {
    return UNKNOWN_DRAW_COST;
  }

  /** A centre, and the columns of (x, u) on which the noise around it may depend. */
  record Location(Centers centers, int[] noiseColumns) {}
}
