package org.kreach.experiments.job;

import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.kreach.control.Cost;
import org.kreach.control.Goal;
import org.kreach.control.Starts;
import org.kreach.control.internal.question.StartSet;
import org.kreach.core.Distribution;
import org.kreach.core.EpisodicSystem;
import org.kreach.core.ReachProblem;
import org.kreach.core.StochasticSystem;
import org.kreach.core.internal.text.Require;
import org.kreach.data.internal.logs.Dataset;
import org.kreach.embedding.DirectEstimator;
import org.kreach.embedding.Estimator;
import org.kreach.embedding.internal.spi.TransitionKernel;
import org.kreach.experiments.types.Evaluation;
import org.kreach.experiments.types.PolicyTypes;
import org.kreach.experiments.types.Reference;
import org.kreach.simulators.internal.batches.Dispatcher;

/**
 * A checked experiment, ready to solve. Closing it stops an outside simulator.
 *
 * @param resolved the experiment with its defaults filled in
 */
public record Job(
    Source source,
    Experiment experiment,
    Object resolved,
    Sampling sampling,
    SamplePlan samples,
    ReachProblem problem,
    Goal goal,
    Estimator estimator,
    Evaluation evaluation,
    Evidence evidence)
    implements AutoCloseable {
  /**
   * What the answer is compared with. Each is null unless it was asked for.
   *
   * @param secondRecord what the backtest forecasts, if it names a file
   * @param certifiedStarts what a certificate on the system draws its starts from
   */
  public record Evidence(
      @Nullable Reference reference,
      @Nullable Dataset secondRecord,
      @Nullable Distribution certifiedStarts) {}

  /** Throws {@link BadInput} with every problem that can be found without solving. */
  public static Job of(Source source) {
    return JobAssembly.job(source);
  }

  /** The transitions alone, which need only {@code system} and {@code samples}. */
  public static Dataset samplesOf(Source source) {
    return JobAssembly.samples(source, null, data -> {});
  }

  /** As {@link #samplesOf(Source)}, with a journal that is kept until they have been saved. */
  public static Dataset samplesOf(Source source, Path journal, Consumer<Dataset> save) {
    return JobAssembly.samples(source, journal, save);
  }

  public @Nullable StochasticSystem system() {
    StochasticSystem own = sampling.system();
    return own == null ? null : sampling.onReadings(own);
  }

  /** Those of the readings, and so without a clock. */
  public List<String> stateNames() {
    return sampling.setting().stateNames();
  }

  public List<String> inputNames() {
    return sampling.inputNames();
  }

  /** Whether a policy that depends on the time has one time for all the starts. */
  public boolean hasOneTime() {
    return sampling
        .frame()
        .timekeeper(
            new StartSet(evaluation.rows(), Optional.empty(), evaluation.starts().histories()))
        .map(time -> !time.carry().remembers())
        .orElse(true);
  }

  /** The name of the clock, if there is one. */
  public Optional<String> clock() {
    return sampling.stateNames().stream()
        .skip(stateNames().size())
        .filter(name -> sampling.hasClock())
        .findAny();
  }

  public Dispatcher dispatcher() {
    return sampling.setting().dispatcher();
  }

  public NamedFiles files() {
    return NamedFiles.in(resolved);
  }

  /** Keeps an outside simulator's replies in this file, and reuses those that are there. */
  public void keepJournal(Path file) {
    dispatcher().keepJournal(file, NamedFiles.inSystem(resolved).program());
  }

  /** Refuses, before the fit, an outside simulator that cannot give the evidence asked of it. */
  public void requireSoundSimulator(Dataset data) {
    if (experiment.validate() != null
        || evidence.certifiedStarts() != null
        || evidence.reference() != null) {
      dispatcher()
          .simulator()
          .ifPresent(
              outside ->
                  outside.requireFitForBounds(
                      // Drawn samples have been diagnosed already.
                      sampling.recorded() == null
                          ? data.diagnostics()
                          : outside.diagnose(data.transitions(), problem.horizon())));
    }
  }

  /** Simulates at most so many runs to the horizon, side by side and with their progress shown. */
  public <T> T simulate(String stage, double runs, Function<StochasticSystem, T> work) {
    StochasticSystem shared =
        sampling.onReadings(dispatcher().share(Objects.requireNonNull(sampling.system())));
    return dispatcher().stage(stage, runs * problem.horizon(), () -> work.apply(shared));
  }

  /** The same for a system that is only reset and stepped. */
  public <T> T play(String stage, double runs, Function<EpisodicSystem, T> work) {
    DispatchedEpisodes own = Objects.requireNonNull(sampling.episodes());
    return dispatcher()
        .stage(
            stage,
            runs * problem.horizon(),
            () ->
                work.apply(
                    isRecorded() && samples.driver() != null ? own.underTheSamplesPolicy() : own));
  }

  /** Whether the answer is for the starts that the system is reset to. */
  public boolean isFromResets() {
    return evaluation.resets() > 0;
  }

  /** Whether the question is about whatever drove the samples. */
  public boolean isRecorded() {
    return goal.equals(PolicyTypes.RECORDED);
  }

  /** The inputs that the estimator sees: none under a recorded policy. */
  public int fittedInputs() {
    return isRecorded() ? 0 : inputNames().size();
  }

  /** For a section that runs the policy on the system. */
  void requireSimulator() {
    Require.that(
        system() != null || sampling.episodes() != null,
        "needs a system to simulate; with logs alone, ask for a backtest");
    Require.that(
        sampling.episodes() == null || isFromResets(),
        "a system with protocol: episodes cannot be put at a start, so set evaluate: resets; or use"
            + " protocol: transitions");
    Require.that(
        !isRecorded() || samples.driver() != null || inputNames().isEmpty(),
        "a recorded policy cannot be simulated");
  }

  /** The system, for a section that sets its state. */
  StochasticSystem requireSettable() {
    Require.that(
        sampling.episodes() == null,
        "this needs a system whose state can be set, so not protocol: episodes");
    requireSimulator();
    return Objects.requireNonNull(system());
  }

  public boolean isPlanned() {
    return goal instanceof Goal.Planned;
  }

  /** The cost of a cheapest policy. */
  public Optional<Cost> cost() {
    return goal instanceof Goal.Cheapest cheapest ? Optional.of(cheapest.cost()) : Optional.empty();
  }

  /** Refuses what needs rollouts, if the estimator is known to allow none. */
  void requireSampling(String what) {
    if (estimator instanceof DirectEstimator) {
      throw TransitionKernel.cannotBeSampled(what);
    }
  }

  /** The same job, once the worst start or the system's own have been found. */
  public Job from(Starts found) {
    return new Job(
        source,
        experiment,
        resolved,
        sampling,
        samples,
        problem,
        goal,
        estimator,
        new Evaluation(found, new int[0], List.of(), evaluation.worstIn(), evaluation.resets()),
        evidence);
  }

  public long seed() {
    return Objects.requireNonNull(experiment.seed());
  }

  public Experiment.Output output() {
    return Objects.requireNonNullElse(
        experiment.output(), new Experiment.Output(false, false, null, null));
  }

  public String title() {
    return Objects.requireNonNullElse(experiment.title(), source.name());
  }

  @Override
  public void close() {
    dispatcher().close();
  }
}
