package org.kreach.control.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.kreach.control.Reachability;
import org.kreach.control.Starts;
import org.kreach.control.Support;
import org.kreach.core.Points;
import org.kreach.core.Policy;
import org.kreach.core.ReachProblem;
import org.kreach.core.StochasticSystem;
import org.kreach.core.Transitions;
import org.kreach.core.internal.linear.ColumnStats;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.core.internal.parallel.Lazy;
import org.kreach.core.internal.random.Streams;
import org.kreach.embedding.internal.seam.TransitionKernel;

/**
 * The probability of meeting an uncovered state and input before the outcome is settled. That is a
 * first-hitting problem of its own, and the same solvers answer it.
 */
public final class Exposure {
  private final Task task;
  private final Policy policy;
  private final Rules rules;
  private final @Nullable Function<Matrix, boolean[]> reach;
  private final Lazy<Coverage> coverage;

  /** The leading columns of (x, u) that coverage is judged on. */
  private final int judged;

  private Exposure(Task task, Policy policy) {
    this.task = task;
    this.policy = policy;
    rules = new Rules(task.problem());
    reach = TransitionKernel.of(task.embedding()).reach().orElse(null);
    Transitions samples = task.embedding().samples();
    boolean closedLoop = samples.inputDimension() > 0 && droveTheSamples(samples);
    judged = samples.stateDimension() + (closedLoop ? 0 : samples.inputDimension());
    coverage =
        new Lazy<>(() -> closedLoop ? Coverage.of(samples.withoutInputs()) : task.coverage().get());
  }

  /**
   * If the policy made the samples' inputs at every step, a state that is covered has its input
   * covered too.
   */
  private boolean droveTheSamples(Transitions samples) {
    int[] rows = Streams.subset(samples.count(), 256);
    Matrix states = Matrix.of(samples.states()).keep(rows);
    Matrix inputs = Matrix.of(samples.inputs()).keep(rows);
    double[] spread = ColumnStats.of(inputs).deviation();
    return Arrays.stream(Streams.subset(rules.horizon(), 32))
        .allMatch(
            step -> {
              double[] own = Matrix.of(policy.inputs(step, states)).data;
              return IntStream.range(0, own.length)
                  .allMatch(
                      i -> Math.abs(own[i] - inputs.data[i]) <= 0.01 * spread[i % inputs.cols]);
            });
  }

  public static Support assess(Task task, Policy policy) {
    if (task.problem().horizon() == 0) {
      return new Support(new double[task.starts().count()], Optional.empty());
    }
    Exposure exposure = new Exposure(task, policy);
    ReachProblem problem =
        ReachProblem.firstHitting(task.problem().horizon() - 1, exposure::open, exposure::exposed);
    double[] values =
        new Evaluator(
                TransitionKernel.of(task.embedding()),
                problem,
                Reachability.Method.AUTO,
                Precision.ROUGH,
                task.seed())
            .run(policy, task.starts())
            .probabilities();
    int[] flagged = Vectors.where(values.length, i -> values[i] > Support.TOLERATED_EXPOSURE);
    return new Support(
        values,
        flagged.length == 0
            ? Optional.empty()
            : exposure.gap(Evaluator.some(task.starts(), flagged)));
  }

  private Rules.BatchRegion open(int step) {
    return states -> {
      boolean[] open = new boolean[states.rows];
      Arrays.stream(rules.open(step, states)).forEach(i -> open[i] = true);
      return open;
    };
  }

  private Rules.BatchRegion exposed(int step) {
    return states -> {
      boolean[] exposed = new boolean[states.rows];
      int[] open = rules.open(step, states);
      if (open.length > 0) {
        Matrix live = states.keep(open);
        Arrays.stream(uncovered(live.beside(Matrix.of(policy.inputs(step, live)))))
            .forEach(i -> exposed[open[i]] = true);
      }
      return exposed;
    };
  }

  private int[] uncovered(Matrix queries) {
    boolean[] reached = reach == null ? null : reach.apply(queries);
    double[] query = new double[judged];
    return Vectors.where(
        queries.rows,
        i -> (reached != null && !reached[i]) || !coverage.get().covers(queries.point(i, query)));
  }

  /** The box around most of the uncovered queries that the flagged starts lead to. */
  private Optional<Points> gap(Starts flagged) {
    Matrix points = Matrix.of(flagged.points());
    Matrix starts =
        points.keep(
            Streams.subset(
                points.rows, Math.max(4, 8192 / points.cols / task.problem().horizon())));
    List<Matrix> found = new ArrayList<>();
    Rollouts.Observer collect =
        (step, states, inputs) -> {
          Matrix queries = states.beside(inputs);
          found.add(queries.keep(uncovered(queries)));
        };
    if (task.embedding() instanceof StochasticSystem system) {
      new Rollouts(system, task.problem(), policy, task.seed(), "gaps", false)
          .finish(
              starts.repeatEach(Math.max(1, 128 / starts.rows)),
              0,
              Streams.of(task.seed(), "gaps", 0),
              collect);
    } else {
      Matrix successors = Matrix.of(task.embedding().samples().next());
      for (int step = 0;
          step < Math.min(2, task.problem().horizon()) && found.stream().allMatch(m -> m.rows == 0);
          step++) {
        Matrix states = step == 0 ? starts : successors.keep(Streams.subset(successors.rows, 4096));
        states = states.keep(rules.open(step, states));
        if (states.rows > 0) {
          collect.see(step, states, Matrix.of(policy.inputs(step, states)));
        }
      }
    }
    if (found.stream().allMatch(m -> m.rows == 0)) {
      return Optional.empty();
    }
    Matrix queries = Matrix.stack(found);
    return Optional.of(
        Matrix.fill(
            2, queries.cols, (i, j) -> Vectors.quantile(queries.column(j), i == 0 ? 0.02 : 0.98)));
  }
}
