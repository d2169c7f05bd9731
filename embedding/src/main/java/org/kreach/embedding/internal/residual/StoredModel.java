package org.kreach.embedding.internal.residual;

import java.util.random.RandomGenerator;
import org.kreach.core.Points;
import org.kreach.core.internal.encoding.Decoder;
import org.kreach.core.internal.encoding.Encoder;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.periods.Periods;
import org.kreach.embedding.internal.noise.NoiseModel;
import org.kreach.embedding.internal.noise.StateBounds;
import org.kreach.embedding.internal.odds.Events;
import org.kreach.embedding.internal.regression.MeanModel;
import org.kreach.embedding.internal.spi.PlugIns;
import org.kreach.embedding.internal.spi.StoredSystem;

/** What it takes to draw from a residual model that has no memory. */
public record StoredModel(
    int inputDimension,
    Periods periods,
    Events events,
    MeanModel mean,
    NoiseModel noise,
    StateBounds bounds)
    implements StoredSystem {
  public static StoredModel read(Decoder in, PlugIns custom) {
    return new StoredModel(
        in.integer(),
        Periods.read(in),
        Events.read(in),
        MeanModel.read(in, custom),
        NoiseModel.read(in, custom),
        StateBounds.read(in));
  }

  @Override
  public void write(Encoder out) {
    periods.write(out.integer(inputDimension));
    events.write(out);
    mean.write(out);
    noise.write(out);
    bounds.write(out);
  }

  @Override
  public int stateDimension() {
    return periods.periods().length;
  }

  @Override
  public double[] step(double[] state, double[] input, RandomGenerator random) {
    return step(Matrix.row(state), Matrix.row(input), random).point(0);
  }

  @Override
  public Points step(Points states, Points inputs, RandomGenerator random) {
    return periods.wrap(
        events.draw(
            periods.wrap(Matrix.of(states)).beside(Matrix.of(inputs)),
            queries -> bounds.apply(noise.addDraws(queries, mean.at(queries), random)),
            random));
  }
}
