package org.kreach.embedding.internal.coordinate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.kreach.core.Diagnostic;
import org.kreach.core.internal.diagnostics.Code;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.core.internal.parallel.Parallel;
import org.kreach.core.internal.text.Text;
import org.kreach.embedding.Kernel;
import org.kreach.embedding.internal.kernel.KernelTree;
import org.kreach.embedding.internal.noise.ScaleFit;
import org.kreach.embedding.internal.regression.AffineFamily;
import org.kreach.embedding.internal.regression.KernelSearch;
import org.kreach.embedding.internal.regression.RegressionTable;
import org.kreach.embedding.internal.regression.Ridge;
import org.kreach.embedding.internal.regression.RidgePath;
import org.kreach.embedding.internal.regression.SelectionRule;
import org.kreach.embedding.internal.regression.Smoother;
import org.kreach.embedding.internal.regression.SparseSelection;
import org.kreach.embedding.internal.regression.Training;
import org.kreach.embedding.internal.setup.FitOptions;

/** Fits the mean and the noise scale of every output. */
public final class CoordinateSearch {
  /** With more columns than this, each output first selects its own. */
  static final int MOST_COLUMNS = 16;

  /** The most outputs of a wide system that get a kernel, or a varying noise scale. */
  static final int MOST_REFINED = 128;

  /**
   * Shares of an output's spread: the error of rounding, and of a kernel on a noiseless function.
   */
  static final double ROUNDING = 1e-9;

  private static final double KERNEL_FLOOR = 3e-4;

  private final RegressionTable table;
  private final FitOptions options;
  private final List<Diagnostic> diagnostics;
  private final int outputs;
  private final int[] everyColumn;

  public CoordinateSearch(RegressionTable table, FitOptions options, List<Diagnostic> diagnostics) {
    this.table = table;
    this.options = options;
    this.diagnostics = diagnostics;
    outputs = table.targets().rows;
    everyColumn = Vectors.range(table.regressors().rows);
  }

  /** Whether there are more columns than the samples can pin down together. */
  public static boolean isWide(int count, int columns) {
    return columns > MOST_COLUMNS || (columns > 4 && count < 4 * columns);
  }

  /** Each output's mean. A wide system's noise scales are found along with them. */
  public List<CoordinateFit> means() {
    return isWide(table.count(), everyColumn.length) ? wide() : narrow();
  }

  private List<CoordinateFit> narrow() {
    Training data = table.training(everyColumn, table.targets().transpose());
    MeanSearch search = new MeanSearch(everyColumn, data, options);
    List<CoordinateFit> means = new ArrayList<>();
    for (int j = 0; j < outputs; j++) {
      means.add(search.fit(j));
      Parallel.listener().advanced("fitting", j + 1, outputs);
    }
    return means;
  }

  /** Adds a noise scale to each of the {@link #means} that calls for one. */
  public List<CoordinateFit> withScales(List<CoordinateFit> means) {
    if (isWide(table.count(), everyColumn.length)) {
      return means;
    }
    Training data = table.training(everyColumn, table.targets().transpose());
    KernelSearch scales =
        KernelSearch.forScales(table.training(everyColumn, responses(means).transpose()));
    List<CoordinateFit> fits = new ArrayList<>();
    for (int j = 0; j < outputs; j++) {
      CoordinateFit fit = means.get(j);
      Training own = data.output(j);
      Optional<Smoother> scale = isNoisy(fit, j) ? ScaleFit.choose(scales, j, 0) : Optional.empty();
      fits.add(scale.map(smoother -> fit.withScale(own, everyColumn, smoother, own)).orElse(fit));
      Parallel.listener().advanced("fitting the noise", j + 1, outputs);
    }
    return fits;
  }

