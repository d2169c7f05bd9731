package org.kreach.simulators.internal.batches;

import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.kreach.core.Points;
import org.kreach.core.StochasticSystem;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.core.internal.random.NamedStream;

/**
 * A system in Java whose batches run elsewhere. Each takes the position of its random stream along
 * and brings it back, so it draws exactly what it would have drawn here.
 */
record RemoteSystem(StochasticSystem system, Dispatcher dispatcher) implements StochasticSystem {
  /** The worker that steps the system on an executor. */
  static Worker serving(StochasticSystem system) {
    return batch -> {
      NamedStream random = new NamedStream(batch.seed());
      int states = system.stateDimension();
      Matrix rows = batch.rows();
      Points next =
          system.step(
              rows.columns(Vectors.range(states)),
              rows.columns(IntStream.range(states, rows.cols).toArray()),
              random);
      return new Batch(random.position(), Matrix.of(next));
    };
  }

  @Override
  public int stateDimension() {
    return system.stateDimension();
  }

  @Override
  public int inputDimension() {
    return system.inputDimension();
  }

  @Override
  public double[] step(double[] state, double[] input, RandomGenerator random) {
    return system.step(state, input, random);
  }

  @Override
  public Points step(Points states, Points inputs, RandomGenerator random) {
    NamedStream stream = (NamedStream) random;
    Matrix rows = Matrix.of(states).beside(Matrix.of(inputs));
    Batch reply = dispatcher.answer(List.of(new Batch(stream.position(), rows))).get(0);
    stream.moveTo(reply.seed());
    return reply.rows();
  }
}
