package org.kreach.embedding.internal.residual;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.kreach.core.Transitions;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.core.internal.random.Blocks;
import org.kreach.core.internal.random.Streams;
import org.kreach.core.internal.text.Text;

/** Looks in a fit's residuals for signs that the estimator's assumptions fail. */
record Doubts(
    Transitions samples, Table table, List<OutputFit> fits, int[] noisy, Locality locality) {
  private static final int MOST_EXAMINED = 200;

  List<String> warnings() {
    return Stream.of(fewSamples(), dependence(), fewSites(), blurredJump(), outliers())
        .flatMap(Optional::stream)
        .toList();
  }

  private Optional<String> fewSamples() {
    return table.count() >= 200
        ? Optional.empty()
        : Optional.of(
            Text.format(
                "%d transitions are few: the noise is known only roughly, and probabilities near 0"
                    + " or 1 are overstated.",
                table.count()));
  }

  private Optional<String> dependence() {
    double correlation = serialCorrelation();
    double inflation = inflation();
    if (correlation <= 0.3 && inflation <= 1.4) {
      return Optional.empty();
    }
    return Optional.of(
        Text.format(
            "Errors of successive steps are correlated (%s), but forecasts draw them independently,"
                + " so they may be overconfident. Part of the state may be unmeasured: try lagged"
                + " columns, and a backtest.",
            correlation > 0.3
                ? Text.format("%.2f", correlation)
                : Text.format("their sums have %.1f times the variance", inflation)));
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

  /**
   * The variance of sums over blocks relative to that for independent errors, which shows a weak
   * but lasting correlation; 1 within chance.
   */
  private double inflation() {
    Blocks blocks = table.blocks();
    double largest = 1;
    for (int j : blocks.areMostlySingleRows() ? new int[0] : noisy) {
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

  private boolean hasKernel(int output) {
    return fits.get(output).smoother().design().kernel() != null;
  }

  private Optional<String> fewSites() {
    if (IntStream.range(0, fits.size()).noneMatch(this::hasKernel)) {
      return Optional.empty();
    }
    int sites = Duplicates.distinct(Duplicates.origins(samples)).length;
    return sites > table.count() / 4
        ? Optional.empty()
        : Optional.of(
            Text.format(
                "Only %d distinct states and inputs were sampled, and no held-out row checks the"
                    + " fit between them. Spread the samples out instead of repeating them.",
                sites));
  }

  /** A kernel that smooths a jump away errs most where it is steepest. */
  private Optional<String> blurredJump() {
    int[] rows = Streams.subset(table.count(), 2048);
    for (int j : Arrays.stream(noisy).filter(this::hasKernel).limit(16).toArray()) {
      OutputFit fit = fits.get(j);
      Matrix x = table.regressors().select(fit.columns()).columns(rows).transpose();
      Matrix centred =
          fit.fit().function().centredRises(x, fit.smoother().design().stats().deviation());
      int[] order =
          Vectors.order(
              Vectors.of(rows.length, i -> -Vectors.dot(centred.point(i), centred.point(i))));
      double[] sizes = Vectors.of(rows.length, i -> Math.abs(fit.residuals()[rows[order[i]]]));
      int steep = Math.max(10, rows.length / 20);
      double there = Vectors.mean(Arrays.copyOf(sizes, steep));
      double rise = Math.sqrt(Vectors.dot(centred.point(order[0]), centred.point(order[0])));
      // Steep means that the typical range of the output is crossed within about half a deviation.
      if (there > 1.6 * Vectors.mean(sizes)
          && 12 * rise > Vectors.deviation(table.targets().point(j))) {
        return Optional.of(
            Text.format(
                "Coordinate %d changes too abruptly for the samples to follow, for instance near"
                    + " %s. Answers for paths that pass such a place may be far off.",
                j + 1, Text.vector(samples.states().point(rows[order[0]]))));
      }
    }
    return Optional.empty();
  }

  /** Gross errors that are too few to be placed are drawn everywhere. */
  private Optional<String> outliers() {
    int[] probes = Streams.subset(table.count(), 2048);
    for (int j :
        locality.cells() > 1
            ? new int[0]
            : Arrays.copyOf(noisy, Math.min(MOST_EXAMINED, noisy.length))) {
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
}
