package org.kreach.simulators.internal.process;

import java.nio.file.Path;
import java.util.List;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;
import org.kreach.core.Points;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.io.internal.formats.Json;
import org.kreach.simulators.internal.batches.Dispatcher;
import org.kreach.simulators.internal.batches.Simulator;
import org.kreach.simulators.internal.batches.Worker;
import org.kreach.simulators.internal.systems.BatchSystem;

/**
 * An outside program as a system.
 *
 * @param batch the most rows in one request
 */
public record ProcessSystem(
    List<String> command,
    Path folder,
    List<String> stateNames,
    List<String> inputNames,
    double timeout,
    int workers,
    @Nullable Integer batch,
    Dispatcher dispatcher)
    implements BatchSystem, Simulator {
  @Override
  public Points step(Points states, Points inputs, RandomGenerator random) {
    return dispatcher.advance(Matrix.of(states).beside(Matrix.of(inputs)), batch, random);
  }

  @Override
  public String settings() {
    return Json.compact(
        List.of(command, folder.toAbsolutePath().normalize(), stateNames, inputNames));
  }

  @Override
  public Worker start() {
    return new ProcessWorker(command, folder, stateNames.size(), timeout);
  }
}
