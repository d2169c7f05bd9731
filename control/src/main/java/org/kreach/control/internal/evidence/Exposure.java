package org.kreach.control.internal.evidence;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.kreach.control.internal.coverage.Coverage;
import org.kreach.control.internal.question.Automaton;
import org.kreach.control.internal.question.Question;
import org.kreach.control.internal.question.Solver;
import org.kreach.control.internal.question.StartSet;
import org.kreach.control.internal.solve.PolicyEvaluator;
import org.kreach.control.internal.solve.Precision;
import org.kreach.control.internal.solve.Rollouts;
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
  private final Question question;
  private final Policy policy;
  private final Automaton automaton;
  private final @Nullable Function<Matrix, boolean[]> reach;
  private final Lazy<Coverage> coverage;

  /** The leading columns of (x, u) that coverage is judged on. */
  private final int judged;

  private Exposure(Question question, Policy policy) {
    this.question = question;
    this.policy = policy;
    automaton = new Automaton(question.problem());
    reach = TransitionKernel.of(question.embedding()).reach().orElse(null);
    Transitions samples = question.embedding().samples();
    boolean closedLoop = samples.inputDimension() > 0 && droveTheSamples(samples);
    judged = samples.stateDimension() + (closedLoop ? 0 : samples.inputDimension());
    coverage =
        new Lazy<>(
            () -> closedLoop ? Coverage.of(samples.withoutInputs()) : question.coverage().get());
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
    return Arrays.stream(Streams.subset(automaton.horizon(), 32))
        .allMatch(
            step -> {
              double[] own = Matrix.of(policy.inputs(step, states)).data;
              return IntStream.range(0, own.length)
                  .allMatch(
                      i -> Math.abs(own[i] - inputs.data[i]) <= 0.01 * spread[i % inputs.cols]);
            });
  }

  /**
   * Each start's exposure, and the box around the uncovered queries of those that exceed a limit.
   */
  public record Assessment(double[] exposure, Optional<Points> gap) {}

  public static Assessment assess(Question question, Policy policy, double tolerated) {
    if (question.problem().horizon() == 0) {
      return new Assessment(new double[question.starts().count()], Optional.empty());
    }
    Exposure exposure = new Exposure(question, policy);
    ReachProblem problem =
        ReachProblem.firstHitting(
            question.problem().horizon() - 1, exposure::open, exposure::exposed);
    double[] values =
        new PolicyEvaluator(
                TransitionKernel.of(question.embedding()),
                problem,
                Solver.AUTO,
                Precision.ROUGH,
                question.seed())
            .run(policy, question.starts())
            .probabilities();
    int[] flagged = Vectors.where(values.length, i -> values[i] > tolerated);
    return new Assessment(
        values,
        flagged.length == 0 ? Optional.empty() : exposure.gap(question.starts().some(flagged)));
  }

  private Automaton.BatchRegion open(int step) {
    return states -> {
      boolean[] open = new boolean[states.rows];
      Arrays.stream(automaton.open(step, states)).forEach(i -> open[i] = true);
      return open;
    };
  }

  private Automaton.BatchRegion exposed(int step) {
    return states -> {
      boolean[] exposed = new boolean[states.rows];
      int[] open = automaton.open(step, states);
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
  private Optional<Points> gap(StartSet flagged) {
    Matrix points = flagged.points();
    Matrix starts =
        points.keep(
            Streams.subset(
                points.rows, Math.max(4, 8192 / points.cols / question.problem().horizon())));
    List<Matrix> found = new ArrayList<>();
    Rollouts.Observer collect =
        (step, states, inputs) -> {
          Matrix queries = states.beside(inputs);
          found.add(queries.keep(uncovered(queries)));
        };
    if (question.embedding() instanceof StochasticSystem system) {
      new Rollouts(system, question.problem(), policy, question.seed(), "gaps", false)
          .finish(
              starts.repeatEach(Math.max(1, 128 / starts.rows)),
              0,
              Streams.of(question.seed(), "gaps", 0),
              collect);
    } else {
      Matrix successors = Matrix.of(question.embedding().samples().next());
      for (int step = 0;
          step < Math.min(2, question.problem().horizon())
              && found.stream().allMatch(m -> m.rows == 0);
          step++) {
        Matrix states = step == 0 ? starts : successors.keep(Streams.subset(successors.rows, 4096));
        states = states.keep(automaton.open(step, states));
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
