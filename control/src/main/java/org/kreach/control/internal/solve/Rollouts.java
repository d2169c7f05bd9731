package org.kreach.control.internal.solve;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;
import org.kreach.control.internal.question.Automaton;
import org.kreach.control.internal.question.StartSet;
import org.kreach.core.Policy;
import org.kreach.core.ReachProblem;
import org.kreach.core.StochasticSystem;
import org.kreach.core.internal.carry.CarryingPolicy;
import org.kreach.core.internal.carry.CarryingSystem;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.core.internal.parallel.Parallel;
import org.kreach.core.internal.random.Streams;
import org.kreach.core.internal.text.Require;

/**
 * Simulates a policy, on an embedding or on the true system. Runs are cut into tiles by their
 * number alone, and each tile has its own random stream.
 *
 * @param purpose names the streams and the progress bar
 * @param aligned keeps finished runs in the batch, so that two policies meet the same noise
 */
public record Rollouts(
    StochasticSystem system,
    ReachProblem problem,
    Policy policy,
    long seed,
    String purpose,
    boolean aligned) {
  /** Sees the runs that are still open at each step, with their inputs; from several threads. */
  public interface Watcher {
    Watcher NONE = (step, runs, inputs) -> new int[0];

    /** Returns the runs that win here and now. */
    int[] see(int step, Runs runs, Matrix inputs);
  }

  /** A number for each open run at a step, such as its cost; from several threads. */
  public interface Meter {
    double[] read(int step, Matrix readings, Matrix inputs);

    /** Counts the runs that are still open at a step. */
    static Meter openAt(int last) {
      return (step, readings, inputs) -> Vectors.filled(readings.rows, step == last ? 1 : 0);
    }
  }

  /** For each start, the runs that succeeded, and the meter's readings summed over all runs. */
  public record Tally(int[] successes, double[] sums) {}

  /** For each start, how many of {@code runs} runs from the given step succeed. */
  public int[] successes(StartSet starts, int step, int runs) {
    return successes(starts, step, runs, Watcher.NONE);
  }

  public int[] successes(StartSet starts, int step, int runs, Watcher watcher) {
    return tally(starts, step, runs, watcher, null).successes;
  }

  public Tally tally(StartSet starts, int runs, Meter meter) {
    return tally(starts, 0, runs, Watcher.NONE, meter);
  }

  private Tally tally(StartSet starts, int step, int runs, Watcher watcher, @Nullable Meter meter) {
    // Exact sums do not depend on the order in which tiles finish.
    Map<Integer, BigDecimal> sums = new ConcurrentHashMap<>();
    Automaton automaton = new Automaton(problem);
    Matrix points = starts.points();
    int[] open = automaton.openStarts(step, starts);
    int[] successes =
        starts.distribution().isPresent()
            ? new int[1]
            : Arrays.stream(automaton.outcomes(step, points))
                .mapToInt(o -> o == Automaton.WON ? runs : 0)
                .toArray();
    long total = (long) open.length * runs;
    int tile = Math.max(8, Math.min(1024, (1 << 18) / points.cols));
    Require.that(
        total / tile < Integer.MAX_VALUE,
        "%d runs from each of %d starts are too many",
        runs,
        open.length);
    Parallel.forEach(
        purpose,
        (int) ((total + tile - 1) / tile),
        t -> {
          RandomGenerator random = Streams.of(seed, purpose, t);
          long first = (long) t * tile;
          int[] owners = new int[(int) Math.min(tile, total - first)];
          Arrays.setAll(owners, i -> open[(int) ((first + i) / runs)]);
          double[] metered = new double[owners.length];
          boolean[] won =
              finish(
                  Runs.begin(
                      CarryingSystem.of(system),
                      CarryingPolicy.of(policy).carry(),
                      starts,
                      owners,
                      step,
                      random),
                  step,
                  random,
                  watcher,
                  meter,
                  metered);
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

  /** Takes each run to its outcome. */
  private boolean[] finish(
      Runs from,
      int firstStep,
      RandomGenerator random,
      Watcher watcher,
      @Nullable Meter meter,
      double[] metered) {
    Automaton automaton = new Automaton(problem);
    CarryingSystem plant = CarryingSystem.of(system);
    CarryingPolicy controller = CarryingPolicy.of(policy);
    boolean[] won = new boolean[from.readings().rows];
    int[] numbers = Vectors.range(won.length);
    Runs runs = from;
    Matrix modes = automaton.start(firstStep, from.readings());
    for (int step = firstStep; ; step++) {
      double[] now = modes.data;
      mark(won, numbers, now);
      int[] open = Vectors.where(numbers.length, i -> Automaton.isOpen(now[i]));
      if (open.length == 0) {
        return won;
      }
      numbers = Vectors.select(numbers, open);
      runs = runs.keep(open);
      Matrix readings = runs.readings();
      Matrix inputs = controller.inputs(step, readings, runs.ofPolicy());
      inputs.requireFinite("the policy's inputs");
      int[] winners = watcher.see(step, runs, inputs);
      if (meter != null) {
        double[] amounts = meter.read(step, readings, inputs);
        for (int i = 0; i < numbers.length; i++) {
          metered[numbers[i]] += amounts[i];
        }
      }
      Matrix next = draw(plant, runs, inputs, numbers, won.length, random);
      modes = automaton.update(step, modes.keep(open), readings, inputs, next);
      for (int winner : winners) {
        modes.data[winner] = Automaton.WON;
      }
      runs =
          new Runs(
              next,
              plant.carry().update(step, runs.ofSystem(), readings, inputs, next),
              controller.carry().update(step, runs.ofPolicy(), readings, inputs, next));
    }
  }

  /**
   * Apart from the loop over steps, which the compiler would otherwise take for hot and inline
   * whole.
   */
  private static void mark(boolean[] won, int[] numbers, double[] modes) {
    for (int i = 0; i < numbers.length; i++) {
      won[numbers[i]] = modes[i] == Automaton.WON;
    }
  }

  private Matrix draw(
      CarryingSystem plant,
      Runs runs,
      Matrix inputs,
      int[] numbers,
      int all,
      RandomGenerator random) {
    if (!aligned || numbers.length == all) {
      return plant.draw(runs.readings(), runs.ofSystem(), inputs, random);
    }
    int[] slots = new int[all];
    for (int i = 0; i < numbers.length; i++) {
      slots[numbers[i]] = i;
    }
    return plant
        .draw(
            runs.readings().select(slots),
            runs.ofSystem().select(slots),
            inputs.select(slots),
            random)
        .select(numbers);
  }
}
