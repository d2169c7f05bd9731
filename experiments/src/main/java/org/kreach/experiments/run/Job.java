package org.kreach.experiments.run;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.kreach.control.Reachability;
import org.kreach.control.Starts;
import org.kreach.control.internal.Checks;
import org.kreach.control.internal.Windows;
import org.kreach.core.Policies;
import org.kreach.core.Policy;
import org.kreach.core.ReachProblem;
import org.kreach.core.StochasticSystem;
import org.kreach.core.internal.parallel.Lazy;
import org.kreach.core.internal.text.Require;
import org.kreach.embedding.DirectEstimator;
import org.kreach.embedding.Estimator;
import org.kreach.embedding.ResidualEstimator;
import org.kreach.experiments.Spec;
import org.kreach.experiments.data.Dataset;
import org.kreach.experiments.simulators.ProcessSystem;
import org.kreach.experiments.types.Evaluation;
import org.kreach.experiments.types.PolicyTypes;
import org.kreach.experiments.types.Reference;
import org.kreach.experiments.types.Setting;

/**
 * A checked experiment, ready to solve. Closing it stops an outside simulator.
 *
 * @param resolved the experiment with its defaults filled in
 * @param driver the policy that drove the sampling, if the samples name one
 * @param count the number of transitions
 */
public record Job(
    Source source,
    Experiment experiment,
    Object resolved,
    @Nullable StochasticSystem system,
    Supplier<Dataset> samples,
    int count,
    List<String> stateNames,
    List<String> inputNames,
    ReachProblem problem,
    Policy policy,
    @Nullable Policy driver,
    Estimator estimator,
    Evaluation evaluation,
    @Nullable Reference reference)
    implements AutoCloseable {

  private static final double MOST_VALIDATION_STEPS = 1e11;

  /** Throws {@link BadInput} with every problem that can be found without solving. */
  public static Job of(Source source) {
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
    Policy policy =
        experiment.policy() == null
            ? Policies.none()
            : sections.create("policy", experiment.policy(), sampling.forInputs());
    int fitted = policy instanceof PolicyTypes.Recorded ? 0 : inputs;
    Estimator estimator =
        sections.create(
            "estimator",
            experiment.estimator(),
            setting.withDimension(setting.stateDimension() + fitted));
    Evaluation evaluation = sections.create("evaluate", experiment.evaluate(), setting);
    Reference reference =
        sections.create("reference", experiment.reference(), sampling.forInputs());
    Samples samples = experiment.samples();
    Policy driver =
        samples == null ? null : sections.create("samples", samples.policy(), sampling.forInputs());
    Policy sampled = samples != null && samples.policy() != null ? driver : policy;
    Supplier<Dataset> data =
        samples == null || (sampled == null && samples.inputs() == null && samples.file() == null)
            ? null
            : sections.attempt(
                "samples",
                () -> sampling.plan(samples, sampled, problem == null ? 1 : problem.horizon()));
    if (problem == null
        || policy == null
        || estimator == null
        || evaluation == null
        || samples == null
        || data == null
        || (inputs > 0 && experiment.policy() == null)) {
      sections.finish();
      throw new IllegalStateException("a section is missing, but no problem was noted");
    }
    int count =
        sampling.recorded() != null
            ? sampling.recorded().transitions().count()
            : Objects.requireNonNull(samples.count());
    Job job =
        new Job(
            source,
            experiment,
            sections.resolved(),
            sampling.system(),
            new Lazy<>(() -> sections.place("samples").blame(data)),
            count,
            setting.stateNames(),
            sampling.inputNames(),
            problem,
            policy,
            driver,
            estimator,
            evaluation,
            reference);
    job.checkTogether(sections, fitted, sampling.recorded());
    sections.finish();
    return job;
  }

  /** The transitions alone, which need only {@code system} and {@code samples}. */
  public static Dataset samplesOf(Source source) {
    Sections sections = new Sections(source);
    Experiment experiment = sections.experiment();
    Optional<Sampling> known = Sampling.of(sections, source);
    sections.finish();
    Sampling sampling = known.orElseThrow();
    Samples samples = Objects.requireNonNull(experiment.samples());
    Spec<Policy> spec = samples.policy() != null ? samples.policy() : experiment.policy();
    Policy driver =
        spec == null || samples.inputs() != null || samples.file() != null
            ? null
            : spec.create(sampling.forInputs());
    int horizon =
        experiment.problem() == null
            ? 1
            : experiment.problem().create(sampling.setting()).horizon();
    try {
      return sections.place("samples").blame(() -> sampling.plan(samples, driver, horizon).get());
    } finally {
      stop(sampling.system());
    }
  }

  private void checkTogether(Sections sections, int fittedInputs, @Nullable Dataset recorded) {
    int states = stateNames.size();
    Starts starts = evaluation.starts();
    sections.check("problem", () -> Checks.problem(problem, states));
    sections.check(
        "policy",
        () -> {
          Require.that(
              !isMaximal() || problem.horizon() > 0,
              "a maximal policy needs a horizon of at least 1");
          if (!(policy instanceof PolicyTypes.Instruction)) {
            Checks.policy(policy, problem, starts, states, fittedInputs);
          }
        });
    sections.check(
        sections.has("estimator") ? "estimator" : "samples",
        () -> {
          if (estimator instanceof DirectEstimator direct) {
            direct.requireFits(count, states, fittedInputs);
          } else if (estimator instanceof ResidualEstimator residual) {
            residual.requireFits(count, states, fittedInputs);
            Checks.plannerFits(isMaximal() ? states : 1);
          }
        });
    sections.check(
        "method",
        () -> {
          Require.that(
              experiment.method() != Reachability.Method.ROLLOUTS
                  || !(estimator instanceof DirectEstimator),
              "the direct estimator cannot be sampled, so it allows no rollouts");
          Checks.latticeFits(
              experiment.method() == Reachability.Method.RECURSION
                      && estimator instanceof ResidualEstimator
                  ? states
                  : 1);
        });
    sections.check(
        "output",
        () ->
            Require.memory(
                "the output",
                16.0 * starts.count() * (states + 8 + (output().steps() ? problem.horizon() : 0)),
                "use fewer starts, or leave out steps"));
    Experiment.Validate validate = experiment.validate();
    if (validate != null) {
      sections.check(
          "validate",
          () -> {
            requireSimulation(sections);
            double steps = (double) validate.runs() * starts.count() * problem.horizon();
            Require.that(
                steps <= MOST_VALIDATION_STEPS,
                "it would simulate %.2g steps, and the limit is %.0g; use fewer runs or starts",
                steps,
                MOST_VALIDATION_STEPS);
          });
    }
    if (reference != null) {
      sections.check(
          "reference",
          () -> {
            requireSimulation(sections);
            if (system != null) {
              reference.require(system, problem, starts, isMaximal());
            }
          });
    }
    Experiment.Holdout backtest = experiment.backtest();
    if (backtest != null && recorded != null) {
      sections.check(
          "backtest", () -> Windows.of(recorded.transitions(), problem, backtest.folds()));
    }
  }

  private void requireSimulation(Sections sections) {
    Require.that(
        sections.has("system"), "needs a system to simulate; with logs alone, ask for a backtest");
    Require.that(
        !(policy instanceof PolicyTypes.Recorded) || driver != null || inputNames.isEmpty(),
        "a recorded policy cannot be simulated");
  }

  public boolean isMaximal() {
    return policy instanceof PolicyTypes.Maximize;
  }

  public long seed() {
    return Objects.requireNonNull(experiment.seed());
  }

  public Experiment.Output output() {
    return Objects.requireNonNullElse(experiment.output(), new Experiment.Output(false, false));
  }

  public String title() {
    return Objects.requireNonNullElse(experiment.title(), source.name());
  }

  @Override
  public void close() {
    stop(system);
  }

  private static void stop(@Nullable StochasticSystem system) {
    if (system instanceof ProcessSystem process) {
      process.close();
    }
  }
}
