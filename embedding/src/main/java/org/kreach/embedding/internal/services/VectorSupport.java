package org.kreach.embedding.internal.services;

import org.kreach.embedding.internal.kernel.LoopChoice;

/** The use of the Vector API in the kernel loops. */
public final class VectorSupport {
  private VectorSupport() {}

  /** Whether large jobs use it. */
  public static boolean isAvailable() {
    return LoopChoice.hasVector();
  }

  /** Says that more work is to come than its warm-up costs, however small each job is. */
  public static void expectLongRun() {
    LoopChoice.expectLongRun();
  }
}
