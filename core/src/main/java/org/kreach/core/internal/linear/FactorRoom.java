package org.kreach.core.internal.linear;

import org.kreach.core.internal.text.Require;
import org.kreach.core.internal.text.Room;

/** The memory for factored matrices, which depends on the back end that holds them. */
public final class FactorRoom {
  /** The portable code copies a factor once, and both must fit the heap's old generation. */
  private static final double SHARE_OF_HEAP = 0.4;

  private FactorRoom() {}

  public static long bytes() {
    return Backend.hasOpenBlas() ? Room.outsideHeap() : (long) (SHARE_OF_HEAP * Room.bytes());
  }

  public static void require(String work, double bytes, String remedy) {
    if (bytes > Room.SLIGHT) {
      Require.room(work, bytes, bytes(), remedy);
    }
  }

  /** How many tasks of one size may run at once beside what is held: from 1 to {@code most}. */
  public static int sideBySide(double held, double each, int most) {
    return held + most * each <= Room.SLIGHT
        ? most
        : (int) Math.max(1, Math.min(most, (bytes() - held) / each));
  }
}
