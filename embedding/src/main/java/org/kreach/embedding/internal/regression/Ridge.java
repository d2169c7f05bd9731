package org.kreach.embedding.internal.regression;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.parallel.Parallel;
import org.kreach.embedding.Kernel;
import org.kreach.embedding.internal.kernel.FeatureMap;
import org.kreach.embedding.internal.kernel.KernelTree;
import org.kreach.embedding.internal.kernel.MonomialBasis;

/**
 * Ridge regression on a fixed design, with held-out errors in closed form.
 *
 * @param extended the design with the term that came nearest to entering it, if terms were selected
 */
public record Ridge(Design design, double lambda, Design extended) implements Smoother {
  /** Beyond this many rows one row's leverage is too small for leaving it out to matter. */
  public static final int MOST_HELD_OUT = 50_000;

  public Ridge(Design design, double lambda) {
    this(design, lambda, design);
  }

  public static Ridge affine(Matrix x) {
    return new Ridge(Design.affine(x), Double.POSITIVE_INFINITY);
  }

  @Override
  public Fit fit(Training data) {
    return fits(new RidgePath(design, data), data).get(0);
  }

  /** One for each output of the data, which the path was made from. */
  List<Fit> fits(RidgePath path, Training data) {
    Matrix heldOut = data.rows() <= MOST_HELD_OUT ? path.heldOut(data, lambda).get(0) : null;
    return Parallel.map(
        data.y().cols,
        j -> {
          Regression function = path.function(j, lambda);
          return new Fit(
              function,
              heldOut == null ? function.errors(data.x(), data.y().column(j)) : heldOut.column(j));
        });
  }

  @Override
  public Smoother forResamples() {
    return new Ridge(extended, lambda);
  }

  @Override
  public boolean isCurved() {
    return design.map() != null;
  }

  @Override
  public boolean isNonparametric() {
    return design.kernel() != null;
  }

  @Override
  public String kind() {
    Kernel kernel = design.kernel();
    FeatureMap map = design.map();
    String smooth =
        map == null
            ? "affine"
            : kernel == null
                ? "polynomial"
                : KernelTree.describe(kernel).get("type")
                    + " kernel"
                    + (map.exact() ? "" : " (" + solver(map) + ")");
    return design.jumps().isEmpty() ? smooth : smooth + " with steps";
  }

  @Override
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

  private static String solver(FeatureMap features) {
    return features.exact() ? "exact" : features.mixing() == null ? "fourier" : "nystrom";
  }
}
