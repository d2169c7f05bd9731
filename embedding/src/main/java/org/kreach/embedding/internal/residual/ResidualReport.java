package org.kreach.embedding.internal.residual;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.kreach.core.Transitions;
import org.kreach.core.internal.Blocks;
import org.kreach.core.internal.Streams;
import org.kreach.core.internal.Text;
import org.kreach.core.internal.Vectors;
import org.kreach.embedding.FitReport;
import org.kreach.embedding.Kernel;
import org.kreach.embedding.internal.kernel.FeatureMap;
import org.kreach.embedding.internal.kernel.KernelTree;

/** Says what the residual estimator chose, and what in the data casts doubt on it. */
record ResidualReport(
    Transitions samples,
    Table table,
    List<OutputFit> fits,
    int[] noisy,
    Locality locality,
    Confines confines) {
  private static final int MOST_LISTED = 200;

  FitReport build(List<String> earlier) {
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
    List<String> warnings = new ArrayList<>(earlier);
    if (table.count() < 200) {
      warnings.add(
          Text.format(
              "%d transitions are few: the noise is known only roughly, and probabilities near 0 or"
                  + " 1 are overstated.",
              table.count()));
    }
    double correlation = serialCorrelation();
    double inflation = inflation();
    if (correlation > 0.3 || inflation > 1.4) {
      warnings.add(
          Text.format(
              "Errors of successive steps are correlated (%s), but forecasts draw them"
                  + " independently, so they may be overconfident. Part of the state may be"
                  + " unmeasured: try lagged columns, and a backtest.",
              correlation > 0.3
                  ? Text.format("%.2f", correlation)
                  : Text.format("their sums have %.1f times the variance", inflation)));
    }
    if (fits.stream().anyMatch(fit -> fit.smoother().design().kernel() != null)) {
      int sites = Duplicates.distinct(Duplicates.origins(samples)).length;
      if (sites <= table.count() / 4) {
        warnings.add(
            Text.format(
                "Only %d distinct states and inputs were sampled, and no held-out row checks the"
                    + " fit between them. Spread the samples out instead of repeating them.",
                sites));
      }
    }
    outliers().ifPresent(warnings::add);
    return new FitReport(summary(), parameters, warnings);
  }

  /** Gross errors that are too few to be placed are drawn everywhere. */
  private Optional<String> outliers() {
    int[] probes = Streams.subset(table.count(), 2048);
    for (int j :
        locality.cells() > 1
            ? new int[0]
            : Arrays.copyOf(noisy, Math.min(MOST_LISTED, noisy.length))) {
      ScaleFit scale = fits.get(j).scale();
      double[] residuals = fits.get(j).residuals();
      double[] sizes =
          Vectors.of(
              residuals.length,
              i -> Math.abs(residuals[i]) / (scale == null ? 1 : scale.heldOut()[i]));
      double usual = Vectors.quantile(Vectors.select(sizes, probes), 0.9);
      int gross = Vectors.where(sizes.length, i -> sizes[i] > 15 * usual).length;
      if (gross > 0 && gross < 30) {
        return Optional.of(
            Text.format(
                "%d transition(s) miss by over 15 times the usual error in coordinate %d, most from"
                    + " %s. That counts as noise which can strike anywhere. Check for glitches,"
                    + " resets or a wrapped angle; if it is a local hazard, sample more.",
                gross, j + 1, Text.vector(samples.states().point(Vectors.argmax(sizes)))));
      }
    }
    return Optional.empty();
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

  /**
   * The variance of sums over blocks relative to that for independent errors, which shows a weak
   * but lasting correlation; 1 within chance.
   */
  private double inflation() {
    Blocks blocks = table.blocks();
    double largest = 1;
    for (int j : blocks.count() > 0.75 * blocks.rows() ? new int[0] : noisy) {
      double[] e = fits.get(j).residuals();
      double[] sums = blocks.sums(i -> e[i]);
      double[] squares = blocks.sums(i -> e[i] * e[i]);
      double ratio = Vectors.dot(sums, sums) / Vectors.sum(squares);
      double chance = Math.sqrt(2 * Vectors.dot(squares, squares)) / Vectors.sum(squares);
      largest =
          ratio > 1 + (3 + Math.log(noisy.length) / 2) * chance
              ? Math.max(largest, ratio)
              : largest;
    }
    return largest;
  }

  /** The largest lag-one correlation within blocks, counted only when it is far beyond chance. */
  private double serialCorrelation() {
    int[] labels = table.blocks().labels();
    int[] pairs = Vectors.where(labels.length - 1, i -> labels[i] == labels[i + 1]);
    double largest = 0;
    for (int j : pairs.length == 0 ? new int[0] : noisy) {
      double[] e = fits.get(j).residuals();
      double lagged = Arrays.stream(pairs).mapToDouble(i -> e[i] * e[i + 1]).sum();
      double size =
          Arrays.stream(pairs).mapToDouble(i -> (e[i] * e[i] + e[i + 1] * e[i + 1]) / 2).sum();
      largest = Math.max(largest, size > 0 ? Math.abs(lagged) / size : 0);
    }
    return largest * Math.sqrt(pairs.length) > 2 + Math.sqrt(2 * Math.log(noisy.length + 1.0))
        ? largest
        : 0;
  }
}
