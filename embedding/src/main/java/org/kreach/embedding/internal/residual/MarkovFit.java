package org.kreach.embedding.internal.residual;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.kreach.core.Diagnostic;
import org.kreach.core.Transitions;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.core.internal.parallel.Parallel;
import org.kreach.core.internal.random.Blocks;
import org.kreach.core.internal.random.Resample;
import org.kreach.embedding.internal.coordinate.Censoring;
import org.kreach.embedding.internal.coordinate.CoordinateFit;
import org.kreach.embedding.internal.coordinate.CoordinateSearch;
import org.kreach.embedding.internal.diagnosis.ResidualDiagnostics;
import org.kreach.embedding.internal.memory.PlainFit;
import org.kreach.embedding.internal.noise.Levels;
import org.kreach.embedding.internal.noise.LocalWeights;
import org.kreach.embedding.internal.noise.NoiseModel;
import org.kreach.embedding.internal.noise.Scale;
import org.kreach.embedding.internal.noise.ScaleFit;
import org.kreach.embedding.internal.noise.StateBounds;
import org.kreach.embedding.internal.noise.Walls;
import org.kreach.embedding.internal.regression.MeanModel;
import org.kreach.embedding.internal.regression.Regression;
import org.kreach.embedding.internal.regression.RegressionTable;
import org.kreach.embedding.internal.setup.FitOptions;
import org.kreach.embedding.internal.spi.Queries;

/** The mean and the noise of continuous coordinates, given every column that they depend on. */
record MarkovFit(
    Transitions samples,
    RegressionTable table,
    List<CoordinateFit> fits,
    int[] noisy,
    LocalWeights local,
    StateBounds bounds,
    List<Diagnostic> diagnostics) {
  static MarkovFit search(Transitions samples, Blocks blocks, FitOptions options) {
    List<Diagnostic> diagnostics = new ArrayList<>();
    StateBounds walls = Walls.find(samples);
    RegressionTable table =
        Censoring.lift(RegressionTable.of(samples, blocks), samples, walls, options);
    List<CoordinateFit> fits = new CoordinateSearch(table, options, diagnostics).means();
    int[] noisy = Vectors.where(fits.size(), j -> CoordinateSearch.isNoisy(table, fits.get(j), j));
    return new MarkovFit(samples, table, fits, noisy, LocalWeights.NONE, walls, diagnostics);
  }

  /** Adds the noise's size, shape and levels, which a fit that is only a rival does without. */
  MarkovFit completed(FitOptions options) {
    List<Diagnostic> found = new ArrayList<>(diagnostics);
    List<CoordinateFit> scaled = new CoordinateSearch(table, options, found).withScales(fits);
    int[] random =
        Vectors.where(scaled.size(), j -> CoordinateSearch.isNoisy(table, scaled.get(j), j));
    int columns = table.regressors().rows;
    LocalWeights weights =
        CoordinateSearch.isWide(table.count(), columns)
            ? LocalWeights.NONE
            : LocalWeights.choose(
                table.training(
                    Vectors.range(columns),
                    standardised(scaled, table, StateBounds.NONE).columns(random)),
                Math.min(table.count(), NoiseModel.LARGEST_POOL));
    found.addAll(new ResidualDiagnostics(samples, table, scaled, random, weights).find());
    return new MarkovFit(
        samples,
        table,
        scaled,
        random,
        weights,
        Levels.add(bounds, samples, j -> scaled.get(j).residuals()),
        List.copyOf(found));
  }

  MarkovFit forResamples() {
    return new MarkovFit(
        samples,
        table,
        fits.stream().map(CoordinateFit::forResamples).toList(),
        noisy,
        local,
        bounds,
        diagnostics);
  }

  PlainFit asBaseline(int[] modes) {
    Matrix residuals = residuals();
    Matrix forecasts =
        Matrix.fill(
            residuals.rows,
            residuals.cols,
            (i, j) ->
                table.targets().get(j, i)
                    - residuals.get(i, j)
                    + (table.increments()[j] ? samples.states().get(i, j) : 0));
    return new PlainFit(mean(fits, table), forecasts, residuals, noisy, modes, bounds);
  }

  boolean isCurved() {
    return fits.stream().anyMatch(fit -> !fit.fit().function().isAffine());
  }

  /** Held out, with a row for each sample. */
  Matrix residuals() {
    return Matrix.generate("residuals", fits.size(), table.count(), j -> fits.get(j).residuals())
        .transpose();
  }

  ResidualReport report(List<Diagnostic> all) {
    return new ResidualReport(table, fits, noisy, local, bounds, all);
  }

  /** A mean, and the noise around it. */
  record Law(MeanModel mean, NoiseModel noise) {}

  Law law() {
    return assemble(() -> samples, table, fits, standardised(fits, table, bounds));
  }

  /**
   * The same model on a resample.
   *
   * @param revised its distinct rows, if their inputs or next states are no longer the samples'
   */
  Law refit(Resample resample, @Nullable Transitions revised) {
    int[] distinct = resample.distinct();
    RegressionTable kept = table.keep(distinct, resample.counts());
    RegressionTable part = revised == null ? kept : kept.revised(samples.select(distinct), revised);
    List<CoordinateFit> again =
        Parallel.map(fits.size(), j -> fits.get(j).refit(part, j, distinct));
    return assemble(
        () -> revised == null ? samples.select(resample.rows()) : revised.select(resample.places()),
        part,
        again,
        standardised(again, part, bounds).select(resample.places()));
  }

  private Law assemble(
      Supplier<Transitions> rows,
      RegressionTable fitted,
      List<CoordinateFit> parts,
      Matrix residuals) {
    Map<Integer, Scale> scales = new TreeMap<>();
    IntStream.range(0, parts.size())
        .forEach(
            j ->
                Optional.ofNullable(parts.get(j).scale())
                    .ifPresent(scale -> scales.put(j, scale.scale())));
    return new Law(
        mean(parts, fitted), NoiseModel.of(residuals, scales, local, () -> Queries.of(rows.get())));
  }

  private static MeanModel mean(List<CoordinateFit> fits, RegressionTable table) {
    return new MeanModel(
        IntStream.range(0, fits.size())
            .mapToObj(
                j -> {
                  CoordinateFit fit = fits.get(j);
                  double[] target = table.targets().point(j);
                  return new MeanModel.Output(
                      fit.columns(),
                      table.increments()[j],
                      Vectors.deviation(target) == 0
                          ? Regression.constant(target[0], fit.columns().length)
                          : fit.fit().function());
                })
            .toList());
  }

  /** One row per sample. Rounding error is no noise, and becomes zero. */
  private static Matrix standardised(
      List<CoordinateFit> fits, RegressionTable table, StateBounds bounds) {
    return Matrix.generate(
            "residuals",
            fits.size(),
            table.count(),
            j -> {
              double[] residuals = fits.get(j).residuals();
              ScaleFit scale = fits.get(j).scale();
              double spread = Vectors.deviation(table.targets().point(j));
              if (spread == 0 || Vectors.deviation(residuals) < 1e-12 * spread) {
                return new double[residuals.length];
              }
              double[] atoms = bounds.beforeRounding(j, residuals);
              return scale == null
                  ? atoms
                  : Vectors.of(atoms.length, i -> atoms[i] / scale.heldOut()[i]);
            })
        .transpose();
  }
}
