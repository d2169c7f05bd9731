package org.kreach.control.internal.question;

import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.text.Text;

/** What one step costs, for each row of states and inputs. */
public interface StageCost {
  double[] of(int step, Matrix states, Matrix inputs);

  /** The amount, unless it is no cost. */
  static double checked(double amount, double[] state, double[] input) {
    if (!(amount >= 0 && Double.isFinite(amount))) {
      throw new IllegalArgumentException(
          Text.format(
              "a cost must be finite and at least 0, but is %s at the state %s under the input %s",
              amount, Text.vector(state), Text.vector(input)));
    }
    return amount;
  }
}
