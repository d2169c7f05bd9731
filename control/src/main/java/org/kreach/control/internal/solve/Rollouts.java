package org.kreach.control.internal.solve;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.kreach.control.internal.question.Automaton;
import org.kreach.control.internal.question.Question;
import org.kreach.control.internal.question.StageCost;
import org.kreach.control.internal.question.StartSet;
import org.kreach.core.Policy;
import org.kreach.core.StochasticSystem;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.core.internal.parallel.Parallel;
import org.kreach.core.internal.random.Streams;
import org.kreach.core.internal.text.Require;

/**
 * Many {@link Runs} from each start, each until it is settled. They are cut into tiles by their
 * number alone, and each tile has its own random stream.
 *
 * @param purpose names the streams and the progress bar
 * @param prepare is applied to each tile's runs before their first step
 */
public record Rollouts(Runs.Loop loop, long seed, String purpose, UnaryOperator<Runs> prepare) {
  /** A number for each open run before it takes a step, such as its cost; from several threads. */
  public interface Meter {
    double[] read(Runs runs);

    static Meter of(StageCost cost) {
      return runs -> cost.of(runs.step(), runs.readings(), runs.inputs());
    }

    /** Counts the runs that are still open at a step. */
    static Meter openAt(int last) {
      return runs -> Vectors.filled(runs.count(), runs.step() == last ? 1 : 0);
    }
  }

  /** For each start, the runs that succeeded, and the meter's readings summed over all runs. */
  public record Tally(int[] successes, double[] sums) {}

  public Rollouts(
      StochasticSystem system, Automaton automaton, Policy policy, long seed, String purpose) {
    this(new Runs.Loop(system, policy, automaton), seed, purpose, UnaryOperator.identity());
  }

  /** On a question's embedding. */
  public static Rollouts of(Question question, Policy policy, String purpose) {
    return new Rollouts(
        question.kernel().simulatorFor(purpose),
        question.automaton(),
        policy,
        question.seed(),
        purpose);
  }

  /** With the same noise for every policy. */
  public Rollouts withCommonNoise() {
    return new Rollouts(loop, seed, purpose, Runs::withCommonNoise);
  }

  /** For each start, how many of {@code runs} runs from the given step succeed. */
  public int[] successes(StartSet starts, int step, int runs) {
    return tally(starts, step, runs, null, false).successes;
  }

  public Tally tally(StartSet starts, int runs, Meter meter) {
    return tally(starts, 0, runs, meter, false);
  }

  /** For each start, the runs that meet a hazard before they are settled. It reads 1, or else 0. */
  public int[] encounters(StartSet starts, int step, int runs, Meter hazard) {
    return Arrays.stream(tally(starts, step, runs, hazard, true).sums)
        .mapToInt(sum -> (int) sum)
        .toArray();
  }

  private Tally tally(StartSet starts, int step, int runs, @Nullable Meter meter, boolean once) {
    // Exact sums do not depend on the order in which tiles finish.
    Map<Integer, BigDecimal> sums = new ConcurrentHashMap<>();
    int[] open = loop.automaton().openStarts(step, starts);
    int[] successes =
        starts.distribution().isPresent()
            ? new int[1]
            : Arrays.stream(loop.automaton().start(step, starts.firsts()))
                .mapToInt(mode -> mode == Automaton.WON ? runs : 0)
                .toArray();
    long total = (long) open.length * runs;
    int tile = Math.max(8, Math.min(1024, (1 << 18) / starts.points().cols));
    Require.that(
        total / tile < Integer.MAX_VALUE,
        "%d runs from each of %d starts are too many",
        runs,
        open.length);
    Parallel.forEach(
        purpose,
        (int) ((total + tile - 1) / tile),
        t -> {
          long first = (long) t * tile;
          int[] owners = new int[(int) Math.min(tile, total - first)];
          Arrays.setAll(owners, i -> open[(int) ((first + i) / runs)]);
          double[] metered = new double[owners.length];
          boolean[] won = new boolean[owners.length];
          Runs batch = prepare.apply(loop.from(starts, owners, step, Streams.of(seed, purpose, t)));
          while (settle(batch, won) && (meter == null || read(batch, meter, metered, once))) {
            batch.advance();
          }
          for (int i = 0; meter != null && i < owners.length; i++) {
            sums.merge(owners[i], new BigDecimal(metered[i]), BigDecimal::add);
          }
          synchronized (successes) {
            for (int i = 0; i < owners.length; i++) {
              successes[owners[i]] += won[i] ? 1 : 0;
            }
          }
        });
    return new Tally(
        successes,
        Vectors.of(
            meter == null ? 0 : successes.length,
            i -> sums.getOrDefault(i, BigDecimal.ZERO).doubleValue()));
  }

  /** Notes the runs that have won, and drops all that are settled; false if none is left. */
  private static boolean settle(Runs batch, boolean[] won) {
    int[] numbers = batch.numbers();
    double[] modes = batch.modes();
    for (int i = 0; i < numbers.length; i++) {
      won[numbers[i]] = modes[i] == Automaton.WON;
    }
    return batch.keepOpen();
  }

  private static boolean read(Runs batch, Meter meter, double[] metered, boolean once) {
    double[] amounts = meter.read(batch);
    for (int i = 0; i < amounts.length; i++) {
      metered[batch.numbers()[i]] += amounts[i];
    }
    return !once || batch.keep(i -> amounts[i] == 0);
  }
}
