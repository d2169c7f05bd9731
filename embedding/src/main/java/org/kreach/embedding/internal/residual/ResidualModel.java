package org.kreach.embedding.internal.residual;

import java.util.List;
import java.util.Optional;
import java.util.function.BinaryOperator;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.kreach.core.Diagnostic;
import org.kreach.core.Points;
import org.kreach.core.StochasticSystem;
import org.kreach.core.Transitions;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.periods.Periods;
import org.kreach.embedding.Embedding;
import org.kreach.embedding.Expectation;
import org.kreach.embedding.FitReport;
import org.kreach.embedding.ResidualEmbedding;
import org.kreach.embedding.StateFunction;
import org.kreach.embedding.internal.noise.NoiseModel;
import org.kreach.embedding.internal.noise.StateBounds;
import org.kreach.embedding.internal.odds.Events;
import org.kreach.embedding.internal.regression.MeanModel;
import org.kreach.embedding.internal.spi.Queries;
import org.kreach.embedding.internal.spi.Shift;
import org.kreach.embedding.internal.spi.StoredSystem;
import org.kreach.embedding.internal.spi.TransitionKernel;

/** The fitted residual estimator for continuous coordinates that are the whole state. */
public final class ResidualModel implements ResidualEmbedding, TransitionKernel {
  static final int ATOMS = 4096;

  /** Fits the same model to some of the rows. */
  interface Refitter {
    ResidualModel refit(int[] rows);
  }

  private final Transitions samples;
  private final MeanModel mean;
  private final NoiseModel noise;
  private final StateBounds bounds;
  private final ResidualReport report;
  private final @Nullable Refitter refitter;

  ResidualModel(
      Transitions samples,
      MeanModel mean,
      NoiseModel noise,
      StateBounds bounds,
      ResidualReport report,
      @Nullable Refitter refitter) {
    this.samples = samples;
    this.mean = mean;
    this.noise = noise;
    this.bounds = bounds;
    this.report = report;
    this.refitter = refitter;
  }

  @Override
  public Optional<StochasticSystem> simulator() {
    return Optional.of(this);
  }

  @Override
  public int sampleCount() {
    return samples.count();
  }

  @Override
  public Optional<Shift> shift(int atoms) {
    return noise.isConstant()
        ? Optional.of(
            new Shift(
                (x, u) -> mean.at(x.beside(u)),
                noise.atoms(atoms),
                bounds.limits().isEmpty() ? null : bounds::before))
        : Optional.empty();
  }

  @Override
  public Optional<BinaryOperator<Matrix>> means() {
    return Optional.of((states, inputs) -> bounds.withinWalls(centers(states.beside(inputs))));
  }

  @Override
  public Optional<StoredSystem> stored() {
    return Optional.of(storedWith(inputDimension(), Periods.none(stateDimension()), Events.NONE));
  }

  StoredModel storedWith(int inputs, Periods periods, Events events) {
    return new StoredModel(inputs, periods, events, mean, noise, bounds);
  }

  @Override
  public Optional<Location> location() {
    return Optional.of(new Location(mean, noise.drivers()));
  }

  @Override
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

  @Override
  public Expectation expect(StateFunction function, int atoms) {
    return (states, inputs) -> averages(function, queries(states, inputs), atoms);
  }

  double[] averages(StateFunction function, Matrix queries, int atoms) {
    return noise.averages(bounds.before(function), queries, mean.at(queries), atoms);
  }

  /** The expected next state for each row (x, u), before its bounds apply. */
  Matrix centers(Matrix queries) {
    Matrix centers = mean.at(queries);
    noise.addMean(queries, centers);
    return centers;
  }

  @Override
  public Points mean(Points states, Points inputs) {
    Matrix centers = centers(queries(states, inputs));
    for (StateBounds.Limit limit : bounds.limits()) {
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
    return draw(queries(states, inputs), random);
  }

  Matrix draw(Matrix queries, RandomGenerator random) {
    return bounds.apply(noise.addDraws(queries, mean.at(queries), random));
  }

  @Override
  public FitReport report() {
    return report.build();
  }

  @Override
  public List<Diagnostic> diagnostics() {
    return report.diagnostics();
  }

  @Override
  public Optional<Embedding> refit(int[] rows) {
    return Optional.ofNullable(refitter).map(r -> r.refit(rows));
  }

  private Matrix queries(Points states, Points inputs) {
    return Queries.of(states, inputs, stateDimension(), inputDimension());
  }
}
