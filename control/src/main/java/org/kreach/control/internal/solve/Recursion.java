package org.kreach.control.internal.solve;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.kreach.core.Policy;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.parallel.Parallel;
import org.kreach.embedding.Expectation;
import org.kreach.embedding.internal.seam.BatchFunction;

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

  /**
   * With a lattice, the smooth part of each value is interpolated and the sets are applied exactly
   * on top. Without one, the operator must evaluate its function at once.
   */
  public Recursion(StepRule rule, Operator operator, Choice choice, @Nullable Lattice lattice) {
    this.rule = rule;
    this.choice = choice;
    this.lattice = lattice;
    expectations = new Expectation[rule.horizon()];
    for (int step = rule.horizon(); step > 0; step--) {
      expectations[step - 1] =
          operator.expect(List.of(rule), step, List.of(continuation(step, lattice))).get(0);
      Parallel.listener().advanced("recursing", rule.horizon() - step + 1, rule.horizon());
    }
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
