package org.kreach.embedding;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.kreach.core.Diagnostic;
import org.kreach.core.Transitions;
import org.kreach.core.internal.diagnostics.Code;

/**
 * A fitted, immutable estimate of the next state's distribution, as an operator on functions.
 *
 * <p>An embedding of your own should either be a {@link org.kreach.core.StochasticSystem} too, or
 * make all its calls to the function within {@link #expect}. Otherwise a recursion costs
 * exponentially in the horizon. One that is an {@link org.kreach.core.AdditiveSystem} gets the
 * solvers' fast paths.
 */
public interface Embedding {
  /** What it was fitted to. */
  Transitions samples();

  /** (x, u) → E f(y). */
  Expectation expect(StateFunction function);

  default FitReport report() {
    return new FitReport(getClass().getSimpleName(), Map.of(), List.of());
  }

  /** Reasons to doubt the fit: the warnings of {@link #report}, each with a code. */
  default List<Diagnostic> diagnostics() {
    return report().warnings().stream().map(Code.ESTIMATOR::of).toList();
  }

  /**
   * Fits again, without tuning again, on the given rows of {@link #samples}. Rows come in upward
   * order and may repeat. Intervals need this, and so does the correction of a maximal policy's
   * optimism. Empty if it is not supported.
   */
  default Optional<Embedding> refit(int[] rows) {
    return Optional.empty();
  }

  /**
   * The {@link #refit} for a bootstrap resample, from which intervals come. Override it if they
   * should also show what tuning may have got wrong.
   */
  default Optional<Embedding> resample(int[] rows) {
    return refit(rows);
  }
}
