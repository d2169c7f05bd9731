package org.kreach.embedding.internal.regression;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.embedding.Kernel;
import org.kreach.embedding.internal.kernel.FeatureMap;
import org.kreach.embedding.internal.kernel.KernelTree;
import org.kreach.embedding.internal.kernel.MonomialBasis;

/**
 * A regression whose columns and penalty are settled, ready to be fitted to any rows.
 *
 * @param doubted the design with what other samples might well have added to it
 */
public record Smoother(Design design, double lambda, Design doubted) {
  /** Beyond this many rows one row's leverage is too small for leaving it out to matter. */
  public static final int MOST_HELD_OUT = 50_000;

  /** A fitted function, with its held-out error on each row. */
  public record Fit(Regression function, double[] errors) {}

  public Smoother(Design design, double lambda) {
    this(design, lambda, design);
  }

  /** For resamples, whose spread then shows the bias that a term left out may cause. */
  public Smoother doubting() {
    return new Smoother(doubted, lambda);
  }

  public static Smoother affine(Matrix x) {
    return new Smoother(Design.affine(x), Double.POSITIVE_INFINITY);
  }

  /** Settles a search's choice on all the rows, choosing λ again for their number. */
  public static Tuned tune(ModelSearch search, Design design, Training data) {
    RidgePath path = new RidgePath(design, data);
    double[] lambdas = search.lambdas(design, path, data);
    Training scored = data.subset(16_384);
    int best =
        lambdas.length == 1 ? 0 : ModelSearch.bestIndex(scored, path.heldOut(scored, lambdas), 0);
    Smoother smoother = new Smoother(design, lambdas[best]);
    return new Tuned(smoother, smoother.fit(path, data));
  }

  /** A smoother together with its fit. */
  public record Tuned(Smoother smoother, Fit fit) {}

  /** Fits the single column of {@code data.y()}. */
  public Fit fit(Training data) {
    return fit(new RidgePath(design, data), data);
  }

  private Fit fit(RidgePath path, Training data) {
    Regression function = path.function(0, lambda);
    if (data.rows() <= MOST_HELD_OUT) {
      return new Fit(function, path.heldOut(data, lambda).get(0).data);
    }
    double[] errors = data.y().data.clone();
    Vectors.addScaled(errors, -1, function.at(data.x()));
    return new Fit(function, errors);
  }

  public Map<String, Object> describe(int[] columns) {
    Map<String, Object> map = new LinkedHashMap<>();
    Kernel kernel = design.kernel();
    FeatureMap features = design.map();
    map.put(
        "model", kernel != null ? "affine + kernel" : features != null ? "polynomial" : "affine");
    map.put("columns", Arrays.stream(columns).map(c -> c + 1).boxed().toList());
    if (features != null && features.basis() instanceof MonomialBasis basis) {
      map.put(
          "monomials",
          basis.monomials().stream()
              .map(monomial -> Arrays.stream(monomial).map(c -> columns[c] + 1).boxed().toList())
              .toList());
    }
    if (!design.jumps().isEmpty()) {
      map.put("steps", design.jumps().stream().map(Design.Jump::describe).toList());
    }
    if (kernel != null && features != null) {
      map.put("kernel", KernelTree.describe(kernel));
      map.put("regularization", lambda);
      map.put("solver", solver(features));
      map.put("rank", features.size());
    }
    return map;
  }

  public static String solver(FeatureMap features) {
    return features.exact() ? "exact" : features.mixing() == null ? "fourier" : "nystrom";
  }
}
