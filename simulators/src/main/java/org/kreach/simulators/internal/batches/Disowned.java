package org.kreach.simulators.internal.batches;

import org.kreach.io.internal.files.BadInput;

/** The cause of a refusal that makes a simulator's earlier replies doubtful too. */
public final class Disowned extends RuntimeException {
  private static final long serialVersionUID = 1;

  private Disowned() {}

  public static BadInput refusal(String problem) {
    return new BadInput(problem, new Disowned());
  }

  public static boolean isCauseOf(RuntimeException failure) {
    return failure.getCause() instanceof Disowned;
  }
}
