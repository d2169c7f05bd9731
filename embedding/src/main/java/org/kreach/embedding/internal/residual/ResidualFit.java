package org.kreach.embedding.internal.residual;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.kreach.core.Transitions;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.core.internal.parallel.Parallel;
import org.kreach.core.internal.text.Require;
import org.kreach.core.internal.text.Text;
import org.kreach.embedding.FitReport;
import org.kreach.embedding.internal.FitOptions;
import org.kreach.embedding.internal.Queries;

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
    List<String> warnings = new ArrayList<>();
    Transitions samples = Duplicates.withoutCopies(given, warnings);
    requireFits(samples.count(), samples.stateDimension(), samples.inputDimension());
    Confines walls = Confines.walls(samples);
    Table table = Censoring.lift(Table.of(samples), samples, walls, options);
    List<OutputFit> fits = new OutputSearch(table, options, warnings).run();
    Confines confines = walls.withLevels(samples, fits);
    int[] noisy = Vectors.where(fits.size(), j -> OutputSearch.isNoisy(table, fits.get(j), j));
    Matrix residuals = standardised(fits, table, Confines.NONE);
    int columns = table.regressors().rows;
    Locality locality =
        OutputSearch.isWide(table.count(), columns)
            ? Locality.NONE
            : Locality.choose(
                table.training(Vectors.range(columns), residuals.columns(noisy)),
                Math.min(table.count(), NoiseModel.LARGEST_POOL));
    warnings.addAll(new Doubts(samples, table, fits, noisy, locality).warnings());
    FitReport report = new ResidualReport(table, fits, noisy, locality, confines).build(warnings);
    ResidualModel.Refitter refitter =
        rows -> {
          int[] counts = new int[table.count()];
          Arrays.stream(rows).forEach(row -> counts[row]++);
          int[] distinct = Vectors.where(counts.length, i -> counts[i] > 0);
          Table part = table.keep(distinct, Vectors.of(distinct.length, i -> counts[distinct[i]]));
          List<OutputFit> again =
              Parallel.map(fits.size(), j -> fits.get(j).refit(part, j, distinct));
          Matrix repeated =
              standardised(again, part, confines)
                  .select(
                      Arrays.stream(rows).map(row -> Arrays.binarySearch(distinct, row)).toArray());
          return assemble(
              samples.select(rows), part, again, repeated, locality, confines, report, null);
        };
    return assemble(
        samples,
        table,
        fits,
        confines.limits().isEmpty() ? residuals : standardised(fits, table, confines),
        locality,
        confines,
        report,
        refitter);
  }

  private static ResidualModel assemble(
      Transitions samples,
      Table table,
      List<OutputFit> fits,
      Matrix residuals,
      Locality locality,
      Confines confines,
      FitReport report,
      ResidualModel.@Nullable Refitter refitter) {
    List<MeanModel.Output> outputs = new ArrayList<>();
    Map<Integer, ScaleFit> scales = new TreeMap<>();
    for (int j = 0; j < fits.size(); j++) {
      OutputFit fit = fits.get(j);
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
        new NoiseModel(residuals, scales, locality, () -> Queries.of(samples)),
        confines,
        report,
        refitter);
  }

  /** One row per sample. Rounding error is no noise, and becomes zero. */
  private static Matrix standardised(List<OutputFit> fits, Table table, Confines confines) {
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
              double[] atoms = confines.dithered(j, residuals);
              return scale == null
                  ? atoms
                  : Vectors.of(atoms.length, i -> atoms[i] / scale.heldOut()[i]);
            })
        .transpose();
  }
}
