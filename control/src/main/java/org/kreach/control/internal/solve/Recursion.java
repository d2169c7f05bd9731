package org.kreach.control.internal.solve;

import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.kreach.core.Policy;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.core.internal.parallel.Lazy;
import org.kreach.core.internal.parallel.Parallel;
import org.kreach.embedding.Expectation;
import org.kreach.embedding.internal.spi.BatchFunction;

/** The one backward recursion, for every estimator, step rule and way of choosing inputs. */
public final class Recursion {
  private static final int TILE = 1 << 14;

  /** Turns the expectation of the next value into a value for each state. */
  public interface Choice {
    double[] values(int step, Expectation next, Matrix states);

    static Choice of(Policy policy) {
      return (step, next, states) -> {
        Matrix inputs = Matrix.of(policy.inputs(step, states));
        inputs.requireFinite("the policy's inputs");
        return next.at(states, inputs);
      };
    }
  }

  private final StepRule rule;
  private final Choice choice;
  private final @Nullable Lattice lattice;

  /** Entry k is the expectation of the value at step k + 1. */
  private final Expectation[] expectations;

  /** Without a lattice, the operator must evaluate its function at once. */
  public Recursion(StepRule rule, Operator operator, Choice choice) {
    this(rule, choice, null);
    for (int step = rule.horizon(); step > 0; step--) {
      expect(operator, step, continuation(step, null));
    }
  }

  /** The smooth part of each value is interpolated, and the sets are applied exactly on top. */
  Recursion(StepRule rule, Operator operator, Policy policy, Lattice lattice, SteadyState steady) {
    this(rule, Choice.of(policy), lattice);
    Matrix nodes = lattice.nodes();
    Lazy<Integer> unchanging = new Lazy<>(() -> firstChange(policy, nodes, rule.horizon()));
    double[] later = new double[0];
    expect(operator, rule.horizon(), continuation(rule.horizon(), null));
    for (int step = rule.horizon() - 1; step > 0; step--) {
      double[] values = choice.values(step, expectations[step], nodes);
      expect(operator, step, new Lattice.Field(lattice, values));
      OptionalDouble factor =
          later.length == 0 ? OptionalDouble.empty() : steady.factor(step, values, later);
      if (factor.isPresent() && step < unchanging.get()) {
        repeat(step - 1, factor.getAsDouble());
        return;
      }
      later = values;
    }
  }

  private Recursion(StepRule rule, Choice choice, @Nullable Lattice lattice) {
    this.rule = rule;
    this.choice = choice;
    this.lattice = lattice;
    expectations = new Expectation[rule.horizon()];
  }

  private void expect(Operator operator, int step, BatchFunction continuation) {
    expectations[step - 1] = operator.expect(List.of(rule), step, List.of(continuation)).get(0);
    Parallel.listener().advanced("recursing", rule.horizon() - step + 1, rule.horizon());
  }

  /** The first step at which the policy is not that of step 0. */
  private static int firstChange(Policy policy, Matrix nodes, int horizon) {
    double[] first = Matrix.of(policy.inputs(0, nodes)).data;
    return IntStream.range(1, horizon)
        .filter(step -> !Arrays.equals(first, Matrix.of(policy.inputs(step, nodes)).data))
        .findFirst()
        .orElse(horizon);
  }

  /** Fills the entries before this one, each with the next times the factor. */
  private void repeat(int last, double factor) {
    Expectation known = expectations[last];
    for (int entry = 0; entry < last; entry++) {
      double scale = Math.pow(factor, last - entry);
      expectations[entry] =
          (states, inputs) -> {
            double[] values = known.at(states, inputs);
            return Vectors.of(values.length, i -> scale * values[i]);
          };
    }
    Parallel.listener().advanced("recursing", rule.horizon(), rule.horizon());
  }

  public List<Expectation> expectations() {
    return List.of(expectations);
  }

  /**
   * The value at a step, a tile at a time. Points that far outnumber the nodes are interpolated.
   */
  double[] values(int step, Matrix points) {
    BatchFunction value =
        rule.value(
            step,
            continuation(
                step, lattice != null && points.rows > 4 * lattice.size() ? lattice : null));
    double[] values = new double[points.rows];
    for (int from = 0; from < points.rows; from += TILE) {
      double[] part = value.apply(points.slice(from, Math.min(points.rows, from + TILE)));
      System.arraycopy(part, 0, values, from, part.length);
    }
    return values;
  }

  private BatchFunction continuation(int step, @Nullable Lattice support) {
    BatchFunction exact = states -> choice.values(step, expectations[step], states);
    return support == null || step == rule.horizon() ? exact : support.tabulate(exact);
  }
}
