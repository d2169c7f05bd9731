package org.kreach.control.internal.policy;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.kreach.control.internal.coverage.Coverage;
import org.kreach.core.internal.encoding.Decoder;
import org.kreach.core.internal.encoding.Encoder;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.embedding.internal.services.MultiquadricFit;
import org.kreach.embedding.internal.services.StoredForms;
import org.kreach.embedding.internal.spi.Centers;
import org.kreach.embedding.internal.spi.PlugIns;

/**
 * Picks the candidate with the best fitted score: {@code weight} times the probability, plus the
 * margin. Both are functions of what fixes the next state's law: its centre, and the columns of (x,
 * u) that the noise depends on.
 *
 * @param mean null if the embedding has no centre; the columns are then all of (x, u)
 */
public record FittedDecider(
    @Nullable Centers mean,
    int[] columns,
    List<MultiquadricFit> surfaces,
    double weight,
    Coverage coverage,
    double cost)
    implements Decider {
  static final String TAG = "fitted";

  static FittedDecider read(Decoder in, PlugIns kernels) {
    return new FittedDecider(
        in.flag() ? StoredForms.readCenters(in, kernels) : null,
        in.integers(),
        in.list(() -> MultiquadricFit.read(in)),
        in.number(),
        Coverage.read(in),
        in.number());
  }

  public FittedDecider with(List<MultiquadricFit> fitted, double probabilityWeight) {
    return new FittedDecider(mean, columns, fitted, probabilityWeight, coverage, cost);
  }

  public Matrix features(Matrix states, Matrix inputs) {
    Matrix queries = states.beside(inputs);
    return mean == null ? queries : mean.at(queries).beside(queries.columns(columns));
  }

  /** The probability and the margin for each state and candidate, candidates fastest. */
  public Matrix scores(MultiquadricFit surface, Matrix states, Matrix candidates) {
    return surface.at(
        features(states.repeatEach(candidates.rows), candidates.repeatAll(states.rows)));
  }

  @Override
  public Matrix decide(int step, Matrix states, Matrix candidates) {
    Matrix scores = scores(surfaces.get(Math.min(step, surfaces.size() - 1)), states, candidates);
    int count = candidates.rows;
    return coverage.choose(
        states,
        candidates,
        (i, c) -> weight * scores.get(i * count + c, 0) + scores.get(i * count + c, 1));
  }

  @Override
  public Decider firstSteps(int steps) {
    return with(surfaces.subList(0, steps), weight);
  }

  @Override
  public int batch() {
    return 64;
  }

  @Override
  public void write(Encoder out) {
    out.text(TAG).flag(mean != null);
    if (mean != null) {
      mean.write(out);
    }
    coverage.write(
        out.integers(columns).list(surfaces, surface -> surface.write(out)).number(weight));
    out.number(cost);
  }
}