  private List<CoordinateFit> wide() {
    SparseSelection selection = new SparseSelection(table);
    List<SparseSelection.Selected> selected = selection.select(table.targets(), true);
    boolean forced = options.regularization() != null || !options.regressors().isEmpty();
    Set<Integer> curved =
        firstFew(
            j -> forced || selected.get(j).curved(),
            "call for more than an affine fit",
            "are fitted as affine");
    List<CoordinateFit> sparse =
        Parallel.map(
            outputs,
            j -> {
              int[] columns = selected.get(j).columns();
              if (curved.contains(j)) {
                return meanOn(columns, j);
              }
              Training data = table.training(columns, j);
              return CoordinateFit.of(columns, AffineFamily.fits(data).get(0)).robustly(data);
            });
    List<CoordinateFit> means = new ArrayList<>(forced ? sparse : denseWhereBetter(sparse));
    if (everyColumn.length > SparseSelection.MOST_SCREENED_FOR_CURVES) {
      diagnostics.add(
          Code.WIDE_SYSTEM.of(
              "With this many coordinates, the noise is assumed not to depend on the state."));
      return means;
    }
    // A product of two columns is correlated with neither, so selection misses it. But the
    // residuals'
    // size then depends on both, and the mean is searched again with the columns that predict that
    // size.
    List<SparseSelection.Selected> suspects = selection.select(responses(means), false);
    int[] retried =
        IntStream.range(0, outputs)
            .filter(j -> suspects.get(j).columns().length > 0 && isNoisy(means.get(j), j))
            .limit(MOST_REFINED)
            .toArray();
    Parallel.forEach(
        retried.length,
        i -> {
          int j = retried[i];
          int[] columns =
              Stream.of(selected, suspects)
                  .flatMapToInt(found -> Arrays.stream(found.get(j).columns()))
                  .distinct()
                  .sorted()
                  .toArray();
          CoordinateFit rival = columns.length > MOST_COLUMNS ? means.get(j) : meanOn(columns, j);
          double pairs = Math.pow(everyColumn.length, 2);
          if (SelectionRule.prefers(losses(rival), losses(means.get(j)), pairs)) {
            means.set(j, rival);
          }
        });
    List<SparseSelection.Selected> drivers =
        retried.length == 0 ? suspects : selection.select(responses(means), false);
    Set<Integer> varying =
        firstFew(
            j -> drivers.get(j).columns().length > 0 && isNoisy(means.get(j), j),
            "have noise that depends on the state",
            "are given noise of one size");
    return Parallel.map(
        outputs,
        j -> {
          CoordinateFit fit = means.get(j);
          if (!varying.contains(j)) {
            return fit;
          }
          int[] columns = drivers.get(j).columns();
          Training data =
              table.training(columns, Matrix.column(ScaleFit.response(fit.residuals())));
          return ScaleFit.choose(KernelSearch.forScales(data), 0, selection.candidates())
              .map(
                  smoother ->
                      fit.withScale(table.training(fit.columns(), j), columns, smoother, data))
              .orElse(fit);
        });
  }

  private CoordinateFit meanOn(int[] columns, int output) {
    Training data = table.training(columns, output);
    Kernel kernel = options.kernel();
    FitOptions own =
        kernel == null ? options : options.withKernel(KernelTree.restrict(kernel, columns));
    return new MeanSearch(columns, data, own).fit(0);
  }

  private double[] losses(CoordinateFit fit) {
    return table.blocks().sums(i -> fit.residuals()[i] * fit.residuals()[i]);
  }

  /** Many weak dependences defeat selection; least squares on all columns finds them. */
  private List<CoordinateFit> denseWhereBetter(List<CoordinateFit> sparse) {
    if (2 * everyColumn.length > table.count() || everyColumn.length > 4096) {
      diagnostics.add(
          Code.WIDE_SYSTEM.of(
              "There are too few samples to fit every coordinate on all the others, so each is"
                  + " assumed to depend on a few. Many weak couplings would be mistaken for"
                  + " noise."));
      return sparse;
    }
    Training data = table.training(everyColumn, table.targets().transpose());
    Ridge smoother = Ridge.affine(data.x());
    RidgePath path = new RidgePath(smoother.design(), data);
    Matrix errors = path.heldOut(data, smoother.lambda()).get(0);
    return Parallel.map(
        outputs,
        j ->
            SelectionRule.prefers(data.losses(errors, j), losses(sparse.get(j)), 1)
                ? new CoordinateFit(
                    everyColumn,
                    smoother,
                    new Smoother.Fit(path.function(j, smoother.lambda()), errors.column(j)),
                    null,
                    null)
                : sparse.get(j));
  }

  private Set<Integer> firstFew(IntPredicate needs, String need, String fate) {
    int[] wanted = Vectors.where(outputs, needs);
    if (wanted.length > MOST_REFINED) {
      diagnostics.add(
          Code.WIDE_SYSTEM.of(
              Text.format(
                  "%d coordinates %s; those after the first %d %s.",
                  wanted.length, need, MOST_REFINED, fate)));
    }
    return Arrays.stream(wanted).limit(MOST_REFINED).boxed().collect(Collectors.toSet());
  }

  private Matrix responses(List<CoordinateFit> fits) {
    return Matrix.generate(
        "a response", outputs, table.count(), j -> ScaleFit.response(fits.get(j).residuals()));
  }

  private boolean isNoisy(CoordinateFit fit, int output) {
    return isNoisy(table, fit, output);
  }

  /** False when the residuals are rounding, or what a kernel leaves of a smooth function. */
  public static boolean isNoisy(RegressionTable table, CoordinateFit fit, int output) {
    double floor = fit.smoother().isCurved() ? KERNEL_FLOOR : ROUNDING;
    double spread = Vectors.deviation(table.targets().point(output));
    return spread > 0 && Vectors.deviation(fit.residuals()) > floor * spread;
  }
}
