package org.kreach.control.internal.plan;

import java.util.Arrays;
import org.kreach.control.internal.question.Automaton;
import org.kreach.control.internal.question.Price;
import org.kreach.control.internal.question.Question;
import org.kreach.control.internal.question.StageCost;
import org.kreach.control.internal.question.StartSet;
import org.kreach.control.internal.solve.Rollouts;
import org.kreach.core.Policy;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.core.internal.random.Streams;

/**
 * Success rates and costs on the embedding, from a spread of the open starts and on noise that is
 * the same for every policy.
 */
record Trials(Question question, StartSet starts) {
  private static final int MOST_STARTS = 256;

  /** With no deadline, a trial's runs are given up after this many steps. */
  private static final int MOST_STEPS = 800;

  /** A policy that succeeds this often leaves another too little to gain. */
  static final double UNBEATABLE = 0.995;

  /** The runs of a quick trial, whose standard error is 0.02 at most. */
  static final int QUICK = 512;

  /** The runs of a trial that decides. */
  static final int FULL = 4096;

  static Trials of(Question question) {
    Matrix open = openStarts(question);
    return new Trials(question, StartSet.at(open.keep(Streams.subset(open.rows, MOST_STARTS))));
  }

  /** The starts whose outcome is open, or all if none is. */
  static Matrix openStarts(Question question) {
    Matrix all = question.starts().points();
    int[] open = question.automaton().open(0, all);
    return open.length == 0 ? all : all.keep(open);
  }

  private Rollouts rollouts(Policy policy) {
    Automaton asked = question.automaton();
    return Rollouts.of(
            asked.hasDeadline() ? question : question.about(asked.until(MOST_STEPS)),
            policy,
            "comparing")
        .withCommonNoise();
  }

  /** From each start, with about so many runs in all. */
  double[] rates(Policy policy, int runs) {
    int each = Math.max(1, runs / starts.count());
    return Arrays.stream(rollouts(policy).successes(starts, 0, each))
        .mapToDouble(wins -> (double) wins / each)
        .toArray();
  }

  double rate(Policy policy, int runs) {
    return Vectors.mean(rates(policy, runs));
  }

  /** The least of the question's answers; or their mean, if each is itself a mean over points. */
  double leastRate(Policy policy) {
    return question.starts().variants() > 1
        ? rate(policy, 2 * FULL)
        : Arrays.stream(rates(policy, Math.max(2 * FULL, QUICK * starts.count())))
            .min()
            .orElseThrow();
  }

  /** The mean over the starts of the expected cost. */
  double cost(Policy policy, StageCost cost, int runs) {
    int each = Math.max(1, runs / starts.count());
    return Vectors.mean(rollouts(policy).tally(starts, each, Rollouts.Meter.of(cost)).sums())
        / each;
  }

  /** The success rate less the price of the cost. */
  double worth(Policy policy, Price price, int runs) {
    return rate(policy, runs)
        - (price.isCharged() ? price.rate() * cost(policy, price.cost(), runs) : 0);
  }
}
