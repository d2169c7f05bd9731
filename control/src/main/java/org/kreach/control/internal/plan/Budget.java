package org.kreach.control.internal.plan;

import java.util.Arrays;
import java.util.function.ToDoubleBiFunction;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.core.internal.text.Require;
import org.kreach.core.internal.text.Text;

/** What a cheapest policy must achieve, and what a step costs from a state under an input. */
public record Budget(ToDoubleBiFunction<double[], double[]> cost, double probability) {
  public Budget {
    Require.fraction("probability", probability);
  }

  /** The cost of each row's state and input. */
  public static double[] costs(
      ToDoubleBiFunction<double[], double[]> cost, Matrix states, Matrix inputs) {
    return Vectors.of(
        states.rows,
        i -> {
          double amount = cost.applyAsDouble(states.point(i), inputs.point(i));
          if (!(amount >= 0 && Double.isFinite(amount))) {
            throw new IllegalArgumentException(
                Text.format(
                    "a cost must be finite and at least 0, but is %s at the state %s under the"
                        + " input %s",
                    amount, Text.vector(states.point(i)), Text.vector(inputs.point(i))));
          }
          return amount;
        });
  }

  /** For an observer's states, of which the first so many are the readings. */
  Budget onReadings(int dimension) {
    return new Budget(
        (state, input) -> cost.applyAsDouble(Arrays.copyOf(state, dimension), input), probability);
  }
}
