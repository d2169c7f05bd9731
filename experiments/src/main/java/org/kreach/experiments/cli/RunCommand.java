package org.kreach.experiments.cli;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.kreach.control.Validation;
import org.kreach.core.internal.text.Require;
import org.kreach.embedding.internal.services.VectorSupport;
import org.kreach.experiments.job.Experiment;
import org.kreach.experiments.job.Job;
import org.kreach.experiments.job.Source;
import org.kreach.experiments.results.SavedRun;
import org.kreach.io.internal.files.OutputFiles;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(name = "run", description = "Solves an experiment, and prints a short summary.")
final class RunCommand extends ExperimentCommand {

  @Option(
      names = "--out",
      paramLabel = "DIR",
      description = "Where results go; by default NAME-results.")
  private @Nullable Path out;

  @Option(names = "--repeat", paramLabel = "N", description = "Solves N times over, for timing.")
  private int repeat = 1;

  @Option(
      names = "--verdict-status",
      description =
          "Exits with 3 if the verdict is fails, and 4 if it is undecided or no set is certified.")
  private boolean verdictStatus;

  @Override
  int run(Session session, Source source) {
    Require.atLeast("--repeat", repeat, 1);
    Path folder = out != null ? out : Path.of(source.name() + "-results");
    OutputFiles.requireWritable(folder);
    try (Job job = Job.of(source)) {
      job.files().requireApart(folder);
      Experiment.Validate validate = job.experiment().validate();
      Require.that(
          !verdictStatus
              || job.experiment().certify() != null
              || (validate != null && validate.threshold() != null),
          "--verdict-status needs a validate section with a threshold, or a certify section");
      if (repeat > 1) {
        VectorSupport.expectLongRun();
      }
      SavedRun saved = SavedRun.of(job, repeat, file(), folder);
      saved.lines().forEach(line -> session.say(line.label(), line.text()));
      saved.warnings().forEach(session::warn);
      session.say("Wrote", String.join(", ", saved.written()) + " in " + folder);
      return switch (verdictStatus ? saved.run().verdict() : Validation.Verdict.HOLDS) {
        case HOLDS -> 0;
        case FAILS -> 3;
        case UNDECIDED -> 4;
      };
    }
  }
}
