package org.kreach.simulators.internal.systems;

import java.util.List;
import org.kreach.core.StochasticSystem;

/** A system whose coordinates the user has named. */
public interface NamedSystem extends StochasticSystem {
  List<String> stateNames();

  List<String> inputNames();

  @Override
  default int stateDimension() {
    return stateNames().size();
  }

  @Override
  default int inputDimension() {
    return inputNames().size();
  }
}
