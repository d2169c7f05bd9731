package org.kreach.control.internal.reference;

import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.kreach.core.AdditiveSystem;
import org.kreach.core.StochasticSystem;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.core.internal.parallel.Parallel;
import org.kreach.core.internal.random.Streams;
import org.kreach.embedding.Expectation;
import org.kreach.embedding.StateFunction;
import org.kreach.embedding.internal.spi.Shift;
import org.kreach.embedding.internal.spi.TransitionKernel;

/** The transition kernel of a true system. */
public final class KnownKernel implements TransitionKernel {
  private static final int DRAWS = 2048;

  private final StochasticSystem system;
  private final Map<Integer, Shift> shifts = new ConcurrentHashMap<>();

  public KnownKernel(StochasticSystem system) {
    this.system = system;
  }

  @Override
  public Expectation expect(StateFunction function, int atoms) {
    Shift shift = shift(atoms).orElse(null);
    if (shift != null) {
      return shift.expect(function);
    }
    return (states, inputs) -> {
      double[] means = new double[states.count()];
      // Every query sees the same random numbers, so that a maximum does not chase their noise.
      Parallel.forEach(
          means.length,
          i ->
              means[i] =
                  Vectors.mean(
                      function.values(
                          system.step(
                              Matrix.repeat(states.point(i), DRAWS),
                              Matrix.repeat(inputs.point(i), DRAWS),
                              Streams.of(0, "reference", 0)))));
      return means;
    };
  }

  @Override
  public Optional<StochasticSystem> simulator() {
    return Optional.of(system);
  }

  @Override
  public int sampleCount() {
    return Integer.MAX_VALUE;
  }

  @Override
  public Optional<Shift> shift(int atoms) {
    return system instanceof AdditiveSystem additive
        ? Optional.of(shifts.computeIfAbsent(atoms, count -> Shift.of(additive, count)))
        : Optional.empty();
  }
}
