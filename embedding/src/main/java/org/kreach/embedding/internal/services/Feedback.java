package org.kreach.embedding.internal.services;

import java.util.Arrays;
import org.kreach.core.Transitions;
import org.kreach.core.internal.census.Census;
import org.kreach.core.internal.logs.Censuses;
import org.kreach.embedding.internal.diagnosis.InputReactions;

/** Tells whether, and how, logged inputs can be replayed against fresh noise. */
public final class Feedback {
  private Feedback() {}

  /** Whether an input reacted to the noise, so that replaying it would forecast nothing real. */
  public static boolean drove(Transitions samples) {
    return wereExplored(samples)
        || InputReactions.of(samples)
            .filter(found -> Arrays.stream(found.related()).anyMatch(found::isFeedback))
            .isPresent();
  }

  /** The open-loop inputs that moved within the steps, so that a step depends on their next row. */
  public static int[] movingInputs(Transitions samples) {
    return InputReactions.of(samples).stream()
        .flatMapToInt(
            found -> Arrays.stream(found.related()).filter(input -> !found.isFeedback(input)))
        .toArray();
  }

  /** Whether later inputs say nothing of a step's innovation, so that they replay as they are. */
  public static boolean areIndependent(Transitions samples) {
    return !wereExplored(samples)
        && InputReactions.of(samples).filter(found -> found.related().length > 0).isEmpty();
  }

  /**
   * A test could miss their feedback, since it changes from step to step and from round to round.
   */
  private static boolean wereExplored(Transitions samples) {
    return samples.inputDimension() > 0 && Censuses.of(samples).equals(Census.EXPLORED);
  }
}
