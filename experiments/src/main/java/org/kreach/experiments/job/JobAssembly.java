package org.kreach.experiments.job;

import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.kreach.control.Clock;
import org.kreach.control.Starts;
import org.kreach.core.Distribution;
import org.kreach.core.Policies;
import org.kreach.core.Policy;
import org.kreach.core.ReachProblem;
import org.kreach.core.internal.logs.Episodes;
import org.kreach.core.internal.text.Require;
import org.kreach.data.internal.logs.Dataset;
import org.kreach.data.internal.rows.FileSet;
import org.kreach.embedding.Estimator;
import org.kreach.experiments.Spec;
import org.kreach.experiments.types.Evaluation;
import org.kreach.experiments.types.PolicyTypes;
import org.kreach.experiments.types.Reference;
import org.kreach.experiments.types.Setting;
import org.kreach.simulators.internal.batches.Dispatcher;

/** Creates an experiment's sections in the order in which they need one another. */
final class JobAssembly {
  private JobAssembly() {}

  static Job job(Source source) {
    Sections sections = new Sections(source);
    Experiment experiment = sections.experiment();
    Optional<Sampling> known = Sampling.of(sections, source);
    sections.require("problem", "say what should happen");
    sections.require("evaluate", "say which starts to answer for");
    if (known.isEmpty()) {
      sections.finish();
    }
    Sampling sampling = known.orElseThrow();
    Setting setting = sampling.setting();
    int inputs = sampling.inputNames().size();
    if (inputs > 0) {
      sections.require(
          "policy", "there are inputs, so say how they are chosen, for instance {type: recorded}");
    }
    ReachProblem problem = problem(sections, sampling);
    Evaluation asked = sections.create("evaluate", experiment.evaluate(), setting);
    Evaluation evaluation =
        asked == null || !sampling.hasClock()
            ? asked
            : sections.attempt("evaluate", asked::clocked);
    Policy policy =
        experiment.policy() == null
            ? Policies.none()
            : policy(sections, "policy", experiment.policy(), sampling, problem, evaluation);
    int fitted = policy instanceof PolicyTypes.Recorded ? 0 : inputs;
    Estimator estimator =
        sections.create(
            "estimator",
            experiment.estimator(),
            setting.withDimension(sampling.stateNames().size() + fitted));
    Reference reference =
        sections.create("reference", experiment.reference(), sampling.forInputs());
    Samples samples = experiment.samples();
    Policy driver =
        samples == null
            ? null
            : policy(sections, "samples", samples.policy(), sampling, problem, evaluation);
    Policy sampled = samples != null && samples.policy() != null ? driver : policy;
    SamplePlan plan =
        samples == null || (sampled == null && samples.needsPolicy())
            ? null
            : sections.attempt(
                "samples",
                () -> samples.plan(sampling, sampled, problem == null ? 1 : problem.horizon()));
    if (problem == null
        || policy == null
        || estimator == null
        || evaluation == null
        || plan == null
        || (inputs > 0 && experiment.policy() == null)) {
      sections.finish();
      throw new IllegalStateException("a section is missing, but no problem was noted");
    }

    Job job =
        new Job(
            source,
            experiment,
            sections.resolved(),
            sampling,
            plan.at(sections.place("samples")),
            sampling.recorded() == null
                ? problem
                : Episodes.periods(sampling.recorded().transitions()).wrap(problem),
            policy,
            estimator,
            evaluation,
            new Job.Evidence(
                reference, secondRecord(sections, setting), certifiedStarts(sections, sampling)));
    JobChecks.all(job, sections);
    sections.finish();
    return job;
  }

  /**
   * Null if it cannot be had, which is then noted; one that is planned needs the sections before
   * it.
   */
  private static @Nullable Policy policy(
      Sections sections,
      String key,
      @Nullable Spec<Policy> spec,
      Sampling sampling,
      @Nullable ReachProblem problem,
      @Nullable Evaluation evaluation) {
    Policy policy = sections.create(key, spec, sampling.forInputs());
    if (policy instanceof PolicyTypes.ChanceAffine asked) {
      sections.require("problem", "say what should happen");
      sections.require("evaluate", "say which starts to answer for");
      return problem == null || evaluation == null
          ? null
          : sections.attempt(
              key,
              () -> {
                Require.that(
                    evaluation.worstIn() == null,
                    "chance-affine plans for given starts, and not for the worst of a set");
                return asked.plan(sampling.system(), problem, evaluation.starts());
              });
    }
    return policy == null || policy instanceof PolicyTypes.Instruction || !sampling.hasClock()
        ? policy
        : Clock.policy(policy);
  }

  private static @Nullable Distribution certifiedStarts(Sections sections, Sampling sampling) {
    Certify certify = sections.experiment().certify();
    Distribution starts =
        certify == null ? null : sections.create("certify", certify.starts(), sampling.setting());
    return starts == null || !sampling.hasClock()
        ? starts
        : sections.attempt(
            "certify", () -> Clock.starts(Starts.drawnFrom(starts)).distribution().orElseThrow());
  }

  private static @Nullable ReachProblem problem(Sections sections, Sampling sampling) {
    ReachProblem problem =
        sections.create("problem", sections.experiment().problem(), sampling.setting());
    return problem == null || !sampling.hasClock()
        ? problem
        : sections.attempt(
            "problem", () -> Clock.problem(problem, sampling.setting().stateDimension()));
  }

  private static @Nullable Dataset secondRecord(Sections sections, Setting setting) {
    List<FileSet> files =
        Optional.ofNullable(sections.experiment().backtest())
            .map(Experiment.Holdout::file)
            .map(paths -> paths.stream().map(FileSet::of).toList())
            .orElse(null);
    return files == null
        ? null
        : sections.attempt(
            "backtest",
            () ->
                sections.experiment().samples() instanceof LoggedSamples logs
                    ? logs.read(files)
                    : Objects.requireNonNull(setting.log()).read(files));
  }

  static Dataset samples(Source source, @Nullable Path journal, Consumer<Dataset> save) {
    Sections sections = new Sections(source);
    Experiment experiment = sections.experiment();
    Optional<Sampling> known = Sampling.of(sections, source);
    sections.finish();
    Sampling sampling = known.orElseThrow();
    Samples samples = Objects.requireNonNull(experiment.samples());
    Spec<Policy> spec = samples.policy() != null ? samples.policy() : experiment.policy();
    ReachProblem problem = problem(sections, sampling);
    Policy driver =
        spec == null || !samples.needsPolicy()
            ? null
            : policy(
                sections,
                samples.policy() != null ? "samples" : "policy",
                spec,
                sampling,
                problem,
                sections.create("evaluate", experiment.evaluate(), sampling.setting()));
    sections.finish();
    int horizon = problem == null ? 1 : problem.horizon();
    Dispatcher dispatcher = sampling.setting().dispatcher();
    Dataset data;
    try (dispatcher) {
      if (journal != null) {
        dispatcher.keepJournal(journal, NamedFiles.inSystem(sections.resolved()).program());
      }
      data = sections.place("samples").blame(() -> samples.plan(sampling, driver, horizon).get());
    }
    save.accept(data);
    dispatcher.discardJournal();
    return data;
  }
}
