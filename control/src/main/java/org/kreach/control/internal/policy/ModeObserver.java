package org.kreach.control.internal.policy;

import org.kreach.control.internal.question.Automaton;
import org.kreach.core.internal.carry.Carry;
import org.kreach.core.internal.carry.Observer;
import org.kreach.core.internal.encoding.Decoder;
import org.kreach.core.internal.encoding.Encoder;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.problems.StoredProblems;

/** Follows a problem's mode, and appends it to the states. */
public record ModeObserver(Automaton automaton) implements Observer, Carry {
  static final String TAG = "mode";

  static ModeObserver read(Decoder in) {
    return new ModeObserver(Automaton.of(StoredProblems.read(in)));
  }

  @Override
  public void write(Encoder out) {
    StoredProblems.write(automaton.problem(), out.text(TAG));
  }

  @Override
  public Carry carry() {
    return this;
  }

  @Override
  public int width() {
    return 1;
  }

  /** With no deadline the sets never change, and a run may outlast any horizon. */
  private int stepOf(int step) {
    return automaton.hasDeadline() ? step : 0;
  }

  @Override
  public Matrix states(Matrix readings, Matrix carried) {
    return readings.beside(carried);
  }

  @Override
  public Matrix start(int step, Matrix readings) {
    return Matrix.column(automaton.start(stepOf(step), readings));
  }

  @Override
  public Matrix update(int step, Matrix carried, Matrix readings, Matrix inputs, Matrix next) {
    return Matrix.column(automaton.read(stepOf(step + 1), carried.data, next));
  }
}
