package org.kreach.embedding.internal.spi;

import org.kreach.core.internal.carry.Carry;
import org.kreach.core.internal.encoding.Encoder;
import org.kreach.core.internal.linear.Matrix;

/** Estimates a system's whole state from its readings: each reading, and a few numbers more. */
public interface Observer {
  Carry carry();

  /** The readings, followed by the estimates of what is hidden. */
  Matrix states(Matrix readings, Matrix carried);

  void write(Encoder out);
}
