package org.kreach.control.internal.solve;

import java.util.Collections;
import java.util.List;
import org.kreach.control.internal.question.Automaton;
import org.kreach.embedding.Expectation;
import org.kreach.embedding.internal.spi.BatchFunction;

/**
 * The Bellman recursion, for every estimator, problem and way of choosing inputs. With q the
 * automaton's mode, V_k(x, q) = choice over u of E[rule(y, q, V_{k+1}) | x, u].
 *
 * @param rules the quantities that are carried back together, such as a probability and a cost
 */
public record Recursion(Automaton automaton, List<StepRule> rules, Operator operator) {

  /**
   * The values of going on from one step.
   *
   * @param functions for each rule and mode
   * @param atNodes the first rule's values at a lattice's nodes, mode after mode; empty without one
   */
  public record Values(List<List<BatchFunction>> functions, double[] atNodes) {}

  /** Turns the expectations of the next values, for each mode and rule, into this step's. */
  public interface Choice {
    Values backUp(int step, List<List<Expectation>> next);
  }

  /** Tells from the values at the nodes whether the earlier steps need not be computed. */
  public interface StoppingRule {
    StoppingRule NEVER = (step, values, later) -> false;

    boolean stops(int step, double[] values, double[] later);
  }

  /** Goes back from after so many steps, and returns the last values that it computed. */
  public Values run(int steps, Choice choice, StoppingRule stop) {
    BatchFunction nothing = states -> new double[states.rows];
    Values values =
        new Values(
            Collections.nCopies(rules.size(), Collections.nCopies(automaton.modes(), nothing)),
            new double[0]);
    for (int step = steps - 1; step >= 0; step--) {
      double[] later = values.atNodes;
      values = choice.backUp(step, operator.expect(rules, step + 1, values.functions));
      if (later.length > 0 && step > 0 && stop.stops(step, values.atNodes, later)) {
        break;
      }
    }
    return values;
  }
}
