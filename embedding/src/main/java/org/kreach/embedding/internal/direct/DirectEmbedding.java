package org.kreach.embedding.internal.direct;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.kreach.core.Diagnostic;
import org.kreach.core.StochasticSystem;
import org.kreach.core.Transitions;
import org.kreach.core.internal.diagnostics.Code;
import org.kreach.core.internal.linear.Algebra;
import org.kreach.core.internal.linear.FactorRoom;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.core.internal.logs.Episodes;
import org.kreach.core.internal.parallel.Parallel;
import org.kreach.core.internal.random.Streams;
import org.kreach.core.internal.text.Require;
import org.kreach.core.internal.text.Text;
import org.kreach.embedding.Approximation;
import org.kreach.embedding.DirectEstimator;
import org.kreach.embedding.Embedding;
import org.kreach.embedding.Expectation;
import org.kreach.embedding.FitReport;
import org.kreach.embedding.Kernel;
import org.kreach.embedding.StateFunction;
import org.kreach.embedding.internal.kernel.Basis;
import org.kreach.embedding.internal.kernel.FeatureMap;
import org.kreach.embedding.internal.kernel.KernelTree;
import org.kreach.embedding.internal.kernel.Streaming;
import org.kreach.embedding.internal.spi.Footprint;
import org.kreach.embedding.internal.spi.Queries;
import org.kreach.embedding.internal.spi.TransitionKernel;

/** The fitted direct estimator. */
public final class DirectEmbedding implements Embedding, TransitionKernel, Footprint {
  private static final int MOST_EXACT = 40_000;

  /** A query is within reach when its kernel values reach that of a Gaussian at 3 bandwidths. */
  private static final double REACH = Math.exp(-4.5);

  private final Transitions samples;
  private final DirectSettings settings;
  private final Matrix points;
  private final int[] survivors;
  private final DirectBasis basis;
  private final @Nullable RidgeSolver exact;

  /** Turns values at the successors into weights on the basis. */
  private final UnaryOperator<Matrix> solve;

  private volatile double @Nullable [] weightsOfOne;

  public DirectEmbedding(Transitions samples, DirectSettings settings) {
    this.samples = samples;
    this.settings = settings;
    points = Queries.of(samples);
    survivors = Episodes.survivors(samples);
    double ridge = settings.regularization() * points.rows;
    Approximation approximation = settings.approximation();
    if (approximation == null) {
      basis =
          new DirectBasis(
              Basis.of(settings.kernel(), points),
              samples.stateDimension(),
              samples.inputDimension());
      exact =
          new RidgeSolver(
              basis.functions(),
              points,
              ridge,
              settings.normalization() != DirectEstimator.Normalization.ABSOLUTE);
      solve = exact::solve;
    } else {
      FeatureMap map = FeatureMap.of(settings.kernel(), points, approximation);
      basis = new DirectBasis(map.basis(), samples.stateDimension(), samples.inputDimension());
      exact = null;
      solve = featureSolver(map, points, ridge);
    }
  }

  public static void requireExactFits(int count) {
    String remedy =
        "set the estimator's approximation to nystrom or fourier, or use the residual estimator";
    double bytes = 8.0 * count * count;
    Require.that(
        count <= MOST_EXACT,
        "the exact direct estimator takes at most %d samples, and %d would need %.1f GB; %s",
        MOST_EXACT,
        count,
        bytes / 1e9,
        remedy);
    FactorRoom.require(
        "the exact direct estimator on " + count + " samples", Footprint.ofGram(count), remedy);
  }

  @Override
  public double bytes(int count) {
    return exact == null ? 0 : Footprint.ofGram(count);
  }

  /** (ΦᵀΦ + ridge I)⁻¹ Φᵀ f, streaming over the samples. */
  private static UnaryOperator<Matrix> featureSolver(FeatureMap map, Matrix points, double ridge) {
    Algebra algebra = Algebra.get();
    Matrix normal =
        Streaming.sum(
            points.rows,
            2048,
            (from, to) -> algebra.gram(map.features(points.slice(from, to)), true));
    double shift = Math.max(ridge, 1e-12 * Vectors.max(normal.data));
    for (int i = 0; i < normal.rows; i++) {
      normal.add(i, i, shift);
    }
    Algebra.Factor factor = algebra.cholesky(normal);
    Matrix mixing = map.mixing();
    return values -> {
      Matrix raw =
          Streaming.sum(
              points.rows,
              1024,
              (from, to) ->
                  algebra.product(
                      map.basis().features(points.slice(from, to)),
                      true,
                      values.slice(from, to),
                      false));
      return map.toBasis(factor.solve(mixing == null ? raw : mixing.times(raw)));
    };
  }

  @Override
  public Transitions samples() {
    return samples;
  }

