package org.kreach.experiments.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.kreach.experiments.cluster.Cluster;
import org.kreach.experiments.cluster.Invocation;
import org.kreach.experiments.job.Source;
import org.kreach.io.internal.formats.Place;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** A command that takes an experiment file. */
abstract class ExperimentCommand extends Subcommand {
  @Parameters(paramLabel = "FILE", description = "The experiment, in YAML or JSON.")
  private Path file = Path.of("");

  @Option(
      names = "--set",
      paramLabel = "KEY.PATH=VALUE",
      description = "Overrides a key; may be repeated.")
  private List<String> overrides = new ArrayList<>();

  @Option(
      names = "--allow-commands",
      description = "Lets the experiment start an outside program or an FMU.")
  private boolean commandsAllowed;

  abstract int run(Session session, Source source);

  /** Whether the command may start a simulator. */
  boolean simulates() {
    return true;
  }

  Path file() {
    return file;
  }

  @Override
  final int run(Session session) {
    if (simulates()) {
      Accelerators.prepare();
    }
    Invocation invocation =
        new Invocation(file, overrides, session.plugins(), commandsAllowed || !simulates());
    Source source = invocation.read(session.registry());
    try (Cluster cluster =
        session
            .scheduler()
            .map(scheduler -> new Cluster(scheduler, invocation, source))
            .orElse(null)) {
      return new Place(file.toString(), 0, "")
          .blame(() -> run(session, cluster == null ? source : source.on(cluster)));
    }
  }
}
