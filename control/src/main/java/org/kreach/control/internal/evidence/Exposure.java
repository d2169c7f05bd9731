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
import org.kreach.control.internal.question.StartSet;
import org.kreach.control.internal.solve.Hazard;
import org.kreach.control.internal.solve.PolicyEvaluator;
import org.kreach.control.internal.solve.Precision;
import org.kreach.control.internal.solve.Rollouts;
import org.kreach.core.Points;
import org.kreach.core.Policy;
import org.kreach.core.Transitions;
import org.kreach.core.internal.linear.ColumnStats;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.core.internal.logs.Episodes;
import org.kreach.core.internal.parallel.Lazy;
import org.kreach.core.internal.random.Streams;
import org.kreach.embedding.internal.spi.HiddenState;

/**
 * The probability of meeting an uncovered state and input before the outcome is settled. The
 * solvers that give the probability of success give that too.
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
    automaton = question.automaton();
    reach = question.kernel().reach().orElse(null);
    Transitions samples = question.samples();
    boolean closedLoop = samples.inputDimension() > 0 && droveTheSamples(samples);
    hidden = closedLoop ? null : question.kernel().hiddenState().orElse(null);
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
    if (question.horizon() == 0) {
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
    return PolicyEvaluator.of(question, Precision.ROUGH)
        .encounters(policy, question.starts(), this::uncovered, coverage.get().queryCost());
  }

  /** 1 for each query that is far from the samples, and otherwise 0. */
  private double[] uncovered(Matrix readings, Matrix carried, Matrix inputs) {
    Matrix queries =
        hidden == null
            ? readings.beside(inputs)
            : readings.beside(inputs).beside(hidden.summaries(readings, carried, inputs));
    boolean[] reached = reach == null ? null : reach.apply(queries);
    double[] query = new double[judged];
    return Vectors.of(
        queries.rows,
        i ->
            (reached == null || reached[i]) && coverage.get().covers(queries.point(i, query))
                ? 0
                : 1);
  }

  /** The box around most of the uncovered states and inputs that the flagged starts lead to. */
  private Optional<Points> gap(StartSet flagged) {
    Matrix points = flagged.points();
    StartSet starts =
        flagged.some(
            Streams.subset(flagged.count(), Math.max(4, 8192 / points.cols / automaton.horizon())));
    List<Matrix> found = Collections.synchronizedList(new ArrayList<>());
    Hazard collect =
        (readings, carried, inputs) -> {
          double[] far = uncovered(readings, carried, inputs);
          found.add(readings.beside(inputs).keep(Vectors.where(far.length, i -> far[i] > 0)));
          return far;
        };
    if (question.kernel().simulator().isPresent()) {
      Rollouts.of(question, policy, "gaps")
          .tally(starts, Math.max(1, 128 / starts.count()), collect);
    } else {
      Matrix successors = Episodes.successors(question.samples());
      for (int step = 0;
          step < Math.min(2, automaton.horizon()) && found.stream().allMatch(m -> m.rows == 0);
          step++) {
        Matrix states =
            step == 0 ? starts.points() : successors.keep(Streams.subset(successors.rows, 4096));
        states = states.keep(automaton.open(step, states));
        if (states.rows > 0) {
          collect.at(states, new Matrix(states.rows, 0), Matrix.of(policy.inputs(step, states)));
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
