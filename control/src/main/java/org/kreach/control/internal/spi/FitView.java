package org.kreach.control.internal.spi;

import java.util.List;
import org.kreach.control.internal.evidence.HeldOutFit;
import org.kreach.core.ReachProblem;
import org.kreach.core.Regions;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.embedding.Embedding;

/**
 * Held-out forecasts, for pictures. Every matrix has a column for each coordinate asked about.
 *
 * @param errors of one step, in runs of consecutive rows
 * @param windows for each, what was logged and the forecast's quantiles at 5%, 50% and 95%, with a
 *     row per step
 */
public record FitView(List<Matrix> errors, List<List<Matrix>> windows) {
  /** Windows are about so many steps long. */
  public static FitView of(Embedding embedding, int steps, int[] coordinates, long seed) {
    HeldOutFit fit =
        HeldOutFit.of(
            embedding, ReachProblem.safety(steps, Regions.everywhere()), coordinates, seed);
    return new FitView(
        fit.errors(),
        fit.windows().stream()
            .map(window -> List.of(window.logged(), window.low(), window.middle(), window.high()))
            .toList());
  }
}
