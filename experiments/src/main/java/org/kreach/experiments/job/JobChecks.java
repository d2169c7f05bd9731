package org.kreach.experiments.job;

import java.util.Optional;
import org.kreach.control.Reachability;
import org.kreach.control.internal.question.Checks;
import org.kreach.control.internal.question.Tolerance;
import org.kreach.control.internal.spi.Preflight;
import org.kreach.core.internal.text.Require;
import org.kreach.embedding.DirectEstimator;
import org.kreach.embedding.ResidualEstimator;
import org.kreach.experiments.types.Reference;

/** Holds each section of a job against the others. A section with keys of its own checks itself. */
final class JobChecks {
  private JobChecks() {}

  static void all(Job job, Sections sections) {
    Experiment experiment = job.experiment();
    sections.check("problem", () -> job.sampling().frame().problem(job.problem()));
    sections.check(
        "policy",
        () ->
            Preflight.goal(
                job.goal(),
                job.problem(),
                job.evaluation().starts(),
                job.stateNames().size(),
                job.fittedInputs()));
    sections.check(sections.has("estimator") ? "estimator" : "samples", () -> estimator(job));
    sections.check("method", () -> method(job));
    Optional.ofNullable(experiment.tolerance())
        .ifPresent(error -> sections.check("tolerance", () -> Tolerance.demanded(error)));
    sections.check("output", () -> job.output().check(job));
    // A system that could not be created has been reported already.
    boolean systemFailed =
        sections.has("system") && job.system() == null && job.sampling().episodes() == null;
    sections.check(
        "evaluate",
        () ->
            Require.that(
                !job.isFromResets() || systemFailed || job.sampling().episodes() != null,
                "resets needs a system with protocol: episodes; for any other, give a distribution"
                    + " of starts"));
    if (job.samples().learner() != null) {
      sections.check("samples", () -> exploration(job));
    }
    Experiment.Validate validate = experiment.validate();
    if (validate != null && !systemFailed) {
      sections.check("validate", () -> validate.check(job));
    }
    Reference reference = job.evidence().reference();
    if (reference != null && !systemFailed) {
      sections.check(
          "reference",
          () ->
              reference.require(
                  job.requireSettable(),
                  job.problem(),
                  job.evaluation().starts(),
                  job.isPlanned()));
    }
    Certify certify = experiment.certify();
    if (certify != null && !systemFailed) {
      sections.check("certify", () -> certify.check(job));
    }
    Experiment.Holdout backtest = experiment.backtest();
    if (backtest != null) {
      sections.check("backtest", () -> backtest.check(job));
    }
  }

  private static void estimator(Job job) {
    int states = job.sampling().stateNames().size();
    if (!job.problem().hasDeadline()) {
      job.requireSampling("a problem with no deadline");
    }
    job.cost().ifPresent(cost -> job.requireSampling("a cheapest policy"));
    if (job.estimator() instanceof DirectEstimator direct) {
      direct.requireFits(job.samples().count(), states, job.fittedInputs());
      RefitMemory.check(job);

    } else if (job.estimator() instanceof ResidualEstimator residual) {
      residual.requireFits(job.samples().count(), states, job.fittedInputs());
      Checks.plannerFits(job.isPlanned() ? states : 1);
    }
  }

  private static void exploration(Job job) {
    job.requireSampling("explore: task");
    Require.that(
        !job.isRecorded() || job.inputNames().isEmpty(),
        "explore: task needs a policy to follow or to find, and a recorded one is neither");
    Require.that(
        job.evaluation().worstIn() == null,
        "explore: task needs its starts before there is a model to find the worst on; give a grid"
            + " or a distribution");
  }

  private static void method(Job job) {
    Reachability.Method method = job.experiment().method();
    Require.that(
        method != Reachability.Method.ROLLOUTS || !(job.estimator() instanceof DirectEstimator),
        "the direct estimator cannot be sampled, so it allows no rollouts");
    if (method == Reachability.Method.RECURSION && job.estimator() instanceof ResidualEstimator) {
      Checks.latticeFits(job.stateNames().size());
    }
  }
}
