package org.kreach.core.internal.carry;

import java.util.random.RandomGenerator;
import org.kreach.core.History;
import org.kreach.core.StochasticSystem;
import org.kreach.core.internal.linear.Matrix;

/** A system whose last state counts the steps, as one that carries the time beside its reading. */
public record TimedSystem(StochasticSystem counting) implements CarryingSystem {
  @Override
  public int stateDimension() {
    return counting.stateDimension() - 1;
  }

  @Override
  public int inputDimension() {
    return counting.inputDimension();
  }

  @Override
  public Carry carry() {
    return Timekeeper.CLOCK;
  }

  @Override
  public Matrix draw(Matrix readings, Matrix carried, Matrix inputs, RandomGenerator random) {
    return Matrix.of(counting.step(readings.beside(carried), inputs, random))
        .leading(readings.cols);
  }

  @Override
  public Matrix recall(Matrix readings, RandomGenerator random) {
    return carry().start(0, readings);
  }

  @Override
  public Matrix recall(History history, int count, RandomGenerator random) {
    return carry().after(0, history).repeatAll(count);
  }
}
