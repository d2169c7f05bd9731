package org.kreach.embedding.internal.residual;

import java.util.Optional;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.kreach.core.Points;
import org.kreach.core.Transitions;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.embedding.Embedding;
import org.kreach.embedding.Expectation;
import org.kreach.embedding.FitReport;
import org.kreach.embedding.ResidualEmbedding;
import org.kreach.embedding.StateFunction;
import org.kreach.embedding.internal.Queries;

/** The fitted residual estimator. */
public final class ResidualModel implements ResidualEmbedding {
  private static final int ATOMS = 4096;

  /** Fits the same model to some of the rows. */
  interface Refitter {
    ResidualModel refit(int[] rows);
  }

  private final Transitions samples;
  private final MeanModel mean;
  private final NoiseModel noise;
  private final Confines confines;
  private final FitReport report;
  private final @Nullable Refitter refitter;

  ResidualModel(
      Transitions samples,
      MeanModel mean,
      NoiseModel noise,
      Confines confines,
      FitReport report,
      @Nullable Refitter refitter) {
    this.samples = samples;
    this.mean = mean;
    this.noise = noise;
    this.confines = confines;
    this.report = report;
    this.refitter = refitter;
  }

  public MeanModel center() {
    return mean;
  }

  public NoiseModel noise() {
    return noise;
  }

  public Confines confines() {
    return confines;
  }

  /** Roughly the nanoseconds that one draw takes; it sizes work, and is never reported. */
  public double drawCost() {
    return 20 + 6.0 * stateDimension() + mean.basisSize() + noise.basisSize();
  }

  @Override
  public Transitions samples() {
    return samples;
  }

  @Override
  public int stateDimension() {
    return samples.stateDimension();
  }

  @Override
  public int inputDimension() {
    return samples.inputDimension();
  }

  @Override
  public Expectation expect(StateFunction function) {
    return expect(function, ATOMS);
  }

  /** With the residuals thinned to at most this many. */
  public Expectation expect(StateFunction function, int atoms) {
    return (states, inputs) -> {
      Matrix queries = queries(states, inputs);
      return noise.averages(confines.before(function), queries, mean.at(queries), atoms);
    };
  }

  @Override
  public Points mean(Points states, Points inputs) {
    Matrix queries = queries(states, inputs);
    Matrix centers = mean.at(queries);
    noise.addMean(queries, centers);
    for (Confines.Limit limit : confines.limits()) {
      double[] means = expect(next -> next[limit.output()]).at(states, inputs);
      IntStream.range(0, means.length).forEach(i -> centers.set(i, limit.output(), means[i]));
    }
    return centers;
  }

  @Override
  public double[] step(double[] state, double[] input, RandomGenerator random) {
    return step(Matrix.row(state), Matrix.row(input), random).point(0);
  }

  @Override
  public Points step(Points states, Points inputs, RandomGenerator random) {
    Matrix queries = queries(states, inputs);
    Matrix centers = mean.at(queries);
    noise.addDraws(queries, centers, random);
    return confines.apply(centers);
  }

  @Override
  public FitReport report() {
    return report;
  }

  @Override
  public Optional<Embedding> refit(int[] rows) {
    return Optional.ofNullable(refitter).map(r -> r.refit(rows));
  }

  private Matrix queries(Points states, Points inputs) {
    return Queries.of(states, inputs, stateDimension(), inputDimension());
  }
}
