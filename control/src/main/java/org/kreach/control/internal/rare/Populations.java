package org.kreach.control.internal.rare;

import java.util.List;
import org.hipparchus.distribution.continuous.TDistribution;
import org.kreach.core.internal.linear.Vectors;

/** Independent estimates of one failure probability. */
public record Populations(List<Splitting.Result> results) {
  private double[] each() {
    return results.stream().mapToDouble(Splitting.Result::failure).toArray();
  }

  /** Unbiased, but for being held to 1. */
  public double failure() {
    return Math.min(1, Vectors.mean(each()));
  }

  /** The standard error as a share of the estimate; 1 if nothing failed. */
  public double relativeError() {
    return failure() == 0
        ? 1
        : Vectors.deviation(each()) / Math.sqrt(results.size() - 1.0) / Vectors.mean(each());
  }

  /**
   * The ends of Student's interval on a log scale, which is approximate. If nothing failed, the
   * upper end allows for as many of the heaviest runs as plain simulation would.
   *
   * @param risk that the truth lies beyond one given end
   */
  public double[] interval(double risk) {
    if (failure() == 0) {
      double heaviest =
          results.stream().mapToDouble(Splitting.Result::heaviest).max().orElseThrow();
      return new double[] {0, Math.min(1, -Math.log(risk) * heaviest / results.size())};
    }
    double reach =
        Math.exp(
            new TDistribution(results.size() - 1).inverseCumulativeProbability(1 - risk)
                * relativeError());
    return new double[] {failure() / reach, Math.min(1, failure() * reach)};
  }
}
