package org.kreach.control.internal.plan;

import java.util.Arrays;
import org.kreach.control.internal.question.Question;
import org.kreach.control.internal.question.StartSet;
import org.kreach.control.internal.solve.Rollouts;
import org.kreach.core.Policy;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.core.internal.random.Streams;

/**
 * Success rates on the embedding, from a spread of the open starts and on noise that is the same
 * for every policy.
 */
record Trials(Question question, StartSet starts) {
  private static final int MOST_STARTS = 256;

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

  /** From each start, with about so many runs in all. */
  double[] rates(Policy policy, int runs) {
    int each = Math.max(1, runs / starts.count());
    Rollouts rollouts = Rollouts.of(question, policy, "comparing").withCommonNoise();
    return Arrays.stream(rollouts.successes(starts, 0, each))
        .mapToDouble(wins -> (double) wins / each)
        .toArray();
  }

  double rate(Policy policy, int runs) {
    return Vectors.mean(rates(policy, runs));
  }
}
