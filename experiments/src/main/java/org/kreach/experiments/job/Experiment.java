package org.kreach.experiments.job;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.kreach.control.Goal;
import org.kreach.control.Reachability;
import org.kreach.control.internal.question.Checks;
import org.kreach.control.internal.spi.Preflight;
import org.kreach.core.ReachProblem;
import org.kreach.core.internal.text.Require;
import org.kreach.data.internal.logs.Dataset;
import org.kreach.embedding.Estimator;
import org.kreach.experiments.Default;
import org.kreach.experiments.Doc;
import org.kreach.experiments.Spec;
import org.kreach.experiments.bindings.Plant;
import org.kreach.experiments.types.Evaluation;
import org.kreach.experiments.types.Reference;
import org.kreach.io.internal.formats.Node;

/** The sections of an experiment file. Any may be null here; {@link Job} says which are needed. */
public record Experiment(
    @Doc("of the file format") @Default("1") @Nullable Integer version,
    @Doc("heads the report") @Nullable String title,
    @Doc("fixes every random draw") @Default("0") @Nullable Long seed,
    @Doc("needed to draw samples, to validate, and for a reference") @Nullable Spec<Plant> system,
    @Doc("drawn from the system, or read from files") @Nullable Samples samples,
    @Nullable Spec<ReachProblem> problem,
    @Doc("not needed if there are no inputs") @Nullable Spec<Goal> policy,
    @Default("residual") @Nullable Spec<Estimator> estimator,
    @Doc("how probabilities are computed from the fit") @Default("auto")
        Reachability.@Nullable Method method,
    @Doc(
            "the numerical standard error of a probability; left out, small beside that due to the"
                + " samples")
        @Nullable Double tolerance,
    @Doc("the starts") @Nullable Spec<Evaluation> evaluate,
    @Doc("approximate confidence intervals, by resampling") @Nullable Bootstrap intervals,
    @Doc("exact bounds, from runs on the system") @Nullable Validate validate,
    @Doc("forecasts of held-out parts of the logs") @Nullable Holdout backtest,
    @Doc("a set of starts with an exact guarantee") @Nullable Certify certify,
    @Doc("a model-based answer to compare with") @Nullable Spec<Reference> reference,
    @Default("{}") @Nullable Output output,
    @Doc("for kreach sweep: a list of values for each dotted key, and for seeds")
        @Nullable Map<String, Node> sweep) {

  /** The newest format that this release reads. */
  public static final int VERSION = 1;

  /** The {@code intervals} section. */
  public record Bootstrap(@Default("0.95") double confidence) {
    public Bootstrap {
      Require.fraction("confidence", confidence);
    }
  }

  /** The {@code validate} section. */
  public record Validate(
      @Doc("runs gives exact bounds; splitting estimates a rare failure; left out, runs")
          @Nullable Method method,
      @Doc("for splitting, the most from each start; left out, 1000000") @Nullable Long steps,
      @Doc("from each start") @Default("10000") int runs,
      @Default("0.95") double confidence,
      @Doc("whether the bounds hold for all starts together") @Default("false") boolean joint,
      @Doc("the probability that each start must reach") @Nullable Double threshold) {
    private static final double MOST_STEPS = 1e11;

    /** How the system is run. */
    public enum Method {
      RUNS,
      SPLITTING
    }

    public boolean splits() {
      return method == Method.SPLITTING;
    }

    public long stepsOrDefault() {
      return Objects.requireNonNullElse(steps, 1_000_000L);
    }

    public Validate {
      Require.atLeast("runs", runs, 1);
      Require.that(
          steps == null || method == Method.SPLITTING,
          "steps is for method: splitting; plain validation takes runs");
      Require.fraction("confidence", confidence);
      Require.that(
          threshold == null || (threshold >= 0 && threshold <= 1),
          "threshold must be between 0 and 1, not %s",
          threshold);
    }

    void check(Job job) {
      job.requireSimulator();
      if (splits()) {
        job.requireSettable();
        job.requireSampling("splitting");
        Checks.splitting(
            job.problem(),
            stepsOrDefault(),
            job.problem().hasDeadline() ? job.problem().horizon() : 1);
      }
      double all =
          (splits() ? stepsOrDefault() : (double) runs * job.problem().horizon())
              * job.evaluation().starts().count();
      Require.that(
          all <= MOST_STEPS,
          "it would simulate %.2g steps, and the limit is %.0g; use fewer %s or starts",
          all,
          MOST_STEPS,
          splits() ? "steps" : "runs");
    }
  }

  /** The {@code backtest} section. */
  public record Holdout(
      @Default("4") int folds,
      @Doc(
              "a second record, read with the keys of samples; left out, the samples are held out"
                  + " fold by fold")
          @Nullable List<Path> file) {
    public Holdout {
      Require.that(folds >= 2 && folds <= 100, "folds must be between 2 and 100, not %d", folds);
    }

    void check(Job job) {
      Dataset logs = job.sampling().recorded();

      Dataset second = job.evidence().secondRecord();
      if (second != null) {
        Require.that(
            second.stateNames().size() == job.sampling().stateNames().size()
                && second.inputNames().size() == job.inputNames().size(),
            "the second record has other numbers of columns than the samples");
        Preflight.secondRecord(second.transitions(), job.problem());
      } else if (logs != null && file == null) {
        Preflight.backtest(logs.transitions(), job.problem(), folds);
      }
    }
  }

  /** The {@code output} section. */
  public record Output(
      @Doc("add the probability at each later step to values.csv") @Default("false") boolean steps,
      @Doc("add the policy's first input to values.csv") @Default("false") boolean input,
      @Doc("add one minus the probability, with relative accuracy, to values.csv; left out, false")
          @Nullable Boolean failure,
      @Doc("levels of the bands of every state at every step, for forecast.csv")
          double @Nullable [] quantiles) {

    public boolean wantsFailure() {
      return Objects.requireNonNullElse(failure, false);
    }

    /**
     * The last step with a column of its own. With no deadline, every step has the answer of step
     * 1.
     */
    public int lastStep(Job job) {
      return !steps ? 0 : job.problem().hasDeadline() ? job.problem().horizon() : 1;
    }

    void check(Job job) {

      Require.that(
          !input
              || !job.isPlanned()
              || job.hasOneTime()
              || !job.evaluation().starts().histories().isEmpty(),
          "with cycles the first input depends on the time, so input needs histories for starts");
      if (wantsFailure()) {
        job.requireSampling("a failure probability");
      }
      if (quantiles != null) {
        job.requireSampling("a forecast");
        Checks.forecast(
            job.evaluation().starts().count(),
            job.problem().horizon(),
            job.stateNames().size(),
            quantiles);
      }
      Require.memory(
          "the output",
          16.0 * job.evaluation().starts().count() * (job.stateNames().size() + 8 + lastStep(job)),
          "use fewer starts, or leave out steps");
    }
  }
}
