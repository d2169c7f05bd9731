package org.kreach.embedding.internal.services;

import org.kreach.core.Transitions;
import org.kreach.embedding.internal.diagnosis.InputReactions;

/**
 * Tells whether logged inputs reacted to the noise. Replaying them against fresh noise would
 * forecast nothing real.
 */
public final class Feedback {
  private Feedback() {}

  public static boolean drove(Transitions samples) {
    return InputReactions.of(samples).map(InputReactions::anyReacts).orElse(false);
  }
}
