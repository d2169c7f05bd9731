package org.kreach.simulators.internal.batches;

import java.util.List;
import org.kreach.core.EpisodicSystem;

/** A simulator whose copies are reset and stepped. */
public interface EpisodicSimulator extends Simulator {
  List<String> stateNames();

  List<String> inputNames();

  @Override
  EpisodeWorker start();

  /** A system in Java, which is its own copies. The settings say which it is. */
  static EpisodicSimulator of(
      EpisodicSystem system, String settings, List<String> stateNames, List<String> inputNames) {
    return new InJava(system, settings, stateNames, inputNames);
  }

  /** See {@link #of}. */
  record InJava(
      EpisodicSystem system, String settings, List<String> stateNames, List<String> inputNames)
      implements EpisodicSimulator, EpisodeWorker {
    @Override
    public int workers() {
      return system.workers();
    }

    @Override
    public boolean allowsSeveral() {
      return workers() > 1;
    }

    @Override
    public EpisodeWorker start() {
      return this;
    }

    @Override
    public int stateDimension() {
      return stateNames.size();
    }

    @Override
    public int inputDimension() {
      return inputNames.size();
    }

    @Override
    public Episode reset(long seed) {
      return system.reset(seed);
    }

    @Override
    public void close() {}
  }
}
