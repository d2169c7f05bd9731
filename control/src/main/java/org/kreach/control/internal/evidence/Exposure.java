package org.kreach.control.internal.evidence;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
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
import org.kreach.control.internal.solve.Runs;
import org.kreach.core.Points;
import org.kreach.core.Policy;
import org.kreach.core.ReachProblem;
import org.kreach.core.Regions;
import org.kreach.core.StochasticSystem;
import org.kreach.core.Transitions;
import org.kreach.core.internal.carry.CarryingPolicy;
import org.kreach.core.internal.linear.ColumnStats;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.core.internal.logs.Episodes;
import org.kreach.core.internal.parallel.Lazy;
import org.kreach.core.internal.random.Streams;
import org.kreach.core.internal.temporal.Monitor;
import org.kreach.embedding.internal.spi.HiddenState;
import org.kreach.embedding.internal.spi.TransitionKernel;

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

  /** Present if the summaries of a memory are judged too. */
  private final @Nullable HiddenState hidden;

  private Exposure(Question question, Policy policy) {
    this.question = question;
    this.policy = policy;
    automaton = new Automaton(question.problem());
    reach = TransitionKernel.of(question.embedding()).reach().orElse(null);
    Transitions samples = question.embedding().samples();
    boolean closedLoop = samples.inputDimension() > 0 && droveTheSamples(samples);
    hidden =
        closedLoop ? null : TransitionKernel.of(question.embedding()).hiddenState().orElse(null);
    Transitions covering =
        closedLoop
            ? samples.withoutInputs()
            : hidden != null ? hidden.summarisedSamples() : samples;
    judged = covering.stateDimension() + covering.inputDimension();
    coverage =
        closedLoop || hidden != null
            ? new Lazy<>(() -> Coverage.of(covering))
            : new Lazy<>(question.coverage());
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
    double[] values = exposure.probabilities();
    int[] flagged = Vectors.where(values.length, i -> values[i] > tolerated);
    return new Assessment(
        values,
        flagged.length == 0 ? Optional.empty() : exposure.gap(question.starts().some(flagged)));
  }

  private double[] probabilities() {
    TransitionKernel kernel = TransitionKernel.of(question.embedding());
    PolicyEvaluator evaluator =
        new PolicyEvaluator(
            kernel,
            ReachProblem.firstHitting(
                automaton.horizon() - 1, step -> open(automaton, step), this::exposed),
            Solver.AUTO,
            Precision.ROUGH,
            question.seed());
    if (kernel.hiddenState().isEmpty()
        && question.problem().kind() != ReachProblem.Kind.TEMPORAL
        && !CarryingPolicy.of(policy).remembers()) {
      return evaluator.run(policy, question.starts()).probabilities();
    }
    // With a memory, the reading alone does not tell the query, so no set of readings stands for
    // it.
    int runs = evaluator.affordableRuns(policy, question.starts().count());

    return Arrays.stream(
            new Rollouts(
                    kernel.simulator().orElseThrow(),
                    whileOpen(automaton),
                    policy,
                    question.seed(),
                    "covering",
                    false)
                .successes(
                    question.starts(),
                    0,
                    runs,
                    (step, live, inputs) -> uncovered(queries(live, inputs))))
        .mapToDouble(met -> (double) met / runs)
        .toArray();
  }

  private Matrix queries(Runs runs, Matrix inputs) {
    Matrix queries = runs.readings().beside(inputs);
    return hidden == null
        ? queries
        : queries.beside(hidden.summaries(runs.readings(), runs.ofSystem(), inputs));
  }

  /**
   * A problem that goes on while this one is open, and is never won, so that a watcher alone wins
   * it.
   */
  static ReachProblem whileOpen(Automaton automaton) {
    if (automaton.problem().target() instanceof Monitor monitor) {
      return ReachProblem.firstHitting(
          automaton.horizon(), automaton.problem().safe(), monitor.neverWon());
    }
    return ReachProblem.firstHitting(
        automaton.horizon(),
        step -> open(automaton, step),
        Regions.complement(Regions.everywhere()));
  }

  private static Automaton.BatchRegion open(Automaton automaton, int step) {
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

  /** The box around most of the uncovered states and inputs that the flagged starts lead to. */
  private Optional<Points> gap(StartSet flagged) {
    Matrix points = flagged.points();
    StartSet starts =
        flagged.some(
            Streams.subset(flagged.count(), Math.max(4, 8192 / points.cols / automaton.horizon())));
    List<Matrix> found = Collections.synchronizedList(new ArrayList<>());
    Rollouts.Watcher collect =
        (step, runs, inputs) -> {
          found.add(runs.readings().beside(inputs).keep(uncovered(queries(runs, inputs))));
          return new int[0];
        };
    if (question.embedding() instanceof StochasticSystem system) {
      new Rollouts(system, question.problem(), policy, question.seed(), "gaps", false)
          .successes(starts, 0, Math.max(1, 128 / starts.count()), collect);
    } else {
      Matrix successors = Episodes.successors(question.embedding().samples());
      for (int step = 0;
          step < Math.min(2, automaton.horizon()) && found.stream().allMatch(m -> m.rows == 0);
          step++) {
        Matrix states =
            step == 0 ? starts.points() : successors.keep(Streams.subset(successors.rows, 4096));
        states = states.keep(automaton.open(step, states));
        if (states.rows > 0) {
          Matrix nothing = new Matrix(states.rows, 0);
          collect.see(
              step, new Runs(states, nothing, nothing), Matrix.of(policy.inputs(step, states)));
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
