package org.kreach.experiments.job;

import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.kreach.control.Goal;
import org.kreach.core.Policies;
import org.kreach.core.ReachProblem;
import org.kreach.core.StochasticSystem;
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
    ReachProblem problem = sections.create("problem", experiment.problem(), setting);
    Evaluation evaluation = sections.create("evaluate", experiment.evaluate(), setting);
    Setting forGoals = forGoals(sampling, problem, evaluation);
    Goal goal =
        experiment.policy() == null
            ? new Goal.Given(Policies.none())
            : sections.create("policy", experiment.policy(), forGoals);
    int fitted = PolicyTypes.RECORDED.equals(goal) ? 0 : inputs;
    Estimator estimator =
        sections.create(
            "estimator",
            experiment.estimator(),
            setting.withDimension(sampling.stateNames().size() + fitted));
    Reference reference =
        sections.create("reference", experiment.reference(), sampling.forInputs());
    Samples samples = experiment.samples();
    Goal sampled =
        samples != null && samples.policy() != null
            ? sections.create("samples", samples.policy(), forGoals)
            : goal;
    SamplePlan plan =
        samples == null || (sampled == null && samples.needsPolicy())
            ? null
            : sections.attempt(
                "samples",
                () -> samples.plan(sampling, sampled, problem == null ? 1 : problem.horizon()));
    if (problem == null
        || goal == null
        || estimator == null
        || evaluation == null
        || plan == null
        || (inputs > 0 && experiment.policy() == null)) {
      sections.finish();
      throw new IllegalStateException("a section is missing, but no problem was noted");
    }

    Certify certify = experiment.certify();
    Job job =
        new Job(
            source,
            experiment,
            sections.resolved(),
            sampling,
            plan.at(sections.place("samples")),
            sampling.frame().periods().wrap(problem),
            goal,
            estimator,
            evaluation,
            new Job.Evidence(
                reference,
                secondRecord(sections, setting),
                certify == null ? null : sections.create("certify", certify.starts(), setting)));
    JobChecks.all(job, sections);
    sections.finish();
    return job;
  }

  private static Setting forGoals(
      Sampling sampling, @Nullable ReachProblem problem, @Nullable Evaluation evaluation) {
    StochasticSystem system = sampling.system();
    return problem == null || evaluation == null
        ? sampling.forInputs()
        : sampling
            .forInputs()
            .withTask(
                new Setting.Task(
                    system == null ? null : sampling.onReadings(system), problem, evaluation));
  }

  private static @Nullable Dataset secondRecord(Sections sections, Setting setting) {
    List<FileSet> files =
        Optional.ofNullable(sections.experiment().backtest())
            .map(Experiment.Holdout::file)
            .map(paths -> paths.stream().map(FileSet::of).toList())
            .orElse(null);
    return files == null
        ? null
        : sections.attempt("backtest", () -> Objects.requireNonNull(setting.log()).read(files));
  }

  static Dataset samples(Source source, @Nullable Path journal, Consumer<Dataset> save) {
    Sections sections = new Sections(source);
    Experiment experiment = sections.experiment();
    Optional<Sampling> known = Sampling.of(sections, source);
    sections.finish();
    Sampling sampling = known.orElseThrow();
    Samples samples = Objects.requireNonNull(experiment.samples());
    Spec<Goal> spec = samples.policy() != null ? samples.policy() : experiment.policy();
    ReachProblem problem = sections.create("problem", experiment.problem(), sampling.setting());
    Goal driver =
        spec == null || !samples.needsPolicy()
            ? null
            : sections.create(
                samples.policy() != null ? "samples" : "policy",
                spec,
                forGoals(
                    sampling,
                    problem,
                    sections.create("evaluate", experiment.evaluate(), sampling.setting())));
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
