package org.kreach.embedding.internal.spi;

import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
import org.kreach.core.AdditiveSystem;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.embedding.Expectation;
import org.kreach.embedding.StateFunction;

/**
 * A next state that is {@code reading(center + atom)}, with the same atoms everywhere. Its
 * expectations are then convolutions.
 *
 * @param centers for rows of states and inputs
 * @param reading applies walls, levels and periods
 * @param rounded the coordinates that the reading rounds to levels
 */
public record Shift(
    BiFunction<Matrix, Matrix, Mixture> centers,
    Atoms atoms,
    UnaryOperator<Matrix> reading,
    int[] rounded) {

  /** With the noise's own quadrature for atoms. */
  public static Shift of(AdditiveSystem system, int atoms) {
    return new Shift(
        (x, u) ->
            Mixture.certain(
                Matrix.generate(
                    "the drift", x.rows, x.cols, i -> system.drift(x.point(i), u.point(i)))),
        Atoms.uniform(Matrix.of(system.noise().quadrature(atoms))),
        UnaryOperator.identity(),
        new int[0]);
  }

  /** The function's average over the noise around each centre. */
  public double[] averages(StateFunction function, Matrix at) {
    return atoms.averages((BatchFunction) next -> function.values(reading.apply(next)), at);
  }

  public Expectation expect(StateFunction function) {
    return (states, inputs) ->
        centers.apply(Matrix.of(states), Matrix.of(inputs)).average(at -> averages(function, at));
  }
}
