package org.kreach.simulators.internal.process;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.kreach.core.Points;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.io.internal.files.Folders;
import org.kreach.io.internal.files.Log;
import org.kreach.io.internal.formats.Json;
import org.kreach.simulators.internal.batches.Dispatcher;
import org.kreach.simulators.internal.batches.Simulator;
import org.kreach.simulators.internal.batches.Worker;
import org.kreach.simulators.internal.systems.BatchSystem;

/**
 * An outside program as a system.
 *
 * @param needs further files that it reads
 * @param batch the most rows in one request
 */
public record ProcessSystem(
    List<String> command,
    Path folder,
    List<Path> needs,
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

  /**
   * The program or script, and the needs. A later word that is a file may be one that it writes.
   */
  @Override
  public List<Path> files() {
    return Stream.concat(named(command, folder).stream().limit(1), needs.stream())
        .flatMap(path -> Folders.files(path).stream())
        .toList();
  }

  /**
   * The words of a command that are files, such as a script. A program outside the folder is taken
   * to be installed, like an interpreter.
   */
  public static List<Path> named(List<String> command, Path folder) {
    List<Path> files = new ArrayList<>();
    for (int i = 0; i < command.size(); i++) {
      try {
        Path file = folder.resolve(command.get(i)).toAbsolutePath().normalize();
        if (Files.isRegularFile(file)
            && (i > 0 || file.toRealPath().startsWith(folder.toRealPath()))) {
          files.add(file);
        }
      } catch (IOException | java.nio.file.InvalidPathException noFile) {
        Log.debug("{} is no file: {}", command.get(i), noFile.toString());
      }
    }
    return files;
  }

  @Override
  public Worker start() {
    return new ProcessWorker(command, folder, stateNames.size(), timeout);
  }
}
