package org.kreach.embedding.internal.spi;

import java.util.function.BinaryOperator;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.kreach.core.AdditiveSystem;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.embedding.StateFunction;

/**
 * A next state that is {@code bounds(centers(x, u) + atom)}.
 *
 * @param centers of states and inputs
 * @param bounded turns a function of the next state into one of the state before its bounds apply;
 *     null if there are none
 */
public record Shift(
    BinaryOperator<Matrix> centers, Atoms atoms, @Nullable UnaryOperator<StateFunction> bounded) {
  /** With the noise's own quadrature for atoms. */
  public static Shift of(AdditiveSystem system, int atoms) {
    return new Shift(
        (x, u) ->
            Matrix.generate("the drift", x.rows, x.cols, i -> system.drift(x.point(i), u.point(i))),
        Atoms.uniform(Matrix.of(system.noise().quadrature(atoms))),
        null);
  }

  /** The function's average over the noise around each centre. */
  public double[] averages(StateFunction function, Matrix at) {
    return atoms.averages(bounded == null ? function : bounded.apply(function), at);
  }
}
