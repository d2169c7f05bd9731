package org.kreach.report.internal.figures;

import org.jspecify.annotations.Nullable;
import org.kreach.control.Certificate;
import org.kreach.control.Intervals;
import org.kreach.control.Solution;
import org.kreach.control.Support;
import org.kreach.core.ReachProblem;
import org.kreach.core.Transitions;
import org.kreach.embedding.Embedding;

/**
 * What the figures show of a run. Evidence that was not asked for is null.
 *
 * @param samples with their inputs, even if the embedding was fitted without them
 */
public record Findings(
    Layout layout,
    ReachProblem problem,
    long seed,
    Transitions samples,
    Embedding embedding,
    Solution solution,
    double[] probabilities,
    Support support,
    @Nullable Intervals intervals,
    @Nullable Simulated simulated,
    @Nullable Reference reference,
    @Nullable Certificate certificate) {
  /** The success rate of so many runs on the system from each start, and the rate to reach. */
  public record Simulated(double[] rates, int runs, @Nullable Double threshold) {}

  /** A model-based answer at each start. */
  public record Reference(String label, double[] values) {}
}
