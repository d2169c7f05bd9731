package org.kreach.control.internal.episodes;

import java.util.List;
import org.kreach.core.EpisodicSystem;
import org.kreach.core.internal.parallel.Parallel;
import org.kreach.core.internal.text.Require;

/** Runs many episodes. A system that implements this shares them out in its own way. */
public interface EpisodeRunner {
  /** A recording for each order. */
  List<Recording> run(Pilot pilot, List<Order> orders);

  static EpisodeRunner of(EpisodicSystem system) {
    if (system instanceof EpisodeRunner own) {
      return own;
    }
    int workers = Require.atLeast("workers", system.workers(), 1);
    return (pilot, orders) -> {
      Recording[] recordings = new Recording[orders.size()];
      Parallel.forEach(
          Math.min(workers, orders.size()),
          worker -> {
            for (int i = worker; i < recordings.length; i += workers) {
              recordings[i] = pilot.play(system, orders.get(i));
            }
          });
      return List.of(recordings);
    };
  }
}
