package org.kreach.control.internal.plan;

import java.util.List;
import org.kreach.control.internal.policy.Plan;
import org.kreach.control.internal.question.Question;
import org.kreach.core.Diagnostic;

/** A way of finding a maximal policy on an embedding that can be sampled. */
interface Planner {
  Plan plan();

  /** The plan's success rate in a quick trial. */
  default double quickRate(Trials trials) {
    return trials.rate(plan(), Trials.QUICK);
  }

  /** Plans again, cheaply, on a refitted embedding. */
  Plan replan(Question question);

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
