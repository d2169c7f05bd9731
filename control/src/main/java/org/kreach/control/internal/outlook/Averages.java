package org.kreach.control.internal.outlook;

import java.util.function.ToDoubleBiFunction;
import org.kreach.control.internal.plan.Budget;
import org.kreach.control.internal.question.Checks;
import org.kreach.control.internal.question.Question;
import org.kreach.control.internal.solve.PolicyEvaluator;
import org.kreach.control.internal.solve.Precision;
import org.kreach.control.internal.solve.Rollouts;
import org.kreach.core.Policy;
import org.kreach.core.StochasticSystem;
import org.kreach.core.internal.linear.Vectors;

/** Means over runs on the embedding, of what adds up until a run is settled. */
public final class Averages {
  private Averages() {}

  public static double[] cost(
      Question question, Policy policy, ToDoubleBiFunction<double[], double[]> cost) {
    int runs = runs(question, policy);
    double[] sums =
        rollouts(question, policy)
            .tally(
                question.starts(),
                runs,
                (step, readings, inputs) -> Budget.costs(cost, readings, inputs))
            .sums();
    return Vectors.of(sums.length, i -> sums[i] / runs);
  }

  /**
   * The steps taken for each run that was settled. If some were given up, that takes the rest of
   * their time to be exponential; if all were, it is infinite.
   */
  public static double[] steps(Question question, Policy policy) {
    int runs = runs(question, policy);
    int last = question.problem().horizon() - 1;
    Rollouts rollouts = rollouts(question, policy);
    double[] steps =
        rollouts
            .tally(
                question.starts(),
                runs,
                (step, readings, inputs) -> Vectors.filled(readings.rows, 1))
            .sums();
    double[] givenUp =
        question.problem().hasDeadline()
            ? new double[steps.length]
            : rollouts.tally(question.starts(), runs, Rollouts.Meter.openAt(last)).sums();
    return Vectors.of(steps.length, i -> steps[i] / (runs - givenUp[i]));
  }

  private static int runs(Question question, Policy policy) {
    PolicyEvaluator evaluator = PolicyEvaluator.of(question, Precision.FINE);
    return (int)
        Vectors.clamp(2e9 / evaluator.runCost(policy) / question.starts().count(), 32, 16_384);
  }

  private static Rollouts rollouts(Question question, Policy policy) {
    Checks.sampled(question.isGenerative(), "an expected cost or time");
    return new Rollouts(
        (StochasticSystem) question.embedding(),
        question.problem(),
        policy,
        question.seed(),
        "averaging",
        false);
  }
}
