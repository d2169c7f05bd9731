package org.kreach.experiments.run;

import static org.kreach.experiments.run.Answer.timed;

import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.kreach.control.Backtest;
import org.kreach.control.Certificate;
import org.kreach.control.FailureEstimate;
import org.kreach.control.ForecastCheck;
import org.kreach.control.Goal;
import org.kreach.control.Intervals;
import org.kreach.control.LearningCurve;
import org.kreach.control.MaximalPolicy;
import org.kreach.control.Solution;
import org.kreach.control.Starts;
import org.kreach.control.Support;
import org.kreach.control.Validation;
import org.kreach.control.internal.spi.Preflight;
import org.kreach.core.Distribution;
import org.kreach.core.Points;
import org.kreach.core.Policy;
import org.kreach.core.Transitions;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.core.internal.text.Text;
import org.kreach.data.internal.logs.Dataset;
import org.kreach.embedding.Embedding;
import org.kreach.embedding.internal.spi.TransitionKernel;
import org.kreach.experiments.config.Placed;
import org.kreach.experiments.job.Certify;
import org.kreach.experiments.job.Experiment;
import org.kreach.experiments.job.Job;
import org.kreach.experiments.types.PolicyTypes;
import org.kreach.experiments.types.Reference;

/**
 * Everything that a run found out.
 *
 * @param solveSeconds from transitions in memory to values in memory, for each round
 * @param seconds for each further stage
 * @param outlook what was asked of the paths beside the probability
 * @param curve null unless the samples were gathered in rounds
 */
