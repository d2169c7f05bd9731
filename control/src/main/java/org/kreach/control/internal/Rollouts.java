package org.kreach.control.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.kreach.control.Starts;
import org.kreach.core.Distribution;
import org.kreach.core.Policy;
import org.kreach.core.ReachProblem;
import org.kreach.core.StochasticSystem;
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
  /** For each start, how many of {@code runs} runs from the given step succeed. */
  public int[] successes(Starts starts, int step, int runs) {
    Rules rules = new Rules(problem);
    Matrix points = Matrix.of(starts.points());
    Distribution distribution = starts.distribution().orElse(null);
    int[] open = rules.openStarts(step, starts);
    int[] successes =
        distribution != null
            ? new int[1]
            : Arrays.stream(rules.outcomes(step, points))
                .mapToInt(o -> o == 1 ? runs : 0)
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
          int[] owners =
              IntStream.range(0, (int) Math.min(tile, total - first))
                  .map(i -> open[(int) ((first + i) / runs)])
                  .toArray();
          double[] outcomes =
              finish(
                  distribution == null
                      ? points.select(owners)
                      : Matrix.of(distribution.draw(owners.length, random)),
                  step,
                  random,
                  (k, x, u) -> {});
          synchronized (successes) {
            for (int i = 0; i < owners.length; i++) {
              successes[owners[i]] += (int) outcomes[i];
            }
          }
        });
    return successes;
  }

  /** Sees the states that are still open at each step, with their inputs. */
  interface Observer {
    void see(int step, Matrix states, Matrix inputs);
  }

  /** Runs each state to its outcome, 1 or 0. A run that diverges has lost. */
  double[] finish(Matrix from, int firstStep, RandomGenerator random, Observer observer) {
    Rules rules = new Rules(problem);
    double[] results = new double[from.rows];
    int[] runs = Vectors.range(from.rows);
    Matrix states = from;
    for (int step = firstStep; ; step++) {
      Matrix now = states;
      double[] outcomes = rules.outcomes(step, now);
      for (int i = 0; i < runs.length; i++) {
        outcomes[i] = outcomes[i] != 0 && now.isFinite(i) ? outcomes[i] : 0;
        results[runs[i]] = Math.max(0, outcomes[i]);
      }
      int[] open = Vectors.where(runs.length, i -> outcomes[i] == Rules.OPEN);
      if (open.length == 0) {
        return results;
      }
      for (int i = 0; i < open.length; i++) {
        runs[i] = runs[open[i]];
      }
      runs = Arrays.copyOf(runs, open.length);
      states = now.keep(open);
      Matrix inputs = Matrix.of(policy.inputs(step, states));
      inputs.requireFinite("the policy's inputs");
      observer.see(step, states, inputs);
      states = advance(states, inputs, runs, from.rows, random);
    }
  }

  private Matrix advance(
      Matrix states, Matrix inputs, int[] runs, int all, RandomGenerator random) {
    if (!aligned || runs.length == all) {
      return Matrix.of(system.step(states, inputs, random));
    }
    int[] slots = new int[all];
    for (int i = 0; i < runs.length; i++) {
      slots[runs[i]] = i;
    }
    return Matrix.of(system.step(states.select(slots), inputs.select(slots), random)).select(runs);
  }

  /** One run, for a picture: its states up to the one that settles it. */
  public record Trace(Matrix states, boolean succeeded) {}

  public Trace trace(double[] start, int run) {
    List<Matrix> states = new ArrayList<>(List.of(Matrix.row(start)));
    RandomGenerator random = Streams.of(seed, purpose, run);
    for (int step = 0; ; step++) {
      Matrix now = states.get(step);
      double outcome = now.isFinite(0) ? new Rules(problem).outcomes(step, now)[0] : 0;
      if (outcome != Rules.OPEN) {
        return new Trace(Matrix.stack(states), outcome == 1);
      }
      states.add(Matrix.of(system.step(now, policy.inputs(step, now), random)));
    }
  }
}
