package org.kreach.experiments.cluster;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import org.kreach.experiments.config.RecordBinder;
import org.kreach.experiments.job.Experiment;
import org.kreach.experiments.job.Source;
import org.kreach.simulators.internal.process.ProcessSystem;

/** The files and folders that experiments name, whichever type's key names them. */
final class Needs {
  /** Shipped whole. */
  final Set<Path> paths = new TreeSet<>();

  /** Where programs run. These need only exist. */
  final Set<Path> places = new TreeSet<>();

  /** Adds what an experiment names, or only its system. */
  void add(Source source, boolean systemOnly) {
    Object resolved =
        new RecordBinder(source.registry(), source.folder(), new ArrayList<>())
            .bindLeniently(Experiment.class, source.root())
            .resolved();
    add(systemOnly ? ((Map<?, ?>) resolved).get("system") : resolved);
  }

  /** A file that is missing is left for the task to report. */
  void add(@Nullable Object value) {
    if (value instanceof Path path && Files.exists(path)) {
      paths.add(path.toAbsolutePath().normalize());
    } else if (value instanceof Collection<?> items) {
      items.forEach(this::add);
    } else if (value instanceof Map<?, ?> keys
        && "process".equals(keys.get("type"))
        && keys.get("folder") instanceof Path folder) {
      Collection<?> words =
          keys.get("command") instanceof Collection<?> list
              ? list
              : List.of(String.valueOf(keys.get("command")));
      places.add(folder);
      add(ProcessSystem.named(words.stream().map(String::valueOf).toList(), folder));
      add(keys.get("files"));
    } else if (value instanceof Map<?, ?> keys) {
      add(keys.values());
    }
  }
}
