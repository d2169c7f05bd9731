package org.kreach.control.internal.evidence;

import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.kreach.core.internal.random.Blocks;

/**
 * How long the logger lets a run go on, by Kaplan and Meier's product limit with the cutting off as
 * the event. A run that has failed or reached its target may have been stopped for that, so only
 * runs that are open at an age are at risk there.
 */
final class Censoring {
  /** Stands for the logarithm of 0: its exponential is 0, and differences of it stay finite. */
  private static final double NEVER = -1000;

  /** At each age, the logarithm of the chance of not being cut off at it or before. */
  private final double[] logSurvival;

  /** The test is whether a row's successor leaves its run open. */
  Censoring(Blocks episodes, IntPredicate leavesOpen) {
    int longest = IntStream.range(0, episodes.count()).map(episodes::size).max().orElse(0);
    int[] atRisk = new int[longest + 1];
    int[] cutOff = new int[longest + 1];
    for (int e = 0; e < episodes.count(); e++) {
      for (int age = 1; age <= episodes.size(e); age++) {
        if (leavesOpen.test(episodes.bounds()[e] + age - 1)) {
          atRisk[age]++;
          cutOff[age] += age == episodes.size(e) ? 1 : 0;
        }
      }
    }
    logSurvival = new double[longest + 1];
    for (int age = 1; age <= longest; age++) {
      double hazard = (double) cutOff[age] / Math.max(1, atRisk[age]);
      logSurvival[age] = logSurvival[age - 1] + Math.max(NEVER, Math.log1p(-hazard));
    }
  }

  /** The chance that a run which was given {@code from} steps, 1 or more, was given {@code to}. */
  double survival(int from, long to) {
    return Math.exp(
        logSurvival[(int) Math.min(to, logSurvival.length) - 1] - logSurvival[from - 1]);
  }
}
