package org.kreach.core.internal.carry;

import org.kreach.core.History;
import org.kreach.core.internal.encoding.Encoder;
import org.kreach.core.internal.linear.Matrix;

/**
 * Completes readings to states: each reading, and a few numbers that follow from what it carries.
 */
public interface Observer {
  Carry carry();

  /** How many numbers it carries. */
  int width();

  /** The readings, followed by those further numbers. */
  Matrix states(Matrix readings, Matrix carried);

  /** A history as one of states. Unless the earlier ones are known, that is the present alone. */
  default History seen(int step, History history) {
    return History.of(states(Matrix.row(history.present()), carry().after(step, history)));
  }

  /** Writes its tag, and then what its reader expects. */
  void write(Encoder out);
}
