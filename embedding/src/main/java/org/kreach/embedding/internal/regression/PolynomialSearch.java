package org.kreach.embedding.internal.regression;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.kreach.core.internal.linear.ColumnStats;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.embedding.internal.kernel.FeatureMap;
import org.kreach.embedding.internal.kernel.MonomialBasis;

/**
 * Chooses a few monomials for each output. Where the dynamics are smooth they fit as well as a
 * kernel does, with far fewer parameters, and are some thirty times cheaper to evaluate.
 */
public final class PolynomialSearch {
  /** The degree is the highest at which the monomials are no more than this. */
  private static final int MOST_MONOMIALS = 1000;

  private static final int HIGHEST_DEGREE = 7;
  private static final int MOST_CHOSEN = 48;
  private static final int ROWS_PER_MONOMIAL = 16;
  private static final int MOST_ROWS = 4096;

  private final ColumnStats stats;
  private final List<int[]> monomials = new ArrayList<>();
  private final double[] prices;

  /**
   * Monomials in the same variables are a family. Once one is in, the next terms of its series are
   * expected, and to leave them out would be a bias that no interval shows.
   */
  private final int[] families;

  private final ForwardSelection selection;
  private final int most;

  public PolynomialSearch(Training all) {
    Training data = all.subset(MOST_ROWS);
    stats = ColumnStats.of(all.x());
    int[] varying = Vectors.where(all.x().cols, j -> stats.deviation()[j] > 0);
    List<int[]> layer = Arrays.stream(varying).mapToObj(j -> new int[] {j}).toList();
    DoubleStream.Builder costs = DoubleStream.builder();
    for (int degree = 2; degree <= HIGHEST_DEGREE; degree++) {
      layer =
          layer.stream()
              .flatMap(
                  lower ->
                      Arrays.stream(varying)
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
      // The largest chance gain among so many monomials is about twice the logarithm of their
      // number.
      layer.forEach(monomial -> costs.add(2 * Math.log(monomials.size())));
    }
    prices = costs.build().toArray();
    List<List<Integer>> variables =
        monomials.stream()
            .map(monomial -> Arrays.stream(monomial).distinct().boxed().toList())
            .toList();
    families = variables.stream().mapToInt(variables::indexOf).toArray();
    selection =
        new ForwardSelection(
            new Training(
                data.x().beside(MonomialBasis.over(stats, monomials).features(data.x())),
                data.y(),
                data.weights(),
                data.blocks()),
            data.x().cols);
    most = Math.min(MOST_CHOSEN, data.rows() / ROWS_PER_MONOMIAL);
  }

  /** Empty if no monomial helps. */
  public Optional<Smoother> choose(int output) {
    int[] chosen = selection.select(output, prices, families, most);
    return chosen.length == 0
        ? Optional.empty()
        : Optional.of(
            new Smoother(
                design(chosen),
                Double.POSITIVE_INFINITY,
                design(selection.withRunnerUp(output, chosen, families))));
  }

  private Design design(int[] chosen) {
    MonomialBasis basis =
        MonomialBasis.over(stats, Arrays.stream(chosen).mapToObj(monomials::get).toList());
    return new Design(stats, List.of(), null, new FeatureMap(basis, null, true));
  }
}
