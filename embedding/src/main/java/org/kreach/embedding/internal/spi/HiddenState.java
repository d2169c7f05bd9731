package org.kreach.embedding.internal.spi;

import org.kreach.core.Transitions;
import org.kreach.core.internal.carry.Observer;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.embedding.Embedding;

/** What solvers need of an embedding whose readings are not the whole state. */
public interface HiddenState {
  /** The few numbers through which the memory acts on the next reading. */
  Matrix summaries(Matrix readings, Matrix carried, Matrix inputs);

  /** The samples, with their summaries as further inputs. */
  Transitions summarisedSamples();

  Observer observer();

  /** An embedding with no memory, whose states are the observer's. Planners work on it. */
  Embedding observed();
}
