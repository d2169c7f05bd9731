package org.kreach.embedding.internal.diagnosis;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.kreach.core.Diagnostic;
import org.kreach.core.Transitions;
import org.kreach.core.internal.diagnostics.Code;
import org.kreach.core.internal.linear.ColumnStats;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.core.internal.logs.Episodes;
import org.kreach.core.internal.random.Blocks;
import org.kreach.core.internal.random.Streams;
import org.kreach.core.internal.text.Text;
import org.kreach.embedding.internal.coordinate.CoordinateFit;
import org.kreach.embedding.internal.noise.LocalWeights;
import org.kreach.embedding.internal.noise.ScaleFit;
import org.kreach.embedding.internal.regression.RegressionTable;
import org.kreach.embedding.internal.regression.Rises;
import org.kreach.embedding.internal.setup.Duplicates;

/** Looks in a fit's residuals for signs that the estimator's assumptions fail. */
public record ResidualDiagnostics(
    Transitions samples,
    RegressionTable table,
    List<CoordinateFit> fits,
    int[] noisy,
    LocalWeights local) {
  private static final int MOST_EXAMINED = 200;

  /** With fewer, an event of one in a hundred is often missing altogether. */
  private static final int ENOUGH_SAMPLES = 200;

  /** A lag-one correlation above this nearly doubles the variance of a long sum. */
  private static final double TOLERATED_CORRELATION = 0.3;

  /** A variance this much too small moves a probability by about 0.05. */
  private static final double TOLERATED_INFLATION = 1.4;

  /** How much larger the errors are where a kernel smooths a jump than elsewhere. */
  private static final double ERROR_AT_A_JUMP = 1.6;

  /** In ninth deciles of the errors: beyond what even heavy-tailed noise often gives. */
  private static final int GROSS = 15;

  /** From this many on, gross errors are a part of the noise that is known well enough. */
  private static final int ENOUGH_GROSS_ERRORS = 30;

  public List<Diagnostic> find() {
    return Stream.of(fewSamples(), dependence(), blurredJump(), outliers())
        .flatMap(Optional::stream)
        .toList();
  }

  /**
   * What shows only beside the samples as they were logged, whose episodes and readings the fitted
   * columns do not keep.
   *
   * @param rows of those samples, one for each residual
   */
  public static List<Diagnostic> againstLog(
      Transitions logged, int[] rows, List<CoordinateFit> fits, int[] noisy) {
    return Stream.of(
            fewSites(logged, fits),
            PeriodicErrors.find(logged, rows, noisy, j -> fits.get(j).residuals()))
        .flatMap(Optional::stream)
        .toList();
  }

  private Optional<Diagnostic> fewSamples() {
    return table.count() >= ENOUGH_SAMPLES
        ? Optional.empty()
        : Optional.of(
            Code.FEW_SAMPLES.of(
                Text.format(
                    "%d transitions are few: the noise is known only roughly, and probabilities"
                        + " near 0 or 1 are overstated.",
                    table.count())));
  }

  private Optional<Diagnostic> dependence() {
    double correlation = serialCorrelation();
    double inflation = inflation();
    if (correlation <= TOLERATED_CORRELATION && inflation <= TOLERATED_INFLATION) {
      return Optional.empty();
    }
    return Optional.of(
        Code.CORRELATED_ERRORS.of(
            Text.format(
                "Errors of successive steps are correlated (%s), but forecasts draw them"
                    + " independently, so they may be overconfident.",
                correlation > TOLERATED_CORRELATION
                    ? Text.format("%.2f", correlation)
                    : Text.format("their sums have %.1f times the variance", inflation)),
            "Something that drives the system is missing from the log, or from its memory: add"
                + " columns, or ask for a backtest."));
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

  private boolean isCurved(int output) {
    return fits.get(output).smoother().isCurved();
  }

  /**
   * Warns of a curved fit to a few distinct states, each repeated, since nothing checks it between
   * them. Discrete states are exempt: their successors are sampled states too.
   */
  private static Optional<Diagnostic> fewSites(Transitions logged, List<CoordinateFit> fits) {
    if (fits.stream().noneMatch(fit -> fit.smoother().isCurved())) {
      return Optional.empty();
    }
    int sites = Duplicates.distinct(Duplicates.origins(logged)).length;
    if (sites > logged.count() / 4) {
      return Optional.empty();
    }
    long[] sampled = Duplicates.distinct(Duplicates.hashes(Matrix.of(logged.states())));
    long[] reached = Duplicates.hashes(Episodes.successors(logged));
    long known = Arrays.stream(reached).filter(y -> Arrays.binarySearch(sampled, y) >= 0).count();
    return 2 * known > reached.length
        ? Optional.empty()
        : Optional.of(
            Code.FEW_SITES.of(
                Text.format(
                    "Only %d distinct states and inputs were sampled, and no held-out row checks"
                        + " the fit between them.",
                    sites),
                "Spread the samples out instead of repeating them."));
  }

  /** A kernel that smooths a jump away errs most where it is steepest. */
  private Optional<Diagnostic> blurredJump() {
    int[] rows = Streams.subset(table.count(), 2048);
    Map<String, List<Integer>> byColumns =
        Arrays.stream(noisy)
            .filter(this::isCurved)
            .limit(16)
            .boxed()
            .collect(
                Collectors.groupingBy(
                    j -> Arrays.toString(fits.get(j).columns()),
                    LinkedHashMap::new,
                    Collectors.toList()));
    for (List<Integer> outputs : byColumns.values()) {
      Matrix x =
          table.regressors().select(fits.get(outputs.get(0)).columns()).columns(rows).transpose();
      List<Matrix> rises =
          Rises.centred(
              outputs.stream().map(j -> fits.get(j).fit().function()).toList(),
              x,
              ColumnStats.of(x).deviation());
      for (int k = 0; k < outputs.size(); k++) {
        Optional<Diagnostic> found = blurredJump(outputs.get(k), rows, rises.get(k));
        if (found.isPresent()) {
          return found;
        }
      }
    }
    return Optional.empty();
  }

  private Optional<Diagnostic> blurredJump(int output, int[] rows, Matrix rises) {
    double[] squares = Vectors.of(rows.length, i -> Vectors.dot(rises.point(i), rises.point(i)));
    int[] order = Vectors.order(Vectors.of(rows.length, i -> -squares[i]));
    double[] residuals = fits.get(output).residuals();
    double[] sizes = Vectors.of(rows.length, i -> Math.abs(residuals[rows[order[i]]]));
    double there = Vectors.mean(Arrays.copyOf(sizes, Math.max(10, rows.length / 20)));
    // Steep means that the typical range of the output is crossed within about half a deviation.
    return there > ERROR_AT_A_JUMP * Vectors.mean(sizes)
            && 12 * Math.sqrt(squares[order[0]]) > Vectors.deviation(table.targets().point(output))
        ? Optional.of(
            Code.BLURRED_JUMP.of(
                Text.format(
                    "Coordinate %d changes too abruptly for the samples to follow, for instance"
                        + " near %s. Answers for paths that pass such a place may be far off.",
                    output + 1, Text.vector(samples.states().point(rows[order[0]])))))
        : Optional.empty();
  }

  /** Gross errors that are too few to be placed are drawn everywhere. */
  private Optional<Diagnostic> outliers() {
    int[] probes = Streams.subset(table.count(), 2048);
    for (int j :
        local.cells() > 1
            ? new int[0]
            : Arrays.copyOf(noisy, Math.min(MOST_EXAMINED, noisy.length))) {
      ScaleFit scale = fits.get(j).scale();
      double[] residuals = fits.get(j).residuals();
      double[] sizes =
          Vectors.of(
              residuals.length,
              i -> Math.abs(residuals[i]) / (scale == null ? 1 : scale.heldOut()[i]));
      double usual = Vectors.quantile(Vectors.select(sizes, probes), 0.9);
      int gross = Vectors.where(sizes.length, i -> sizes[i] > GROSS * usual).length;
      if (gross > 0 && gross < ENOUGH_GROSS_ERRORS) {
        return Optional.of(
            Code.GROSS_ERRORS.at(
                Vectors.argmax(sizes),
                Text.format(
                    "%d transition(s) are outliers, off by over %d times the usual error in"
                        + " coordinate %d, most from %s. That counts as noise which can strike"
                        + " anywhere.",
                    gross,
                    GROSS,
                    j + 1,
                    Text.vector(samples.states().point(Vectors.argmax(sizes)))),
                "Check for glitches, resets or a wrapped angle; if it is a local hazard, sample"
                    + " more."));
      }
    }
    return Optional.empty();
  }
}
