package org.kreach.control;

import org.kreach.core.Policy;
import org.kreach.core.internal.text.Require;

/** Which policy a probability is wanted for. */
public sealed interface Goal {
  /** A policy of your own. */
  record Given(Policy policy) implements Goal {}

  /** One that kreach is to find. */
  sealed interface Planned extends Goal {
    AllowedInputs inputs();
  }

  /** The policy that is likeliest to succeed. */
  record Maximal(AllowedInputs inputs) implements Planned {}

  /**
   * The policy with the least expected cost, summed until the outcome is settled, that still
   * succeeds with a probability from every open start. If none does, it is the likeliest to
   * succeed, and a warning says so. With no deadline, it is planned for the cost at step 0.
   */
  record Cheapest(AllowedInputs inputs, Cost cost, double probability) implements Planned {
    public Cheapest {
      Require.fraction("probability", probability);
    }
  }
}
