package org.kreach.embedding.internal.spi;

import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;
import org.kreach.core.internal.linear.Matrix;

/**
 * For each of some queries, the centres around which the next state may fall: one for each
 * combination of next modes.
 *
 * @param weights the probability of each centre. What they lack of 1 is the chance that the step
 *     fails. Empty if there is one centre and no step fails
 */
public record Mixture(List<Matrix> centers, List<double[]> weights) {
  public static Mixture certain(Matrix centers) {
    return new Mixture(List.of(centers), List.of());
  }

  /** For each query, the weighted sum of a function of the centres. */
  public double[] average(Function<Matrix, double[]> function) {
    return sum(branch -> function.apply(centers.get(branch)));
  }

  /** The same for values that are given by the centre's place in the list. */
  public double[] sum(IntFunction<double[]> branch) {
    if (weights.isEmpty()) {
      return branch.apply(0);
    }
    double[] sums = new double[weights.get(0).length];
    for (int b = 0; b < centers.size(); b++) {
      double[] values = branch.apply(b);
      double[] weight = weights.get(b);
      for (int i = 0; i < sums.length; i++) {
        sums[i] += weight[i] * values[i];
      }
    }
    return sums;
  }
}
