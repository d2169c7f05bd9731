package org.kreach.embedding.internal.residual;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.kreach.core.Diagnostic;
import org.kreach.core.internal.diagnostics.Code;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.core.internal.text.Text;
import org.kreach.embedding.FitReport;
import org.kreach.embedding.internal.coordinate.CoordinateFit;
import org.kreach.embedding.internal.coordinate.CoordinateSearch;
import org.kreach.embedding.internal.noise.LocalWeights;
import org.kreach.embedding.internal.noise.ScaleFit;
import org.kreach.embedding.internal.noise.StateBounds;
import org.kreach.embedding.internal.regression.RegressionTable;

/** Says what the residual estimator chose. */
record ResidualReport(
    RegressionTable table,
    List<CoordinateFit> fits,
    int[] noisy,
    LocalWeights local,
    StateBounds bounds,
    List<Diagnostic> diagnostics) {
  private static final int MOST_LISTED = 200;

  FitReport build() {
    Map<String, Object> parameters = new LinkedHashMap<>();
    parameters.put("type", "residual");
    parameters.put("held-out-blocks", table.blocks().count());
    parameters.put(
        "coordinates",
        IntStream.range(0, Math.min(MOST_LISTED, fits.size())).mapToObj(this::describe).toList());
    parameters.put(
        "noise-weights",
        local.cells() == 1
            ? "uniform"
            : new TreeMap<>(
                Map.of(
                    "columns",
                    Arrays.stream(local.columns()).map(c -> c + 1).boxed().toList(),
                    "rank-bandwidth",
                    local.width())));
    return new FitReport(summary(), parameters, Code.texts(diagnostics));
  }

  private Map<String, Object> describe(int output) {
    CoordinateFit fit = fits.get(output);
    Map<String, Object> map = fit.smoother().describe(fit.columns());
    map.putAll(bounds.describe(output));
    map.put("held-out-error", Vectors.deviation(fit.residuals()));
    ScaleFit scale = fit.scale();
    map.put("noise-scale", scale == null ? "constant" : scale.smoother().describe(scale.columns()));
    return map;
  }

  private String summary() {
    Map<String, Integer> kinds = new LinkedHashMap<>();
    fits.forEach(fit -> kinds.merge(fit.smoother().kind(), 1, Integer::sum));
    String means =
        kinds.entrySet().stream()
            .map(e -> e.getKey() + (kinds.size() == 1 ? "" : " in " + e.getValue()))
            .collect(Collectors.joining(", "));
    boolean scaled = fits.stream().anyMatch(fit -> fit.scale() != null);
    String noise =
        local.cells() > 1
            ? "varies in " + (scaled ? "size and shape" : "shape")
            : scaled ? "varies in size" : noisy.length == 0 ? "none found" : "the same everywhere";
    String selected =
        CoordinateSearch.isWide(table.count(), table.regressors().rows)
            ? Text.format(
                " on %.1f regressors each",
                fits.stream().mapToInt(fit -> fit.columns().length).average().orElse(0))
            : "";
    return "residual; mean "
        + means
        + selected
        + "; noise "
        + noise
        + (bounds.limits().isEmpty() ? "" : "; walls or levels in " + bounds.limits().size());
  }
}
