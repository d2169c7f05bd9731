package org.kreach.experiments.cli;

import org.kreach.experiments.config.Schema;
import org.kreach.experiments.job.Experiment;
import org.kreach.io.internal.formats.Json;
import picocli.CommandLine.Command;

@Command(
    name = "schema",
    description = "Prints the JSON Schema of experiment files, plug-ins included.")
final class SchemaCommand extends Subcommand {
  @Override
  int run(Session session) {
    session.out().print(Json.pretty(new Schema(session.registry()).of(Experiment.class)));
    return 0;
  }
}
