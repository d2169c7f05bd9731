package org.kreach.embedding.internal.kernel;

import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;
import org.kreach.core.internal.linear.Backend;

/**
 * Picks scalar or vector loops. Vector code is about twice as fast once compiled and far slower
 * before, so a process stays scalar until it has enough work to repay the warm-up.
 */
public final class LoopChoice {
  private static final long WARM_UP_PAIRS = 500_000_000;
  static final Loops SCALAR = new ScalarLoops();
  private static final AtomicLong PAIRS = new AtomicLong();

  private LoopChoice() {}

  static Loops forPairs(double pairs) {
    boolean large = PAIRS.get() > WARM_UP_PAIRS || PAIRS.addAndGet((long) pairs) > WARM_UP_PAIRS;
    Loops vector = Backend.wantsTuned(large) ? Holder.VECTOR : null;
    Backend.record(vector == null ? "scalar" : "vector");
    return vector == null ? SCALAR : vector;
  }

  /** Says that more work is to come than the warm-up costs, however small each job is. */
  public static void expectLongRun() {
    PAIRS.addAndGet(WARM_UP_PAIRS);
  }

  /** Whether large jobs use the Vector API. */
  public static boolean hasVector() {
    return Backend.wantsTuned(true) && Holder.VECTOR != null;
  }

  private static final class Holder {
    static final @Nullable Loops VECTOR = load();

    private static @Nullable Loops load() {
      try {
        return VectorLoops.isAccelerated() ? new VectorLoops() : null;
      } catch (LinkageError withoutTheModule) {
        return null;
      }
    }
  }
}
