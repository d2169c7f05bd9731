package org.kreach.embedding.internal.residual;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.kreach.core.Diagnostic;
import org.kreach.core.Transitions;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.core.internal.parallel.Parallel;
import org.kreach.core.internal.text.Require;
import org.kreach.core.internal.text.Text;
import org.kreach.embedding.internal.coordinate.Censoring;
import org.kreach.embedding.internal.coordinate.CoordinateFit;
import org.kreach.embedding.internal.coordinate.CoordinateSearch;
import org.kreach.embedding.internal.diagnosis.ResidualDiagnostics;
import org.kreach.embedding.internal.noise.Levels;
import org.kreach.embedding.internal.noise.LocalWeights;
import org.kreach.embedding.internal.noise.NoiseModel;
import org.kreach.embedding.internal.noise.ScaleFit;
import org.kreach.embedding.internal.noise.StateBounds;
import org.kreach.embedding.internal.noise.Walls;
import org.kreach.embedding.internal.regression.MeanModel;
import org.kreach.embedding.internal.regression.Regression;
import org.kreach.embedding.internal.regression.RegressionTable;
import org.kreach.embedding.internal.seam.Queries;
import org.kreach.embedding.internal.setup.Duplicates;
import org.kreach.embedding.internal.setup.FitOptions;

/** Puts the residual estimator together from its fitted parts. */
public final class ResidualFit {
  private static final int FEWEST_SAMPLES = 12;

  private ResidualFit() {}

  public static void requireFits(int count, int stateDimension, int inputDimension) {
    Require.that(
        count >= FEWEST_SAMPLES,
        "the residual estimator needs at least %d distinct transitions, and there are %d",
        FEWEST_SAMPLES,
        count);
    Require.memory(
        Text.format("fitting %d transitions of %d coordinates", count, stateDimension),
        8.0 * count * (12.0 * stateDimension + 4 * inputDimension + 8),
        "use fewer samples or coordinates");
  }

  public static ResidualModel fit(Transitions given, FitOptions options) {
    List<Diagnostic> diagnostics = new ArrayList<>();
    Transitions samples = Duplicates.withoutCopies(given, diagnostics);
    requireFits(samples.count(), samples.stateDimension(), samples.inputDimension());
    StateBounds walls = Walls.find(samples);
    RegressionTable table = Censoring.lift(RegressionTable.of(samples), samples, walls, options);
    List<CoordinateFit> fits = new CoordinateSearch(table, options, diagnostics).run();
    StateBounds bounds = Levels.add(walls, samples, j -> fits.get(j).residuals());
    int[] noisy = Vectors.where(fits.size(), j -> CoordinateSearch.isNoisy(table, fits.get(j), j));
    Matrix residuals = standardised(fits, table, StateBounds.NONE);
    int columns = table.regressors().rows;
    LocalWeights local =
        CoordinateSearch.isWide(table.count(), columns)
            ? LocalWeights.NONE
            : LocalWeights.choose(
                table.training(Vectors.range(columns), residuals.columns(noisy)),
                Math.min(table.count(), NoiseModel.LARGEST_POOL));
    diagnostics.addAll(new ResidualDiagnostics(samples, table, fits, noisy, local).find());
    ResidualReport report =
        new ResidualReport(table, fits, noisy, local, bounds, List.copyOf(diagnostics));
    ResidualModel.Refitter refitter =
        rows -> {
          int[] counts = new int[table.count()];
          Arrays.stream(rows).forEach(row -> counts[row]++);
          int[] distinct = Vectors.where(counts.length, i -> counts[i] > 0);
          RegressionTable part =
              table.keep(distinct, Vectors.of(distinct.length, i -> counts[distinct[i]]));
          List<CoordinateFit> again =
              Parallel.map(fits.size(), j -> fits.get(j).refit(part, j, distinct));
          Matrix repeated =
              standardised(again, part, bounds)
                  .select(
                      Arrays.stream(rows).map(row -> Arrays.binarySearch(distinct, row)).toArray());
          return assemble(samples.select(rows), part, again, repeated, local, bounds, report, null);
        };
    return assemble(
        samples,
        table,
        fits,
        bounds.limits().isEmpty() ? residuals : standardised(fits, table, bounds),
        local,
        bounds,
        report,
        refitter);
  }

  private static ResidualModel assemble(
      Transitions samples,
      RegressionTable table,
      List<CoordinateFit> fits,
      Matrix residuals,
      LocalWeights local,
      StateBounds bounds,
      ResidualReport report,
      ResidualModel.@Nullable Refitter refitter) {
    List<MeanModel.Output> outputs = new ArrayList<>();
    Map<Integer, ScaleFit> scales = new TreeMap<>();
    for (int j = 0; j < fits.size(); j++) {
      CoordinateFit fit = fits.get(j);
      double[] target = table.targets().point(j);
      Regression function =
          Vectors.deviation(target) == 0
              ? Regression.constant(target[0], fit.columns().length)
              : fit.fit().function();
      outputs.add(new MeanModel.Output(fit.columns(), table.increments()[j], function));
      if (fit.scale() != null) {
        scales.put(j, fit.scale());
      }
    }
    return new ResidualModel(
        samples,
        new MeanModel(outputs),
        new NoiseModel(residuals, scales, local, () -> Queries.of(samples)),
        bounds,
        report,
        refitter);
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
              double[] atoms = bounds.dithered(j, residuals);
              return scale == null
                  ? atoms
                  : Vectors.of(atoms.length, i -> atoms[i] / scale.heldOut()[i]);
            })
        .transpose();
  }
}
