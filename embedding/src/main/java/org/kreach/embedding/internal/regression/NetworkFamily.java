package org.kreach.embedding.internal.regression;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.embedding.internal.setup.FitOptions;

/**
 * Features that a neural network learns, and all outputs share. It is trained in full only if a
 * short pilot knows something that an incumbent does not.
 */
public record NetworkFamily() implements Family {

  private static final int PILOT_ROWS = 16_384;

  @Override
  public IntFunction<Optional<Smoother.Tuned>> search(
      Training data, List<Smoother.Tuned> incumbents, FitOptions options) {
    List<Smoother.Tuned> plainer = incumbents.isEmpty() ? AffineFamily.fits(data) : incumbents;
    int[] open =
        Vectors.where(plainer.size(), j -> !plainer.get(j).fit().isExact(data.y().column(j)));
    if (open.length == 0 || !(incumbents.isEmpty() || isPromising(data, incumbents, open))) {
      return j -> Optional.empty();
    }
    NetworkFit fit = NetworkFit.of(data, open);
    return j ->
        fit.has(j)
            ? Optional.of(new Smoother.Tuned(fit.smoother(), fit.mean(j), 1))
            : Optional.empty();
  }

  /**
   * A test of forecast encompassing: whether the best blend of the pilot and an incumbent clearly
   * beats that incumbent.
   */
  private static boolean isPromising(Training all, List<Smoother.Tuned> incumbents, int[] open) {
    int[] some = all.subsetRows(PILOT_ROWS);
    NetworkFit pilot = NetworkFit.pilot(all.keep(some), open);
    int[] tested = Vectors.where(some.length, pilot.errors()::isFinite);
    int[] rows = Vectors.select(some, tested);
    Training data = all.keep(rows);
    return Arrays.stream(open)
        .anyMatch(
            j -> {
              double[] residuals = Vectors.select(incumbents.get(j).fit().errors(), rows);
              double[] gaps = Vectors.select(pilot.mean(j).errors(), tested);
              Vectors.addScaled(gaps, -1, residuals);
              double[] plain = data.losses(residuals);
              Vectors.addScaled(
                  residuals,
                  Math.max(0, -Vectors.dot(gaps, residuals)) / Vectors.dot(gaps, gaps),
                  gaps);
              double[] losses = data.losses(residuals);
              return SelectionRule.prefers(losses, plain, open.length);
            });
  }

  @Override
  public boolean takesAllColumns() {
    return true;
  }

  @Override
  public String name() {
    return "network";
  }
}
