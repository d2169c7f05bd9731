package org.kreach.embedding.internal.coordinate;

import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.core.internal.parallel.Parallel;
import org.kreach.core.internal.text.Require;
import org.kreach.embedding.internal.regression.AffineFamily;
import org.kreach.embedding.internal.regression.Family;
import org.kreach.embedding.internal.regression.KernelFamily;
import org.kreach.embedding.internal.regression.ModelComparison;
import org.kreach.embedding.internal.regression.PolynomialFamily;
import org.kreach.embedding.internal.regression.SelectionRule;
import org.kreach.embedding.internal.regression.Smoother;
import org.kreach.embedding.internal.regression.Training;
import org.kreach.embedding.internal.setup.FitOptions;

/**
 * Chooses the means of outputs that share their columns. The regressors take turns, from the
 * plainest to the richest, and each replaces the best so far where the {@link SelectionRule} says
 * so.
 */
public final class MeanSearch {
  private static final List<Family> DEFAULTS =
      List.of(new AffineFamily(), new PolynomialFamily(), KernelFamily.WITH_STEPS);

  private final int[] columns;
  private final Training data;
  private final FitOptions options;
  private final ModelComparison comparison;
  private final IntFunction<Smoother.Tuned> winners;

  MeanSearch(int[] columns, Training data, FitOptions options) {
    this.columns = columns;
    this.data = data;
    this.options = options;
    comparison = new ModelComparison(data);
    List<Family> families = families(options);
    IntFunction<Smoother.Tuned> best = families.get(0).alone(data, options);
    for (Family family : families.subList(1, families.size())) {
      best = challenge(Parallel.map(data.y().cols, best), family);
    }
    winners = best;
  }

  static List<Family> families(FitOptions options) {
    if (!options.regressors().isEmpty()) {
      return options.regressors().stream().map(Family::of).toList();
    }
    return options.namesAKernel() ? List.of(KernelFamily.WITH_STEPS) : DEFAULTS;
  }

  /** Refuses settings for a kernel that no regressor would use. */
  public static void requireUsed(FitOptions options) {
    Require.that(
        !options.namesAKernel()
            || !Collections.disjoint(
                families(options), List.of(KernelFamily.SMOOTH, KernelFamily.WITH_STEPS)),
        "a kernel, regularization or approximation needs kernel or steps among the regressors");
  }

  private IntFunction<Smoother.Tuned> challenge(List<Smoother.Tuned> incumbents, Family family) {
    IntFunction<Optional<Smoother.Tuned>> rivals = family.search(data, incumbents, options);
    return j -> {
      Smoother.Tuned incumbent = incumbents.get(j);
      double[] errors = incumbent.fit().errors();
      if (Vectors.deviation(errors)
          <= CoordinateSearch.ROUNDING * Vectors.deviation(data.y().column(j))) {
        return incumbent;
      }
      // Being picked among many flatters the incumbent too, so the ratio of their numbers counts.
      return rivals
          .apply(j)
          .filter(
              rival ->
                  comparison.prefers(
                      data.losses(rival.fit().errors()),
                      data.losses(errors),
                      (double) rival.candidates() / incumbent.candidates(),
                      j))
          .orElse(incumbent);
    };
  }

  /** Where outliers swayed the first search, it is run again with them weighted down. */
  CoordinateFit fit(int output) {
    Training own = data.output(output);
    CoordinateFit robust = CoordinateFit.of(columns, winners.apply(output)).robustly(own);
    double[] weights = robust.weights();
    if (weights == null || robust.smoother().isNonparametric()) {
      return robust;
    }
    Smoother.Tuned second =
        new MeanSearch(columns, own.withWeights(weights), options).winners.apply(0);
    // Neither fit is the richer one, and outliers would decide a sum of squares.
    double ratio = Vectors.sumOfAbs(second.fit().errors()) / Vectors.sumOfAbs(robust.residuals());
    return ratio * ratio < 1 - SelectionRule.TIE
        ? new CoordinateFit(columns, second.smoother(), second.fit(), weights, null).robustly(own)
        : robust;
  }
}
