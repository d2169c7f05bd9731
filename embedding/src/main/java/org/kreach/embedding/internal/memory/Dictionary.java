package org.kreach.embedding.internal.memory;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** The echoes that a search may choose among, and what each must gain to be worth its place. */
record Dictionary(List<Echo> echoes, int shortLags) {
  /** From an average over two steps to one over fifty; blends of them reach the rates between. */
  private static final double[] RATES = {0.5, 0.3, 0.17, 0.08, 0.02};

  private static final int SHORT_LAGS = 8;

  /** Readings and inputs are searched this far back for a dead time. */
  private static final int LONGEST_LAG = 128;

  /** The moments of this many columns take under a second. */
  private static final int MOST_ECHOES = 640;

  /** The channels are those that vary and may be used; no lag exceeds {@code deepest}. */
  static Dictionary of(Signals signals, int[] channels, int deepest) {
    int each = MOST_ECHOES / channels.length;
    int shortLags = Math.min(deepest, Math.max(1, Math.min(SHORT_LAGS, each - RATES.length)));
    IntPredicate isDelayed =
        channel ->
            signals.kind(channel) == Signals.Kind.READING
                || signals.kind(channel) == Signals.Kind.INPUT;
    long spare =
        Math.max(0, MOST_ECHOES - channels.length * (shortLags + RATES.length))
            / Math.max(1, Arrays.stream(channels).filter(isDelayed).count());
    int longLags = (int) Math.min(Math.min(deepest, LONGEST_LAG), shortLags + spare);
    List<Echo> echoes = new ArrayList<>();
    for (int channel : channels) {
      IntStream.rangeClosed(1, isDelayed.test(channel) ? longLags : shortLags)
          .forEach(lag -> echoes.add(Echo.lagged(channel, lag)));
      // A log may begin far from the mean reading, and an average drawn toward that would be a
      // clock.
      double prior = signals.kind(channel) == Signals.Kind.READING ? 0 : 1;
      Arrays.stream(RATES).forEach(rate -> echoes.add(Echo.averaged(channel, rate, prior)));
    }
    return new Dictionary(echoes, shortLags);
  }

  Dictionary lastStep(Predicate<Echo> allowed) {
    return new Dictionary(
        echoes.stream().filter(echo -> echo.lag() == 1).filter(allowed).toList(), 1);
  }

  Dictionary upTo(int depth) {
    return new Dictionary(
        echoes.stream().filter(echo -> echo.lag() <= depth).toList(), Math.min(depth, shortLags));
  }

  /**
   * In noise variances. Long lags are many, and each one costs the first rows of every episode, so
   * their price grows as the largest of so many chance gains does.
   */
  double[] prices(Predicate<Echo> allowed) {
    return echoes.stream()
        .mapToDouble(
            echo ->
                allowed.test(echo)
                    ? 4 * Math.log(Math.max(1, echo.lag()))
                    : Double.POSITIVE_INFINITY)
        .toArray();
  }
}
