package org.kreach.core;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.text.Require;

/**
 * Sampled steps (x, u, y) of a system: from state x under input u it went to y.
 *
 * <p>A row whose state is the successor of the row before it continues an episode. Estimators treat
 * the rows of an episode as dependent.
 */
public final class Transitions {
  private final Matrix states;
  private final Matrix inputs;
  private final Matrix next;
  private final int[] episodeStarts;

  private Transitions(Matrix states, Matrix inputs, Matrix next) {
    this.states = states;
    this.inputs = inputs;
    this.next = next;
    this.episodeStarts = IntStream.rangeClosed(0, states.rows).filter(i -> !continues(i)).toArray();
  }

  public static Transitions of(Points states, Points inputs, Points next) {
    Require.that(states.count() > 0 && states.dimension() > 0, "there are no transitions");
    Require.that(
        inputs.count() == states.count() && next.count() == states.count(),
        "there are %d states, %d inputs and %d next states; the counts must agree",
        states.count(),
        inputs.count(),
        next.count());
    Require.size("a next state", next.dimension(), states.dimension());
    Transitions result = new Transitions(Matrix.of(states), Matrix.of(inputs), Matrix.of(next));
    result.states.requireFinite("states");
    result.inputs.requireFinite("inputs");
    result.next.requireFinite("next states");
    return result;
  }

  /** Transitions of a system that has no input. */
  public static Transitions of(Points states, Points next) {
    return of(states, new Matrix(states.count(), 0), next);
  }

  public int count() {
    return states.rows;
  }

  public int stateDimension() {
    return states.cols;
  }

  public int inputDimension() {
    return inputs.cols;
  }

  public Points states() {
    return states;
  }

  public Points inputs() {
    return inputs;
  }

  public Points next() {
    return next;
  }

  /** The first row of each episode, followed by the row count. */
  public int[] episodeStarts() {
    return episodeStarts.clone();
  }

  /** The given rows, in the given order; a row may be named more than once. */
  public Transitions select(int[] rows) {
    return of(states.select(rows), inputs.select(rows), next.select(rows));
  }

  /** The closed loop under whatever policy drove the recording. */
  public Transitions withoutInputs() {
    return new Transitions(states, new Matrix(count(), 0), next);
  }

  private boolean continues(int row) {
    int d = states.cols;
    return row > 0
        && row < states.rows
        && Arrays.equals(states.data, row * d, (row + 1) * d, next.data, (row - 1) * d, row * d);
  }
}
