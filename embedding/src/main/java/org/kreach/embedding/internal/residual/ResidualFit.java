package org.kreach.embedding.internal.residual;

import org.kreach.core.Transitions;
import org.kreach.core.internal.logs.Episodes;
import org.kreach.core.internal.text.Require;
import org.kreach.core.internal.text.Text;
import org.kreach.embedding.ResidualEmbedding;
import org.kreach.embedding.internal.setup.CleanSamples;
import org.kreach.embedding.internal.setup.FitOptions;

/** Puts the residual estimator together from its fitted parts. */
public final class ResidualFit {
  private static final int FEWEST_SAMPLES = 12;

  private ResidualFit() {}

  public static void requireFits(int count, int stateDimension, int inputDimension) {
    Require.that(
        count >= FEWEST_SAMPLES,
        "the residual estimator needs at least %d distinct transitions, and there are %d",
        FEWEST_SAMPLES,
        count);
    Require.memory(
        Text.format("fitting %d transitions of %d coordinates", count, stateDimension),
        8.0 * count * (12.0 * stateDimension + 4 * inputDimension + 8),
        "use fewer samples or coordinates");
  }

  public static ResidualEmbedding fit(Transitions given, FitOptions options) {
    CleanSamples clean = CleanSamples.of(given);
    requireFits(
        Episodes.survivors(clean.samples()).length, given.stateDimension(), given.inputDimension());
    return LayeredFit.search(clean, options).model();
  }
}
