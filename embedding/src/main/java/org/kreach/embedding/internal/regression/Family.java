package org.kreach.embedding.internal.regression;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.kreach.core.Points;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.embedding.Regressor;
import org.kreach.embedding.internal.setup.FitOptions;

/**
 * A regressor as the search for a mean uses it. A built-in one implements {@link #search} alone,
 * and the methods of {@link Regressor} follow from that.
 */
public interface Family extends Regressor {
  static Family of(Regressor regressor) {
    return regressor instanceof Family family
        ? family
        : new PlugInFamily(regressor, regressor.name(), regressor.name());
  }

  /**
   * For each output, the family's best member. Empty if none promises to beat the output's
   * incumbent, or an affine fit.
   *
   * @param incumbents each output's best fit from plainer families; empty if there are none
   */
  IntFunction<Optional<Smoother.Tuned>> search(
      Training data, List<Smoother.Tuned> incumbents, FitOptions options);

  /**
   * Whether it fits the outputs of a wide system together, and not each on its selected columns.
   */
  default boolean takesAllColumns() {
    return false;
  }

  /** For each output, the family's best member, or else an affine fit. */
  default IntFunction<Smoother.Tuned> alone(Training data, FitOptions options) {
    IntFunction<Optional<Smoother.Tuned>> found = search(data, List.of(), options);
    return j -> found.apply(j).orElseGet(() -> AffineFamily.fits(data.output(j)).get(0));
  }

  @Override
  default double[] fit(Points x, double[] y, double[] weights) {
    Training data = Training.of(x, Matrix.column(y), weights, Vectors.range(y.length));
    return alone(data, FitOptions.DEFAULTS).apply(0).fit().function().toParameters();
  }

  @Override
  default Function<Points, double[]> predictor(double[] parameters) {
    Regression function = Regression.fromParameters(parameters);
    return x -> function.at(Matrix.of(x));
  }

  @Override
  default List<Regressor> tune(Points x, Points y, double[] weights, int[] blocks) {
    return IntStream.range(0, y.dimension())
        .mapToObj(alone(Training.of(x, y, weights, blocks), FitOptions.DEFAULTS))
        .<Regressor>map(tuned -> new Member(this, tuned.smoother()))
        .toList();
  }

  /** A family of one smoother, which is what tuning leaves. */
  record Member(Family family, Smoother smoother) implements Family {
    @Override
    public IntFunction<Optional<Smoother.Tuned>> search(
        Training data, List<Smoother.Tuned> incumbents, FitOptions options) {
      return j -> Optional.of(new Smoother.Tuned(smoother, smoother.fit(data.output(j)), 1));
    }

    @Override
    public String name() {
      return family.name();
    }
  }
}