  @Override
  public Expectation expect(StateFunction function) {
    double[] values = valuesAtSuccessors(function);
    if (settings.normalization() == DirectEstimator.Normalization.ABSOLUTE) {
      return new DirectExpectation.Absolute(basis, Objects.requireNonNull(exact), values);
    }
    Matrix right = Matrix.column(values);
    if (settings.normalization() == DirectEstimator.Normalization.NONE) {
      return new DirectExpectation.Ratio(basis, solve.apply(right));
    }
    double[] ones = weightsOfOne;
    if (ones != null) {
      return new DirectExpectation.Ratio(basis, solve.apply(right).beside(Matrix.column(ones)));
    }
    Matrix both = solve.apply(right.beside(Matrix.column(Vectors.filled(points.rows, 1))));
    weightsOfOne = both.column(1);
    return new DirectExpectation.Ratio(basis, both);
  }

  @Override
  public Expectation expect(StateFunction function, int atoms) {
    return expect(function);
  }

  @Override
  public Optional<StochasticSystem> simulator() {
    return Optional.empty();
  }

  @Override
  public int sampleCount() {
    return samples.count();
  }

  @Override
  public Optional<Function<Matrix, boolean[]>> reach() {
    return Optional.of(reachedQueries());
  }

  /** Tells for each row (x, u) whether the kernel connects it to any sample. */
  private Function<Matrix, boolean[]> reachedQueries() {
    Kernel kernel = settings.kernel();
    Basis near =
        exact != null
            ? basis.functions()
            : Basis.of(kernel, points.keep(Streams.subset(points.rows, 4096)));
    // A few samples reach most queries, and only the rest are held against them all.
    List<Basis> stages =
        List.of(Basis.of(kernel, points.keep(Streams.subset(points.rows, 96))), near);
    return queries -> {
      boolean[] reached = new boolean[queries.rows];
      for (Basis stage : stages) {
        int[] open = Vectors.where(queries.rows, i -> !reached[i]);
        Parallel.tiles(
            open.length,
            stage.tileRows(),
            (from, to) -> {
              Matrix values = stage.features(queries.select(Arrays.copyOfRange(open, from, to)));
              for (int i = from; i < to; i++) {
                double[] query = queries.point(open[i]);
                reached[open[i]] =
                    Vectors.max(values.point(i - from)) >= REACH * kernel.value(query, query);
              }
            });
      }
      return reached;
    };
  }

  @Override
  public Optional<Embedding> refit(int[] rows) {
    return Optional.of(new DirectEmbedding(samples.select(rows), settings));
  }

  @Override
  public FitReport report() {
    Map<String, Object> kernel = KernelTree.describe(settings.kernel());
    double used = regularizationUsed();
    Approximation approximation = settings.approximation();
    String solver = approximation == null ? "exact" : Text.kebab(approximation.method().name());
    Map<String, Object> parameters = new LinkedHashMap<>();
    parameters.put("type", "direct");
    parameters.put("kernel", kernel);
    parameters.put("regularization", used);
    parameters.put("normalization", Text.kebab(settings.normalization().name()));
    parameters.put("cross-validated", settings.tuned());
    parameters.put("solver", solver);
    parameters.put("rank", basis.functions().size());
    String bandwidth = "";
    if (settings.kernel() instanceof KernelTree.Radial radial) {
      double[] widths = Vectors.of(radial.factor().length, j -> 1 / radial.factor()[j]);
      bandwidth =
          ", bandwidth " + (widths.length == 1 ? Text.number(widths[0]) : Text.vector(widths));
    }
    return new FitReport(
        Text.format(
            "direct; %s kernel%s, regularization %s%s%s",
            kernel.get("type"),
            bandwidth,
            Text.number(used),
            settings.tuned() ? " (cross-validated)" : "",
            approximation == null ? "" : "; " + solver + " rank " + basis.functions().size()),
        parameters,
        Code.texts(diagnostics()));
  }

  @Override
  public List<Diagnostic> diagnostics() {
    Diagnostic bias =
        Code.DIRECT_BIAS.of(
            "The direct estimator blurs each transition by the kernel's width, which can move a"
                + " probability by 0.2 or more.",
            "The default estimator does not.");
    return regularizationUsed() <= 1.001 * settings.regularization()
        ? List.of(bias)
        : List.of(
            bias,
            Code.REGULARIZATION_RAISED.of(
                Text.format(
                    "The Gram matrix is nearly singular (duplicate samples, or a wide kernel), so"
                        + " the regularization was raised from %s to %s.",
                    Text.number(settings.regularization()), Text.number(regularizationUsed()))));
  }

  /** A step that failed is worth nothing. */
  private double[] valuesAtSuccessors(StateFunction function) {
    if (survivors.length == samples.count()) {
      return function.values(samples.next());
    }
    double[] known = function.values(Matrix.of(samples.next()).keep(survivors));
    double[] values = new double[samples.count()];
    IntStream.range(0, known.length).forEach(i -> values[survivors[i]] = known[i]);
    return values;
  }

  private double regularizationUsed() {
    return exact == null
        ? settings.regularization()
        : Math.max(settings.regularization(), exact.ridge() / points.rows);
  }
}
