package org.kreach.control.internal.plan;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.kreach.control.internal.policy.Plan;
import org.kreach.control.internal.question.Checks;
import org.kreach.control.internal.question.Question;
import org.kreach.control.internal.solve.Precision;
import org.kreach.core.Diagnostic;
import org.kreach.core.internal.diagnostics.Code;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.core.internal.text.Text;

/**
 * Plans for a temporal formula, with no deadline, or within a budget. For a budget it seeks the
 * highest price on the cost at which every open start still has the probability.
 */
final class PricedPlanner implements Planner {
  private static final int BISECTIONS = 11;

  /** Prices are sought between these multiples of one over the cost of the likeliest policy. */
  private static final double LOWEST_PRICE = 1e-4;

  private static final double HIGHEST_PRICE = 1e3;

  private final Question question;
  private final Matrix candidates;
  private final @Nullable Budget budget;
  private final PricedIteration iteration;
  private double price;
  private PricedIteration.Result result;

  PricedPlanner(Question question, Matrix candidates, @Nullable Budget budget) {
    Checks.modalPlanner(question.automaton().problem(), question.samples().stateDimension());
    this.question = question;
    this.candidates = candidates;
    this.budget = budget;
    iteration = new PricedIteration(question, candidates, budget, Precision.FINE);
    result = iteration.solve(0);
    if (budget != null && meets(result, budget) && Vectors.max(result.costs()) > 0) {
      double low = LOWEST_PRICE / Vectors.max(result.costs());
      double high = HIGHEST_PRICE / Vectors.max(result.costs());
      for (int i = 0; i < BISECTIONS; i++) {
        double middle = Math.sqrt(low * high);
        PricedIteration.Result tried = iteration.solve(middle);
        if (meets(tried, budget)) {
          low = middle;
          price = middle;
          result = tried;
        } else {
          high = middle;
        }
      }
    }
  }

  private boolean meets(PricedIteration.Result tried, Budget wanted) {
    return Arrays.stream(question.openStarts())
        .allMatch(i -> tried.chances()[i] >= wanted.probability());
  }

  /** Whether it gave up any chance of success to save on the cost. */
  boolean economises() {
    return price > 0;
  }

  @Override
  public Plan plan() {
    return result.plan();
  }

  @Override
  public Plan replan(Question other) {
    return new PricedIteration(question.on(other.embedding()), candidates, budget, Precision.COARSE)
        .solve(price)
        .plan();
  }

  @Override
  public boolean isExhaustive() {
    return iteration.isResolved() && result.hasConverged();
  }

  @Override
  public List<Diagnostic> diagnostics() {
    return result.hasConverged()
        ? List.of()
        : List.of(
            Code.NOT_CONVERGED.of(
                Text.format(
                    "Planning stopped before it converged: as many iterations again might add up to"
                        + " %.3f to a probability. The one reported is that of the policy found.",
                    Math.min(1, result.change())),
                "Sample with a longer time step, so that fewer steps settle a run."));
  }
}
