package org.kreach.experiments.job;

import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.kreach.control.LearningCurve;
import org.kreach.control.Reachability;
import org.kreach.core.Policy;
import org.kreach.core.internal.parallel.Lazy;
import org.kreach.data.internal.logs.Dataset;
import org.kreach.io.internal.formats.Place;

/**
 * Transitions that are drawn, if they must be, at the first request.
 *
 * @param driver the policy that drives the sampling, if the samples name one
 * @param learner null unless the samples are gathered as the question is solved
 */
public record SamplePlan(
    int count, @Nullable Policy driver, Supplier<Dataset> data, @Nullable Learner learner)
    implements Supplier<Dataset> {
  /** Explores for a job, whose starts are known, and solves each round in the given way. */
  public interface Learner {
    LearningCurve learn(Job job, UnaryOperator<Reachability> solver);
  }

  @Override
  public Dataset get() {
    return data.get();
  }

  /** The same, drawn once only, and with its refusals placed. */
  SamplePlan at(Place place) {
    return new SamplePlan(
        count,
        driver,
        new Lazy<>(() -> place.blame(data)),
        learner == null ? null : (job, solver) -> place.blame(() -> learner.learn(job, solver)));
  }
}
