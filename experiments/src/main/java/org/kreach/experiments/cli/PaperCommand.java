package org.kreach.experiments.cli;

import java.nio.file.Path;
import org.kreach.experiments.paper.Paper;
import org.kreach.io.internal.files.OutputFiles;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "paper",
    description = "Reproduces the figures and the table of Thorpe and Oishi's paper.")
final class PaperCommand extends Subcommand {
  @Option(
      names = "--out",
      paramLabel = "DIR",
      description = "Where results go; by default paper-results.")
  private Path out = Path.of("paper-results");

  @Option(
      names = "--quick",
      description = "Uses coarse grids, one seed and at most 100 dimensions.")
  private boolean quick;

  @Override
  int run(Session session) {
    Accelerators.prepare();
    OutputFiles.requireWritable(out);
    new Paper(session.registry(), out, quick, session::say).reproduce();
    session.say("Wrote", "report.html, figures.csv, policy.kreach in " + out);
    return 0;
  }
}
