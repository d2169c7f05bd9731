package org.kreach.experiments.job;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.kreach.core.Policy;
import org.kreach.core.internal.parallel.Lazy;
import org.kreach.data.internal.logs.Dataset;
import org.kreach.io.internal.formats.Place;

/**
 * Transitions that are drawn, if they must be, at the first request.
 *
 * @param driver the policy that drives the sampling, if the samples name one
 */
public record SamplePlan(int count, @Nullable Policy driver, Supplier<Dataset> data)
    implements Supplier<Dataset> {
  @Override
  public Dataset get() {
    return data.get();
  }

  /** The same, drawn once only, and with its refusals placed. */
  SamplePlan at(Place place) {
    return new SamplePlan(count, driver, new Lazy<>(() -> place.blame(data)));
  }
}
