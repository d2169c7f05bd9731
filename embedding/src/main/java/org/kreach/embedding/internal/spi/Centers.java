package org.kreach.embedding.internal.spi;

import org.kreach.core.internal.encoding.Encoder;
import org.kreach.core.internal.linear.Matrix;

/** The centre m(x, u) of the next state, in a form that a saved policy can hold. */
public interface Centers {
  /** The centre for each row (x, u). */
  Matrix at(Matrix queries);

  void write(Encoder out);
}
