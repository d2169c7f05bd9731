package org.kreach.embedding.internal.memory;

import java.util.Arrays;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.embedding.internal.noise.StateBounds;
import org.kreach.embedding.internal.regression.MeanModel;

/**
 * What the search for a memory needs to know of the fit that has none. The matrices have a row for
 * each transition that did not fail.
 *
 * @param mean of the reading, the input and the next modes
 * @param forecasts each from the other blocks
 * @param residuals of those forecasts, before any wall
 * @param noisy the coordinates that leave anything to explain
 * @param modes the coordinates that are categories, which the mean leaves out
 */
public record PlainFit(
    MeanModel mean,
    Matrix forecasts,
    Matrix residuals,
    int[] noisy,
    int[] modes,
    StateBounds bounds) {
  boolean isMode(int output) {
    return Arrays.stream(modes).anyMatch(j -> j == output);
  }

  /** Whether the forecast is more than an affine function of the reading and the input. */
  boolean isRich(int output) {
    return !isMode(output) && (modes.length > 0 || !mean.isAffine(output));
  }
}
