package org.kreach.simulators.internal.batches;

import org.kreach.io.internal.files.BadInput;

/**
 * Marks a simulator's failure that also casts doubt on its earlier replies, so that its journal is
 * deleted.
 */
public final class InvalidReplies extends RuntimeException {
  private static final long serialVersionUID = 1;

  private InvalidReplies() {}

  public static BadInput refusal(String problem) {
    return new BadInput(problem, new InvalidReplies());
  }

  public static boolean isCauseOf(RuntimeException failure) {
    return failure.getCause() instanceof InvalidReplies;
  }
}