public record CompletedRun(
    Job job,
    Dataset data,
    Embedding embedding,
    Solution solution,
    double[] probabilities,
    Support support,
    @Nullable Intervals intervals,
    @Nullable Simulation simulation,
    @Nullable Backtest backtest,
    double @Nullable [] reference,
    List<Double> solveSeconds,
    Map<String, Double> seconds,
    Outlook outlook,
    @Nullable Certificate certificate,
    @Nullable LearningCurve curve,
    Rarities rarities) {
  /** A validation, with the bounds that were asked for. */
  public record Simulation(
      Experiment.Validate settings,
      Validation validation,
      double[] frequencies,
      Validation.Bounds bounds) {
    public Optional<Validation.Verdict> verdict() {
      return Optional.ofNullable(settings.threshold())
          .map(threshold -> validation.verdict(threshold, settings.confidence()));
    }

    /** How many starts have this verdict. */
    public int count(Validation.Verdict verdict) {
      Double threshold = settings.threshold();
      return threshold == null
          ? 0
          : Vectors.where(frequencies.length, i -> bounds.verdict(i, threshold) == verdict).length;
    }
  }

  /** Solves the job {@code rounds} times over, and then gathers the evidence once. */
  public static CompletedRun of(Job posed, int rounds) {
    Map<String, Double> seconds = new LinkedHashMap<>();
    Answer answer = Answer.of(posed, rounds, seconds);
    Job job = answer.job();
    Dataset data = answer.data();
    Solution solved = answer.solution();
    Embedding fit = answer.embedding();

    Starts starts = job.evaluation().starts();
    Experiment experiment = job.experiment();
    timed(seconds, "self-check", solved::forecastCheck);
    Support support = timed(seconds, "support", solved::support);
    Intervals intervals =
        Optional.ofNullable(experiment.intervals())
            .map(asked -> timed(seconds, "intervals", () -> solved.intervals(asked.confidence())))
            .orElse(null);
    Simulation simulation =
        Optional.ofNullable(experiment.validate())
            .filter(asked -> !asked.splits())
            .map(asked -> timed(seconds, "validate", () -> simulate(job, solved, asked)))
            .orElse(null);
    Backtest backtest =
        Optional.ofNullable(experiment.backtest())
            .map(asked -> timed(seconds, "backtest", () -> Backtests.of(job, data, fit, asked)))
            .orElse(null);
    double[] reference =
        Optional.ofNullable(job.evidence().reference())
            .map(
                asked ->
                    timed(
                        seconds,
                        "reference",
                        () ->
                            asked.compute(
                                Objects.requireNonNull(job.system()),
                                job.problem(),
                                starts,
                                simulated(job, solved),
                                candidates(job, Answer.fitted(job, data)))))
            .orElse(null);
    return new CompletedRun(
        job,
        data,
        fit,
        solved,
        solved.probabilities(),
        support,
        intervals,
        simulation,
        backtest,
        reference,
        answer.solveSeconds(),
        seconds,
        Outlook.of(job, solved),
        Optional.ofNullable(experiment.certify())
            .map(
                asked ->
                    timed(
                        seconds,
                        "certify",
                        () ->
                            certify(job, Answer.fitted(job, data), solved, asked)
                                .withNames(job.stateNames())))
            .orElse(null),
        answer.curve(),
        Rarities.of(job, solved, simulated(job, solved), seconds));
  }

  /** The answer alone, without the evidence for it. */
  public static Solution answer(Job job) {
    return Answer.of(job, 1, new HashMap<>()).solution();
  }

  private static Certificate certify(Job job, Transitions logs, Solution solution, Certify asked) {
    Distribution starts = job.evidence().certifiedStarts();
    if (job.isFromResets()) {
      return job.play(
          "certifying",
          asked.runsOrDefault(),
          system ->
              solution.certify(
                  system,
                  simulated(job, solution),
                  asked.runsOrDefault(),
                  asked.probability(),
                  asked.confidence()));
    }
    return starts == null
        ? Certificate.fromLogs(
            job.estimator(),
            logs,
            job.problem(),
            asked.probability(),
            asked.confidence(),
            job.seed())
        : job.simulate(
            "certifying",
            asked.runsOrDefault(),
            system ->
                solution.certify(
                    system,
                    simulated(job, solution),
                    starts,
                    asked.runsOrDefault(),
                    asked.probability(),
                    asked.confidence()));
  }

  /**
   * That of the validation, which is undecided at best if a certificate was asked for and no set
   * passed.
   */
  public Validation.Verdict verdict() {
    Validation.Verdict tested =
        Optional.ofNullable(simulation)
            .flatMap(Simulation::verdict)
            .or(rarities::verdict)
            .orElse(Validation.Verdict.HOLDS);
    return tested == Validation.Verdict.HOLDS && certificate != null && certificate.isEmpty()
        ? Validation.Verdict.UNDECIDED
        : tested;
  }

  private static Simulation simulate(Job job, Solution solution, Experiment.Validate asked) {
    Starts starts = job.evaluation().starts();
    Validation validation =
        job.isFromResets()
            ? job.play(
                "validating",
                asked.runs(),
                system ->
                    Validation.run(
                        system, job.problem(), simulated(job, solution), asked.runs(), job.seed()))
            : job.simulate(
                "validating",
                (double) asked.runs() * Preflight.openStarts(job.problem(), starts).length,
                system ->
                    Validation.run(
                        system,
                        job.problem(),
                        simulated(job, solution),
                        starts,
                        asked.runs(),
                        job.seed()));
    return new Simulation(
        asked,
        validation,
        validation.frequencies(),
        asked.joint()
            ? validation.jointBounds(asked.confidence())
            : validation.bounds(asked.confidence()));
  }

  private static @Nullable Points candidates(Job job, Transitions transitions) {
    return job.goal() instanceof Goal.Planned planned
        ? planned.inputs().candidates(transitions)
        : null;
  }

  /** The policy to run on the true system. */
  private static Policy simulated(Job job, Solution solution) {
    return job.isRecorded() && job.samples().driver() != null
        ? job.samples().driver()
        : solution.policy();
  }

  /** The probability from a start as text, which shows how far it is from 1 if that is known. */
  public String probability(int start) {
    FailureEstimate failure = rarities.failure();
    return failure == null
        ? Text.probability(probabilities[start])
        : Text.probability(probabilities[start], failure.probabilities()[start]);
  }

  /**
   * The starts with the least probability and with the greatest, told apart by their failure if
   * that is known.
   */
  public int[] extremes() {
    FailureEstimate failure = rarities.failure();
    double[] risks =
        failure == null
            ? Arrays.stream(probabilities).map(p -> -p).toArray()
            : failure.probabilities();
    return new int[] {
      Vectors.argmax(risks), Vectors.argmax(Arrays.stream(risks).map(risk -> -risk).toArray())
    };
  }

  /** The mean over the starts, as text. */
  public String meanProbability() {
    FailureEstimate failure = rarities.failure();
    double mean = Vectors.mean(probabilities);
    return failure == null
        ? Text.probability(mean)
        : Text.probability(mean, Vectors.mean(failure.probabilities()));
  }

  /** Whether the embedding's own forecasts failed on held-out data. */
  public boolean isRefuted() {
    return solution.forecastCheck().flatMap(ForecastCheck::refutation).isPresent();
  }

  /** The policy that this run planned, on the samples or on the system, if it can be saved. */
  public Optional<MaximalPolicy> policyToSave() {
    boolean fromModel =
        job.experiment().policy() instanceof Placed<?> placed
            && placed.spec() instanceof PolicyTypes.ChanceAffine;
    return (fromModel ? Optional.of((MaximalPolicy) solution.policy()) : solution.maximalPolicy())
        .filter(MaximalPolicy::isWritable);
  }

  public int[] unsupported() {
    return Vectors.where(probabilities.length, i -> !support.isSupported(i));
  }

  /** Whether the probabilities are a raw maximum, with a corrected figure beside them. */
  public boolean hasHeldOut() {
    return job.isPlanned() && TransitionKernel.of(embedding).simulator().isEmpty();
  }

  /** Whether the reference is of the same policy, so that a difference is an error. */
  public boolean hasExactReference() {
    Reference asked = job.evidence().reference();
    return asked != null && asked.isExact() && job.cost().isEmpty();
  }

  /** The estimate less the reference at each start, if there is a reference. */
  public Optional<double[]> differences() {
    return Optional.ofNullable(reference)
        .map(values -> Vectors.of(values.length, i -> probabilities[i] - values[i]));
  }
}
