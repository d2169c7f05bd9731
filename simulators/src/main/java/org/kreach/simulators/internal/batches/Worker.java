package org.kreach.simulators.internal.batches;

/** One running copy of a simulator. It is given one batch at a time. */
public interface Worker extends AutoCloseable {
  /** The next state for each row. */
  Batch advance(Batch batch);

  /** May throw {@link InvalidReplies#refusal}. */
  @Override
  default void close() {}
}
