package org.kreach.experiments.run;

import java.util.Objects;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.kreach.control.Backtest;
import org.kreach.core.Transitions;
import org.kreach.data.internal.logs.Dataset;
import org.kreach.embedding.Embedding;
import org.kreach.embedding.Estimator;
import org.kreach.experiments.job.Experiment;
import org.kreach.experiments.job.Job;
import org.kreach.io.internal.files.BadInput;

/** A job's backtest, which sees the logged inputs whatever the job's policy. */
final class Backtests {
  private Backtests() {}

  static Backtest of(Job job, Dataset data, Embedding fitted, Experiment.Holdout asked) {
    Dataset second = job.evidence().secondRecord();
    Estimator estimator =
        samples ->
            samples.inputDimension() != job.fittedInputs()
                ? resized(job, samples).fit(samples)
                : samples.count() == data.transitions().count()
                    ? fitted
                    : job.estimator().fit(samples);
    Function<UnaryOperator<Transitions>, Backtest> test =
        view ->
            second == null
                ? Backtest.run(
                    estimator,
                    view.apply(data.transitions()),
                    job.problem(),
                    asked.folds(),
                    job.seed())
                : Backtest.against(
                    estimator,
                    view.apply(data.transitions()),
                    view.apply(second.transitions()),
                    job.problem(),
                    job.seed());
    try {
      return test.apply(UnaryOperator.identity());
    } catch (IllegalArgumentException | BadInput refusal) {
      // Under a recorded policy the estimator may have a bandwidth for each state, and none to
      // spare.
      if (job.fittedInputs() == job.inputNames().size()) {
        throw refusal;
      }
      return test.apply(Transitions::withoutInputs);
    }
  }

  /** The job's estimator, for samples with other inputs than it was created for. */
  private static Estimator resized(Job job, Transitions samples) {
    return Objects.requireNonNull(job.experiment().estimator())
        .create(
            job.sampling()
                .setting()
                .withDimension(samples.stateDimension() + samples.inputDimension()));
  }
}
