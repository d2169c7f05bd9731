package org.kreach.embedding.internal.residual;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.core.internal.text.Text;
import org.kreach.embedding.FitReport;
import org.kreach.embedding.Kernel;
import org.kreach.embedding.internal.kernel.FeatureMap;
import org.kreach.embedding.internal.kernel.KernelTree;

/** Says what the residual estimator chose. */
record ResidualReport(
    Table table, List<OutputFit> fits, int[] noisy, Locality locality, Confines confines) {
  private static final int MOST_LISTED = 200;

  FitReport build(List<String> warnings) {
    Map<String, Object> parameters = new LinkedHashMap<>();
    parameters.put("type", "residual");
    parameters.put("held-out-blocks", table.blocks().count());
    parameters.put(
        "coordinates",
        IntStream.range(0, Math.min(MOST_LISTED, fits.size())).mapToObj(this::describe).toList());
    parameters.put(
        "noise-weights",
        locality.cells() == 1
            ? "uniform"
            : new TreeMap<>(
                Map.of(
                    "columns",
                    Arrays.stream(locality.columns()).map(c -> c + 1).boxed().toList(),
                    "rank-bandwidth",
                    locality.width())));
    return new FitReport(summary(), parameters, warnings);
  }

  private Map<String, Object> describe(int output) {
    OutputFit fit = fits.get(output);
    Map<String, Object> map = fit.smoother().describe(fit.columns());
    map.putAll(confines.describe(output));
    map.put("held-out-error", Vectors.deviation(fit.residuals()));
    ScaleFit scale = fit.scale();
    map.put("noise-scale", scale == null ? "constant" : scale.smoother().describe(scale.columns()));
    return map;
  }

  private String summary() {
    Map<String, Integer> kinds = new LinkedHashMap<>();
    for (OutputFit fit : fits) {
      Design design = fit.smoother().design();
      Kernel kernel = design.kernel();
      FeatureMap map = design.map();
      String kind =
          kernel == null || map == null
              ? "affine"
              : KernelTree.describe(kernel).get("type")
                  + " kernel"
                  + (map.exact() ? "" : " (" + Smoother.solver(map) + ")");
      kinds.merge(design.jumps().isEmpty() ? kind : kind + " with steps", 1, Integer::sum);
    }
    String means =
        kinds.entrySet().stream()
            .map(e -> e.getKey() + (kinds.size() == 1 ? "" : " in " + e.getValue()))
            .collect(Collectors.joining(", "));
    boolean scaled = fits.stream().anyMatch(fit -> fit.scale() != null);
    String noise =
        locality.cells() > 1
            ? "varies in " + (scaled ? "size and shape" : "shape")
            : scaled ? "varies in size" : noisy.length == 0 ? "none found" : "the same everywhere";
    String selected =
        OutputSearch.isWide(table.count(), table.regressors().rows)
            ? Text.format(
                " on %.1f regressors each",
                fits.stream().mapToInt(fit -> fit.columns().length).average().orElse(0))
            : "";
    return "residual; mean "
        + means
        + selected
        + "; noise "
        + noise
        + (confines.limits().isEmpty() ? "" : "; walls or levels in " + confines.limits().size());
  }
}
