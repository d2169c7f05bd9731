package org.kreach.embedding.internal.regression;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.kreach.core.internal.linear.ColumnStats;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.embedding.internal.kernel.FeatureMap;
import org.kreach.embedding.internal.kernel.MonomialBasis;
import org.kreach.embedding.internal.setup.FitOptions;

/**
 * A few monomials for each output. Where the dynamics are smooth they fit as well as a kernel does,
 * with far fewer parameters, and are some thirty times cheaper to evaluate.
 */
public record PolynomialFamily() implements Family {
  /** The degree is the highest at which the monomials are no more than this. */
  private static final int MOST_MONOMIALS = 1000;

  private static final int HIGHEST_DEGREE = 7;
  private static final int MOST_CHOSEN = 48;
  private static final int ROWS_PER_MONOMIAL = 16;
  private static final int MOST_ROWS = 4096;

  @Override
  public IntFunction<Optional<Smoother.Tuned>> search(
      Training all, List<Smoother.Tuned> incumbents, FitOptions options) {
    Training data = all.subset(MOST_ROWS);
    ColumnStats stats = ColumnStats.of(all.x());
    List<int[]> monomials = monomials(Vectors.where(all.x().cols, j -> stats.deviation()[j] > 0));
    // A monomial is a candidate among those of its own degree or less.
    double[] prices =
        monomials.stream()
            .mapToDouble(
                own ->
                    SelectionRule.price(
                        Vectors.where(monomials.size(), k -> monomials.get(k).length <= own.length)
                            .length))
            .toArray();
    // Monomials in the same variables are a series. Once one is in, the next are expected, and to
    // leave them out would be a bias that no interval shows.
    List<List<Integer>> variables =
        monomials.stream()
            .map(monomial -> Arrays.stream(monomial).distinct().boxed().toList())
            .toList();
    int[] series = variables.stream().mapToInt(variables::indexOf).toArray();
    Matrix columns = data.x().beside(MonomialBasis.over(stats, monomials).features(data.x()));
    ForwardSelection selection =
        new ForwardSelection(
            new Training(columns, data.y(), data.weights(), data.blocks()), data.x().cols);
    int most = Math.min(MOST_CHOSEN, data.rows() / ROWS_PER_MONOMIAL);
    return output -> {
      int[] chosen = selection.select(output, prices, series, most);
      if (chosen.length == 0) {
        return Optional.empty();
      }
      Ridge ridge =
          new Ridge(
              design(stats, monomials, chosen),
              Double.POSITIVE_INFINITY,
              design(stats, monomials, selection.withRunnerUp(output, chosen, series)));
      return Optional.of(
          new Smoother.Tuned(ridge, ridge.fit(all.output(output)), monomials.size()));
    };
  }

  /** Those of degree 2 and up in these columns, by degree. */
  private static List<int[]> monomials(int[] columns) {
    List<int[]> monomials = new ArrayList<>();
    List<int[]> layer = Arrays.stream(columns).mapToObj(j -> new int[] {j}).toList();
    for (int degree = 2; degree <= HIGHEST_DEGREE; degree++) {
      layer =
          layer.stream()
              .flatMap(
                  lower ->
                      Arrays.stream(columns)
                          .filter(j -> j >= lower[lower.length - 1])
                          .mapToObj(
                              j ->
                                  IntStream.concat(Arrays.stream(lower), IntStream.of(j))
                                      .toArray()))
              .toList();
      if (monomials.size() + layer.size() > MOST_MONOMIALS) {
        break;
      }
      monomials.addAll(layer);
    }
    return monomials;
  }

  private static Design design(ColumnStats stats, List<int[]> monomials, int[] chosen) {
    MonomialBasis basis =
        MonomialBasis.over(stats, Arrays.stream(chosen).mapToObj(monomials::get).toList());
    return new Design(stats, List.of(), null, new FeatureMap(basis, null, true));
  }

  @Override
  public String name() {
    return "polynomial";
  }
}
