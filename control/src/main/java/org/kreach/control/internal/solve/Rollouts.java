package org.kreach.control.internal.solve;

import java.util.Arrays;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.kreach.control.internal.question.Automaton;
import org.kreach.control.internal.question.StartSet;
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
  public int[] successes(StartSet starts, int step, int runs) {
    Automaton automaton = new Automaton(problem);
    Matrix points = starts.points();
    Distribution distribution = starts.distribution().orElse(null);
    int[] open = automaton.openStarts(step, starts);
    int[] successes =
        distribution != null
            ? new int[1]
            : Arrays.stream(automaton.outcomes(step, points))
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
  public interface Observer {
    void see(int step, Matrix states, Matrix inputs);
  }

  /** Runs each state to its outcome, 1 or 0. A run that diverges has lost. */
  public double[] finish(Matrix from, int firstStep, RandomGenerator random, Observer observer) {
    Automaton automaton = new Automaton(problem);
    double[] results = new double[from.rows];
    int[] runs = Vectors.range(from.rows);
    Matrix states = from;
    Matrix modes = automaton.start(firstStep, from);
    for (int step = firstStep; ; step++) {
      double[] outcomes = modes.data;
      for (int i = 0; i < runs.length; i++) {
        results[runs[i]] = Math.max(0, outcomes[i]);
      }
      int[] open = Vectors.where(runs.length, i -> outcomes[i] == Automaton.OPEN);
      if (open.length == 0) {
        return results;
      }
      runs = Vectors.select(runs, open);
      states = states.keep(open);
      Matrix inputs = Matrix.of(policy.inputs(step, states));
      inputs.requireFinite("the policy's inputs");
      observer.see(step, states, inputs);
      Matrix next = advance(states, inputs, runs, from.rows, random);
      modes = automaton.update(step, modes.keep(open), states, inputs, next);
      states = next;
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
}
