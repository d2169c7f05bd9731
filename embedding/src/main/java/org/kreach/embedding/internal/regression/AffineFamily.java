package org.kreach.embedding.internal.regression;

import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import org.kreach.embedding.internal.setup.FitOptions;

/** Least squares on the columns and a constant, for all outputs in one pass. */
public record AffineFamily() implements Family {
  @Override
  public IntFunction<Optional<Smoother.Tuned>> search(
      Training data, List<Smoother.Tuned> incumbents, FitOptions options) {
    List<Smoother.Tuned> fits = fits(data);
    return j -> Optional.of(fits.get(j));
  }

  public static List<Smoother.Tuned> fits(Training data) {
    Ridge ridge = Ridge.affine(data.x());
    return ridge.fits(new RidgePath(ridge.design(), data), data).stream()
        .map(fit -> new Smoother.Tuned(ridge, fit, 1))
        .toList();
  }

  @Override
  public String name() {
    return "affine";
  }
}
