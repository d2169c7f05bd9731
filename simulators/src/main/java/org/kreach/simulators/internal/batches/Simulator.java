package org.kreach.simulators.internal.batches;

import java.util.List;
import org.kreach.core.Diagnostic;
import org.kreach.core.Transitions;

/** A simulator outside Java, of which copies can be started. */
public interface Simulator extends AutoCloseable {
  /** The number of copies in a local run. */
  int workers();

  /** Whether one process may hold several copies. */
  default boolean allowsSeveral() {
    return true;
  }

  /** Its settings, as far as they decide a reply. */
  String settings();

  Worker start();

  /**
   * Faults of the simulator that its samples alone would not show. It may simulate a little more to
   * find out.
   */
  default List<Diagnostic> diagnose(Transitions samples, int horizon) {
    return List.of();
  }

  /** Throws if one of these warnings means that its runs cannot support a guarantee. */
  default void requireFitForBounds(List<Diagnostic> found) {}

  /** Called once all copies are closed. */
  @Override
  default void close() {}
}
