package org.kreach.embedding.internal.regression;

import java.util.Optional;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.core.internal.parallel.Lazy;

/** Decides whether a richer model's held-out gain over a plainer one is real. */
final class ModelComparison {
  /** For one added term this is a z-score near 4, which allows for the many that are tried. */
  private static final double STANDARD_ERRORS = 1.8;

  /** In standard errors: no unmeasured state explains a gain this certain. */
  private static final double BEYOND_DOUBT = 5;

  /** A model that leaves only this share of the loss has found real structure. */
  private static final double LARGE_GAIN = 0.25;

  private static final double[] FORGETTING = {1, 0.2};

  private final Training scored;
  private final Lazy<Optional<Matrix>> withMemory;

  /** Losses will be those on {@code scored}, which holds these rows of x. */
  ModelComparison(Matrix x, int[] rows, Training scored) {
    this.scored = scored;
    withMemory =
        new Lazy<>(
            () ->
                scored.blocks().areMostlySingleRows()
                    ? Optional.empty()
                    : Optional.of(errorsWithMemory(x, rows, scored)));
  }

  /**
   * Along a few trajectories a kernel can also gain by memorising the course of an unmeasured
   * state, which misleads everywhere off them. So a gain that is neither large nor certain must
   * exceed what an affine model gets from knowing the past.
   */
  boolean prefers(double[] richer, double[] plainer, int output) {
    if (Vectors.sum(richer) < LARGE_GAIN * Vectors.sum(plainer)) {
      return Training.beats(richer, plainer, 1);
    }
    return Training.beats(richer, plainer, BEYOND_DOUBT)
        || (Training.beats(richer, plainer, STANDARD_ERRORS)
            && withMemory
                .get()
                .map(errors -> Training.beats(richer, scored.losses(errors, output), 1))
                .orElse(true));
  }

  /** Held-out errors of an affine fit that also sees running averages of the earlier rows. */
  private static Matrix errorsWithMemory(Matrix x, int[] kept, Training part) {
    Matrix columns = part.x();
    for (double rate : FORGETTING) {
      Matrix past = x.copy();
      for (int at = x.cols; at < past.data.length; at++) {
        past.data[at] = (1 - rate) * past.data[at - x.cols] + rate * x.data[at - x.cols];
      }
      columns = columns.beside(past.keep(kept));
    }
    Training data = new Training(columns, part.y(), part.weights(), part.blocks());
    return new RidgePath(Design.affine(columns), data)
        .heldOut(data, Double.POSITIVE_INFINITY)
        .get(0);
  }
}
