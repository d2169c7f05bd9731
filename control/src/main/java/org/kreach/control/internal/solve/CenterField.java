package org.kreach.control.internal.solve;

import java.util.function.BiFunction;
import org.kreach.core.Points;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.embedding.Expectation;
import org.kreach.embedding.internal.spi.Mixture;

/** An expectation that depends only on the next state's centre, and is tabulated over those. */
public record CenterField(Lattice.Field field, BiFunction<Matrix, Matrix, Mixture> centers)
    implements Expectation {
  @Override
  public double[] at(Points states, Points inputs) {
    return centers.apply(Matrix.of(states), Matrix.of(inputs)).average(field::apply);
  }
}
