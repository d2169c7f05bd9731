package org.kreach.embedding.internal.regression;

import java.util.Optional;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.core.internal.parallel.Lazy;

/**
 * The {@link SelectionRule} for a curve against a plainer mean, with a check for an unmeasured
 * state. Along a few trajectories a curve can gain by memorising that state's course, which
 * misleads everywhere off them. So a gain that is neither large nor certain must also beat an ARX
 * model.
 */
public final class ModelComparison {
  /** In standard errors: no unmeasured state explains a gain this certain. */
  private static final double CERTAIN = 5;

  /** Nor does it explain this share of the loss. */
  private static final double LARGE_GAIN = 0.75;

  private static final double[] FORGETTING = {1, 0.2};

  private final Training scored;
  private final Lazy<Optional<Matrix>> withMemory;

  public ModelComparison(Training scored) {
    this(scored.x(), Vectors.range(scored.rows()), scored);
  }

  /** Losses will be those on {@code scored}, which holds these rows of x. */
  ModelComparison(Matrix x, int[] rows, Training scored) {
    this.scored = scored;
    withMemory =
        new Lazy<>(
            () ->
                scored.blocks().areMostlySingleRows() || scored.rows() > Ridge.MOST_HELD_OUT
                    ? Optional.empty()
                    : Optional.of(errorsWithMemory(x, rows, scored)));
  }

  /** The richer model of an output was picked among so many candidates. */
  public boolean prefers(double[] richer, double[] plainer, double candidates, int output) {
    return SelectionRule.prefers(richer, plainer, candidates)
        && (SelectionRule.gain(richer, plainer) > LARGE_GAIN
            || SelectionRule.standardErrors(richer, plainer) > CERTAIN
            || withMemory
                .get()
                .map(errors -> SelectionRule.prefers(richer, scored.losses(errors, output), 1))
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
