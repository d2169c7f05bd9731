package org.kreach.control;

import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.kreach.control.internal.plan.Candidates;
import org.kreach.control.internal.question.InputSet;
import org.kreach.core.Points;
import org.kreach.core.Transitions;

/** The inputs that a planned policy may use. */
public final class AllowedInputs {
  private final @Nullable InputSet set;

  private AllowedInputs(@Nullable InputSet set) {
    this.set = set;
  }

  /** A spread of the inputs in the samples. */
  public static AllowedInputs sampled() {
    return new AllowedInputs(null);
  }

  /** At each state, candidates that no sample comes near are passed over unless all are. */
  public static AllowedInputs among(Points candidates) {
    return new AllowedInputs(InputSet.of(candidates));
  }

  /** Anything between the bounds. Planners that need a list of candidates use an even grid. */
  public static AllowedInputs box(double[] lower, double[] upper) {
    return new AllowedInputs(InputSet.box(lower, upper));
  }

  /** The candidates, or the grid that stands for a box; empty if they come from the samples. */
  public Optional<Points> candidates() {
    return Optional.ofNullable(set).map(InputSet::candidates);
  }

  /** The same, for these samples. */
  public Points candidates(Transitions samples) {
    return resolve(samples).candidates();
  }

  InputSet resolve(Transitions samples) {
    return set != null ? set : InputSet.of(Candidates.from(samples));
  }
}
