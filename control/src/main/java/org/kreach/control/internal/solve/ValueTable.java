package org.kreach.control.internal.solve;

import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.kreach.control.internal.question.Automaton;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.core.internal.parallel.Lazy;
import org.kreach.core.internal.parallel.Parallel;
import org.kreach.embedding.Expectation;
import org.kreach.embedding.internal.spi.BatchFunction;

/** One rule's values at every step and state, from a {@link Recursion}. */
public final class ValueTable {
  private static final int TILE = 1 << 14;

  /** Turns the expectation of the next value into a value for each state. */
  public interface Decision {
    double[] values(int step, double mode, Expectation next, Matrix states);

    /** The same at all of the lattice's nodes. */
    default double[] atNodes(int step, double mode, Expectation next, Matrix nodes) {
      return values(step, mode, next, nodes);
    }

    /** The first step, of so many, at which it decides otherwise than at step 0. */
    default int firstChange(Matrix nodes, int steps) {
      return steps;
    }
  }

  private final Automaton automaton;
  private final StepRule rule;
  private final Decision decision;
  private final @Nullable Lattice lattice;

  /** For each step and mode, the expectation of the value at the next step. */
  private final Expectation[][] expectations;

  private ValueTable(
      Automaton automaton, StepRule rule, Decision decision, @Nullable Lattice lattice) {
    this.automaton = automaton;
    this.rule = rule;
    this.decision = decision;
    this.lattice = lattice;
    expectations = new Expectation[automaton.horizon()][];
  }

  /** Without a lattice, the operator must evaluate its function at once. */
  public static ValueTable exact(
      Automaton automaton, StepRule rule, Operator operator, Decision decision) {
    ValueTable table = new ValueTable(automaton, rule, decision, null);
    table.fill(operator, Recursion.StoppingRule.NEVER);
    return table;
  }

  /** The smooth part of each value is interpolated, and the sets are applied exactly on top. */
  public static ValueTable on(
      Lattice lattice, SteadyState steady, StepRule rule, Operator operator, Decision decision) {
    ValueTable table = new ValueTable(steady.automaton(), rule, decision, lattice);
    Lazy<Integer> unchanging =
        new Lazy<>(() -> decision.firstChange(lattice.nodes(), steady.automaton().horizon()));
    table.fill(
        operator,
        (step, values, later) -> {
          OptionalDouble factor = steady.factor(step, values, later);
          boolean settled = factor.isPresent() && !lattice.moves() && step < unchanging.get();
          if (settled) {
            table.repeat(step, factor.getAsDouble());
          }
          return settled;
        });
    return table;
  }

  /** The same through every step, for values whose small differences matter. */
  static ValueTable throughout(
      Lattice lattice, Automaton automaton, StepRule rule, Operator operator, Decision decision) {
    ValueTable table = new ValueTable(automaton, rule, decision, lattice);
    table.fill(operator, Recursion.StoppingRule.NEVER);
    return table;
  }

  /** The value of going on from states that have left a run in an open mode at a step. */
  public double[] onward(int step, double mode, Matrix states) {
    return exact(step).get(Automaton.index(mode)).apply(states);
  }

  private void fill(Operator operator, Recursion.StoppingRule stop) {
    int horizon = automaton.horizon();
    Matrix still = lattice == null || lattice.moves() ? null : lattice.nodes();
    new Recursion(automaton, List.of(rule), operator)
        .run(
            horizon,
            (step, next) -> {
              expectations[step] =
                  next.stream().map(rules -> rules.get(0)).toArray(Expectation[]::new);
              Parallel.listener().advanced("recursing", horizon - step, horizon);
              return lattice == null || step == 0
                  ? new Recursion.Values(List.of(exact(step)), new double[0])
                  : tabulated(
                      step, lattice.at(step), still != null ? still : lattice.at(step).nodes());
            },
            stop);
    Parallel.listener().advanced("recursing", horizon, horizon);
  }

  private List<BatchFunction> exact(int step) {
    return IntStream.range(0, automaton.modes())
        .<BatchFunction>mapToObj(
            mode ->
                states ->
                    decision.values(step, Automaton.mode(mode), expectations[step][mode], states))
        .toList();
  }

  private Recursion.Values tabulated(int step, Lattice now, Matrix nodes) {
    List<double[]> values =
        IntStream.range(0, automaton.modes())
            .mapToObj(
                mode ->
                    decision.atNodes(step, Automaton.mode(mode), expectations[step][mode], nodes))
            .toList();
    return new Recursion.Values(
        List.of(values.stream().<BatchFunction>map(own -> new Lattice.Field(now, own)).toList()),
        values.stream().reduce(Vectors::concat).orElseThrow());
  }

  /** Fills the steps before this one, each with the next times the factor. */
  private void repeat(int known, double factor) {
    for (int step = 0; step < known; step++) {
      double scale = Math.pow(factor, known - step);
      expectations[step] =
          Arrays.stream(expectations[known])
              .<Expectation>map(
                  later ->
                      (states, inputs) -> {
                        double[] values = later.at(states, inputs);
                        return Vectors.of(values.length, i -> scale * values[i]);
                      })
              .toArray(Expectation[]::new);
    }
  }

  /** For each step, the expectation of the next value from a mode. */
  public List<Expectation> expectations(int mode) {
    return Arrays.stream(expectations).map(byMode -> byMode[mode]).toList();
  }

  /**
   * The value of runs that begin at a step, a tile at a time. Points that far outnumber the nodes
   * are interpolated.
   */
  double[] values(int step, Matrix points) {
    List<BatchFunction> onward =
        lattice != null && points.rows > 4 * lattice.size() && step < automaton.horizon()
            ? tabulated(step, lattice.at(step), lattice.at(step).nodes()).functions().get(0)
            : exact(step);
    BatchFunction value = rule.value(step, Automaton.OPEN, onward);
    double[] values = new double[points.rows];
    for (int from = 0; from < points.rows; from += TILE) {
      double[] part = value.apply(points.slice(from, Math.min(points.rows, from + TILE)));
      System.arraycopy(part, 0, values, from, part.length);
    }
    return values;
  }
}
