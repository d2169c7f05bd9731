package org.kreach.embedding.internal.regression;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.kreach.core.Points;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.core.internal.parallel.Parallel;
import org.kreach.core.internal.text.Require;
import org.kreach.embedding.Regressor;
import org.kreach.embedding.internal.kernel.RegressorBasis;
import org.kreach.embedding.internal.setup.FitOptions;

/**
 * A user's regressor, with its held-out errors found by cross-validation over whole blocks.
 *
 * @param key what a saved policy asks for
 */
public record PlugInFamily(Regressor own, String name, String key) implements Family {
  /** Each fold's fit has nine tenths of the rows, so its errors are only a little too large. */
  private static final int FOLDS = 10;

  @Override
  public IntFunction<Optional<Smoother.Tuned>> search(
      Training data, List<Smoother.Tuned> incumbents, FitOptions options) {
    List<Regressor> tuned =
        own.tune(data.x(), data.y(), data.weights().clone(), data.blocks().labels());
    Require.that(
        tuned != null && tuned.size() == data.y().cols && tuned.stream().allMatch(Objects::nonNull),
        "the regressor %s must return from tune one regressor for each of the %d outputs",
        name,
        data.y().cols);
    return j -> {
      Training target = data.output(j);
      Smoother smoother = new CrossValidated(this, tuned.get(j));
      return Vectors.deviation(target.y().data) == 0
          ? Optional.empty()
          : Optional.of(new Smoother.Tuned(smoother, smoother.fit(target), 1));
    };
  }

  @Override
  public double[] fit(Points x, double[] y, double[] weights) {
    return own.fit(x, y, weights);
  }

  @Override
  public Function<Points, double[]> predictor(double[] parameters) {
    return own.predictor(parameters);
  }

  @Override
  public List<Regressor> tune(Points x, Points y, double[] weights, int[] blocks) {
    return own.tune(x, y, weights, blocks);
  }

  private record CrossValidated(PlugInFamily family, Regressor tuned) implements Smoother {
    @Override
    public Fit fit(Training data) {
      int folds = Math.min(FOLDS, data.blocks().count());
      int[] labels = data.blocks().folds(folds);
      double[] errors = new double[data.rows()];
      Parallel.forEach(
          folds,
          fold -> {
            int[] held = Vectors.where(labels.length, i -> labels[i] == fold);
            // A resample of a tiny log may have a single block, and then nothing can be held out.
            Training rest =
                folds == 1 ? data : data.keep(Vectors.where(labels.length, i -> labels[i] != fold));
            double[] found =
                function(rest).errors(data.x().select(held), Vectors.select(data.y().data, held));
            IntStream.range(0, held.length).forEach(i -> errors[held[i]] = found[i]);
          });
      return new Fit(function(data), errors);
    }

    private Regression function(Training data) {
      double[] parameters = tuned.fit(data.x(), data.y().data.clone(), data.weights().clone());
      Require.that(parameters != null, "the regressor %s returned null from fit", family.name);
      return Regression.constant(0, data.x().cols)
          .plus(new RegressorBasis(family, family.key, parameters), 0, 1);
    }

    @Override
    public boolean isCurved() {
      return true;
    }

    @Override
    public boolean isNonparametric() {
      return true;
    }

    @Override
    public String kind() {
      return family.name;
    }

    @Override
    public Map<String, Object> describe(int[] columns) {
      Map<String, Object> map = new LinkedHashMap<>();
      map.put("model", "custom");
      map.put("name", family.name);
      map.put("columns", Arrays.stream(columns).map(c -> c + 1).boxed().toList());
      return map;
    }
  }
}
