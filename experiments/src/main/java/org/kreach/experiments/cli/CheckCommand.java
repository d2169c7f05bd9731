package org.kreach.experiments.cli;

import org.kreach.experiments.job.Job;
import org.kreach.experiments.job.Source;
import org.kreach.experiments.job.UnusedKeys;
import org.kreach.experiments.run.Summary;
import org.kreach.experiments.sweep.Sweep;
import picocli.CommandLine.Command;

@Command(
    name = "check",
    description = "Validates an experiment and its data without solving. It starts no simulator.")
final class CheckCommand extends ExperimentCommand {
  @Override
  boolean simulates() {
    return false;
  }

  @Override
  int run(Session session, Source source) {
    try (Job job = Job.of(source)) {
      int points = job.experiment().sweep() == null ? 0 : Sweep.of(source).size();
      session.say(
          "Valid",
          Summary.count(job.samples().count(), "transition")
              + "; "
              + Summary.count(job.stateNames().size(), "state")
              + ", "
              + Summary.count(job.inputNames().size(), "input")
              + "; "
              + Summary.count(job.evaluation().starts().count(), "start")
              + (points == 0 ? "" : "; a sweep of " + Summary.count(points, "point")));
      if (job.sampling().recorded() != null) {
        job.samples().get().diagnostics().forEach(session::warn);
        source.change(job.samples().get()).ifPresent(session::warn);
      }
      UnusedKeys.of(job).forEach(session::warn);
      job.evaluation().diagnostics().forEach(session::warn);
      if (job.dispatcher().simulator().isPresent()) {
        session.warn("Running this starts an outside simulator, and needs --allow-commands.");
      }
      return 0;
    }
  }
}
