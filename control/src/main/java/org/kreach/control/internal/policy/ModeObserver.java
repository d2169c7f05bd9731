package org.kreach.control.internal.policy;

import org.jspecify.annotations.Nullable;
import org.kreach.control.internal.question.Automaton;
import org.kreach.core.History;
import org.kreach.core.internal.carry.Carry;
import org.kreach.core.internal.encoding.Encoder;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.core.internal.problems.StoredProblems;
import org.kreach.embedding.internal.spi.Observer;

/**
 * Follows a problem's mode, and appends it to the states.
 *
 * @param inner gives the states that the sets apply to; null if the readings are those
 */
public record ModeObserver(Automaton automaton, @Nullable Observer inner)
    implements Observer, Carry {
  @Override
  public Carry carry() {
    return this;
  }

  private Carry memory() {
    return inner == null ? Carry.NONE : inner.carry();
  }

  private Matrix observed(Matrix readings, Matrix memory) {
    return inner == null ? readings : inner.states(readings, memory);
  }

  private static Matrix memoryIn(Matrix carried) {
    return carried.columns(Vectors.range(carried.cols - 1));
  }

  private static Matrix modeIn(Matrix carried) {
    return Matrix.column(carried.column(carried.cols - 1));
  }

  /** With no deadline the sets never change, and a run may outlast any horizon. */
  private int stepOf(int step) {
    return automaton.hasDeadline() ? step : 0;
  }

  @Override
  public Matrix states(Matrix readings, Matrix carried) {
    return observed(readings, memoryIn(carried)).beside(modeIn(carried));
  }

  @Override
  public Matrix start(int step, Matrix readings) {
    return begun(step, readings, memory().start(step, readings));
  }

  @Override
  public Matrix after(int step, History history) {
    return begun(step, Matrix.row(history.present()), memory().after(step, history));
  }

  private Matrix begun(int step, Matrix readings, Matrix memory) {
    return memory.beside(Matrix.column(automaton.start(stepOf(step), observed(readings, memory))));
  }

  @Override
  public Matrix update(int step, Matrix carried, Matrix readings, Matrix inputs, Matrix next) {
    Matrix memory = memory().update(step, memoryIn(carried), readings, inputs, next);
    return memory.beside(
        Matrix.column(
            automaton.read(stepOf(step) + 1, modeIn(carried).data, observed(next, memory))));
  }

  /** The inner observer is written apart. */
  @Override
  public void write(Encoder out) {
    StoredProblems.write(automaton.problem(), out);
  }
}
