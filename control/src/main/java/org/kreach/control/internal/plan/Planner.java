package org.kreach.control.internal.plan;

import java.util.List;
import org.kreach.control.internal.policy.Plan;
import org.kreach.control.internal.question.Price;
import org.kreach.core.Diagnostic;
import org.kreach.embedding.Embedding;

/** A way of finding a policy on an embedding that can be sampled, and the policy that it found. */
interface Planner {
  Plan plan();

  /** Plans again, cheaply, on a refitted embedding. */
  Plan replan(Embedding refitted);

  /** Plans again for the probability less a price on a cost. */
  Planner at(Price price);

  /** The plan's success rate in a quick trial. */
  default double quickRate(Trials trials) {
    return trials.rate(plan(), Trials.QUICK);
  }

  /** The plan's probability from the open start where it is least. */
  default double leastChance(Trials trials) {
    return trials.leastRate(plan());
  }

  /**
   * Whether no policy does better on the embedding, so that a low probability is the task's and not
   * the search's.
   */
  default boolean isExhaustive() {
    return false;
  }

  default List<Diagnostic> diagnostics() {
    return List.of();
  }
}
