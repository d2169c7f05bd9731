package org.kreach.experiments.job;

import org.jspecify.annotations.Nullable;
import org.kreach.control.Goal;
import org.kreach.experiments.Spec;
import org.kreach.experiments.config.Mismatch;

/** The {@code samples} section: a plan for drawing from the system, or files and their columns. */
@Mismatch("give count and states to draw from the system, or file and state to read a log")
public sealed interface Samples permits DrawnSamples, LoggedSamples {
  /** The policy that drives the sampling, if the section names one. */
  default @Nullable Spec<Goal> policy() {
    return null;
  }

  /** Whether a policy must choose the inputs of the samples. */
  default boolean needsPolicy() {
    return false;
  }

  /**
   * The transitions, not yet drawn.
   *
   * @param driver chooses the inputs if the section does not; null if there is no such policy
   */
  SamplePlan plan(Sampling sampling, @Nullable Goal driver, int horizon);
}
