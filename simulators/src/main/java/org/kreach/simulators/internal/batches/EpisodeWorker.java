package org.kreach.simulators.internal.batches;

import java.util.Objects;
import org.kreach.core.EpisodicSystem;

/** One running copy of a simulator that is reset and stepped. It is given one episode at a time. */
public interface EpisodeWorker extends Worker, EpisodicSystem {
  @Override
  default Batch advance(Batch request) {
    return Objects.requireNonNull(request.script()).play(this, request);
  }
}
