package org.kreach.experiments.job;

import org.kreach.core.internal.linear.FactorRoom;
import org.kreach.embedding.internal.spi.Footprint;
import org.kreach.experiments.config.Placed;

/** Refuses a job whose refits would not fit beside its fit. They run one at a time if they must. */
final class RefitMemory {
  private RefitMemory() {}

  /** For the direct estimator, whose exact solver holds a matrix of all pairs of samples. */
  static void check(Job job) {
    Experiment experiment = job.experiment();
    if (!(experiment.estimator() instanceof Placed<?> placed)
        || !"direct".equals(placed.resolved().get("type"))
        || placed.resolved().containsKey("approximation")) {
      return;
    }
    // A backtest may fit once more, with other inputs; a maximum is checked on two
    // halves.
    double fits =
        Math.max(
            experiment.intervals() != null ? 2 : job.isPlanned() ? 1.5 : 1,
            experiment.backtest() == null ? 1 : job.inputNames().isEmpty() ? 2 : 3);
    FactorRoom.require(
        "the exact direct estimator on " + job.samples().count() + " samples, with its refits,",
        fits * Footprint.ofGram(job.samples().count()),
        "use fewer samples, set its approximation to nystrom or fourier, or use the residual"
            + " estimator");
  }
}
