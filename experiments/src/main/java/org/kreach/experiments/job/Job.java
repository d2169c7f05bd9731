package org.kreach.experiments.job;

import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.ToDoubleBiFunction;
import org.jspecify.annotations.Nullable;
import org.kreach.control.Starts;
import org.kreach.core.Distribution;
import org.kreach.core.Points;
import org.kreach.core.Policy;
import org.kreach.core.ReachProblem;
import org.kreach.core.StochasticSystem;
import org.kreach.core.internal.text.Require;
import org.kreach.data.internal.logs.Dataset;
import org.kreach.embedding.Estimator;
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
    Policy policy,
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
    return sampling.system();
  }

  public List<String> stateNames() {
    return sampling.stateNames();
  }

  public List<String> inputNames() {
    return sampling.inputNames();
  }

  /** Whether the last state is the step. */
  public boolean clocked() {
    return sampling.hasClock();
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

  /** Simulates at most so many runs to the horizon, side by side and with their progress shown. */
  public <T> T simulate(String stage, double runs, Function<StochasticSystem, T> work) {
    StochasticSystem shared = dispatcher().share(Objects.requireNonNull(system()));
    return dispatcher().stage(stage, runs * problem.horizon(), () -> work.apply(shared));
  }

  /** The inputs that the estimator sees: none under a recorded policy. */
  public int fittedInputs() {
    return policy instanceof PolicyTypes.Recorded ? 0 : inputNames().size();
  }

  /** The system, for a section that runs the policy on it. */
  StochasticSystem requireSimulator() {
    Require.that(
        system() != null, "needs a system to simulate; with logs alone, ask for a backtest");
    Require.that(
        !(policy instanceof PolicyTypes.Recorded)
            || samples.driver() != null
            || inputNames().isEmpty(),
        "a recorded policy cannot be simulated");
    return Objects.requireNonNull(system());
  }

  public boolean isMaximal() {
    return policy instanceof PolicyTypes.Maximize;
  }

  /** The cost of a cheapest policy. */
  public Optional<ToDoubleBiFunction<double[], double[]>> cost() {
    return policy instanceof PolicyTypes.Maximize planned
        ? Optional.ofNullable(planned.cost())
        : Optional.empty();
  }

  /**
   * Whether a state and a later step pose the same question: not with a clock, a formula, or no
   * deadline.
   */
  public boolean hasLaterSteps() {
    return !clocked() && problem.hasDeadline() && problem.kind() != ReachProblem.Kind.TEMPORAL;
  }

  /** The same job, once the worst start has been found. */
  public Job from(Points start) {
    return new Job(
        source,
        experiment,
        resolved,
        sampling,
        samples,
        problem,
        policy,
        estimator,
        new Evaluation(Starts.at(start), new int[0], List.of(), evaluation.worstIn()),
        evidence);
  }

  public long seed() {
    return Objects.requireNonNull(experiment.seed());
  }

  public Experiment.Output output() {
    return Objects.requireNonNullElse(
        experiment.output(), new Experiment.Output(false, false, null));
  }

  public String title() {
    return Objects.requireNonNullElse(experiment.title(), source.name());
  }

  @Override
  public void close() {
    dispatcher().close();
  }
}
