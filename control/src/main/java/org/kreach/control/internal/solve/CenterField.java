package org.kreach.control.internal.solve;

import java.util.function.BinaryOperator;
import org.kreach.core.Points;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.embedding.Expectation;

/** An expectation that depends only on the next state's centre, and is tabulated over those. */
public record CenterField(Lattice.Field field, BinaryOperator<Matrix> centers)
    implements Expectation {
  @Override
  public double[] at(Points states, Points inputs) {
    return field.apply(centers.apply(Matrix.of(states), Matrix.of(inputs)));
  }
}
