package org.kreach.embedding.internal.residual;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BinaryOperator;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;
import org.kreach.core.Diagnostic;
import org.kreach.core.History;
import org.kreach.core.Points;
import org.kreach.core.StochasticSystem;
import org.kreach.core.Transitions;
import org.kreach.core.internal.carry.Carry;
import org.kreach.core.internal.carry.CarryingSystem;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.logs.Episodes;
import org.kreach.core.internal.parallel.Lazy;
import org.kreach.core.internal.periods.Periods;
import org.kreach.core.internal.random.Resample;
import org.kreach.core.internal.random.Streams;
import org.kreach.embedding.Embedding;
import org.kreach.embedding.Expectation;
import org.kreach.embedding.FitReport;
import org.kreach.embedding.ResidualEmbedding;
import org.kreach.embedding.StateFunction;
import org.kreach.embedding.internal.memory.MemoryFit;
import org.kreach.embedding.internal.odds.Events;
import org.kreach.embedding.internal.spi.BatchFunction;
import org.kreach.embedding.internal.spi.HiddenState;
import org.kreach.embedding.internal.spi.Observer;
import org.kreach.embedding.internal.spi.Queries;
import org.kreach.embedding.internal.spi.StoredSystem;
import org.kreach.embedding.internal.spi.TransitionKernel;

/** The fitted residual estimator for samples with a memory, failures, modes or periods. */
final class LayeredModel implements ResidualEmbedding, TransitionKernel, CarryingSystem {
  /** The memories over which an expectation from a bare reading is averaged. */
  private static final int RECALLS = 32;

  /** Fits the same layers to a resample. */
  interface Refitter {
    Optional<Embedding> refit(Resample resample, LayeredModel parent);
  }

  private final Transitions samples;
  private final Periods periods;
  private final @Nullable MemoryFit memory;
  private final Events events;

  private final ResidualModel inner;
  private final Refitter refitter;
  private final Supplier<ObservedModel> observed;

  LayeredModel(
      Transitions samples,
      @Nullable MemoryFit memory,
      Events events,
      ResidualModel inner,
      Refitter refitter) {
    this(samples, memory, events, inner, refitter, null);
  }

  private LayeredModel(
      Transitions samples,
      @Nullable MemoryFit memory,
      Events events,
      ResidualModel inner,
      Refitter refitter,
      @Nullable Supplier<ObservedModel> observed) {
    this.samples = samples;
    this.memory = memory;
    this.events = events;
    this.inner = inner;
    this.refitter = refitter;
    periods = Episodes.periods(samples);

    this.observed =
        new Lazy<>(
            observed != null
                ? observed
                : () -> ObservedModel.fit(samples, Objects.requireNonNull(memory), this::centers));
  }

  /** The model of a resample, which keeps this one's observer. */
  LayeredModel refitted(
      Resample resample, @Nullable MemoryFit other, Events odds, ResidualModel continuous) {
    return new LayeredModel(
        samples.select(resample.rows()),
        other,
        odds,
        continuous,
        (rows, parent) -> Optional.empty(),
        () -> observed.get().refit(resample));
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
  public int sampleCount() {
    return samples.count();
  }

  @Override
  public Optional<Embedding> refit(int[] rows) {
    return refitter.refit(new Resample(rows), this);
  }

  @Override
  public FitReport report() {
    return LayerReport.of(inner.report(), samples, memory, events, this::centers);
  }

  @Override
  public List<Diagnostic> diagnostics() {
    return inner.diagnostics();
  }

  @Override
  public Optional<StochasticSystem> simulator() {
    return Optional.of(this);
  }

  @Override
  public Optional<StochasticSystem> survivingSimulator() {
    return Optional.of(
        new LayeredModel(
            samples, memory, new Events(null, events.modes()), inner, refitter, observed));
  }

  @Override
  public Optional<BinaryOperator<Matrix>> means() {
    return Optional.of((states, inputs) -> overMemories(states, inputs, this::centers));
  }

  @Override
  public Optional<StoredSystem> stored() {
    return memory == null
        ? Optional.of(inner.storedWith(inputDimension(), periods, events))
        : Optional.empty();
  }

  @Override
  public double drawCost() {
    return inner.drawCost()
        + 40.0 * (1 + events.modes().size())
        + (memory == null ? 0 : memory.memory().cost());
  }

  @Override
  public Optional<HiddenState> hiddenState() {
    return Optional.ofNullable(memory).map(Hidden::new);
  }

  @Override
  public Carry carry() {
    return memory == null ? Carry.NONE : memory.memory();
  }

  @Override
  public Matrix recall(Matrix readings, RandomGenerator random) {
    return memory == null
        ? new Matrix(readings.rows, 0)
        : memory.logged().recall(periods.wrap(readings), random);
  }

  @Override
  public Matrix recall(History history, int count, RandomGenerator random) {
    return memory == null ? new Matrix(count, 0) : memory.logged().recall(history, count, random);
  }

  @Override
  public double[] step(double[] state, double[] input, RandomGenerator random) {
    return step(Matrix.row(state), Matrix.row(input), random).point(0);
  }

  @Override
  public Points step(Points states, Points inputs, RandomGenerator random) {
    Queries.requireSizes(states, inputs, stateDimension(), inputDimension());
    return draw(Matrix.of(states), recall(Matrix.of(states), random), Matrix.of(inputs), random);
  }

  @Override
  public Matrix draw(Matrix readings, Matrix carried, Matrix inputs, RandomGenerator random) {
    return asRead(
        events.draw(
            columns(readings, carried, inputs), queries -> inner.draw(queries, random), random));
  }

  @Override
  public Expectation expect(StateFunction function) {
    return expect(function, ResidualModel.ATOMS);
  }

  /** A step that fails is worth nothing. */
  @Override
  public Expectation expect(StateFunction function, int atoms) {
    return (states, inputs) ->
        overMemories(
                states,
                inputs,
                columns -> {
                  double[] sums = new double[columns.rows];
                  double[] rates = events.failureRates(columns);
                  for (Events.Branch branch :
                      columns.rows == 0 ? List.<Events.Branch>of() : events.branches(columns)) {
                    BatchFunction seen =
                        next ->
                            function.values(
                                asRead(events.withModes(next, i -> 0, branch.columns())));
                    double[] values = inner.averages(seen, branch.columns(), atoms);
                    Arrays.setAll(
                        sums,
                        i -> sums[i] + (1 - rates[i]) * branch.probabilities()[i] * values[i]);
                  }
                  return Matrix.column(sums);
                })
            .data;
  }

  /** Given that the step does not fail. */
  @Override
  public Points mean(Points states, Points inputs) {
    return periods.wrap(overMemories(states, inputs, this::centers));
  }

  private Matrix centers(Matrix readings, Matrix carried, Matrix inputs) {
    return centers(columns(readings, carried, inputs));
  }

  private Matrix centers(Matrix columns) {
    Matrix sums = new Matrix(columns.rows, stateDimension());
    for (Events.Branch branch : events.branches(columns)) {
      Matrix means = events.withModes(inner.centers(branch.columns()), i -> i, branch.columns());
      Arrays.setAll(
          sums.data, at -> sums.data[at] + branch.probabilities()[at / sums.cols] * means.data[at]);
    }
    return sums;
  }

  /**
   * The average of a function of the columns, over the memories that bare readings may come with.
   */
  private Matrix overMemories(Points states, Points inputs, UnaryOperator<Matrix> function) {
    Queries.requireSizes(states, inputs, stateDimension(), inputDimension());
    int recalls = memory == null ? 1 : RECALLS;
    Matrix readings = Matrix.of(states).repeatEach(recalls);
    Matrix values =
        function.apply(
            columns(
                readings,
                recall(readings, Streams.of(0, "recalling", 0)),
                Matrix.of(inputs).repeatEach(recalls)));
    Matrix means = new Matrix(states.count(), values.cols);
    for (int at = 0; at < values.data.length; at++) {
      means.add(at / values.cols / recalls, at % values.cols, values.data[at] / recalls);
    }
    return means;
  }

  private Matrix columns(Matrix readings, Matrix carried, Matrix inputs) {
    Matrix queries = periods.wrap(readings).beside(inputs);
    return memory == null ? queries : queries.beside(memory.summaries(queries, carried));
  }

  /** As the log would show them: rounded, and wrapped. */
  private Matrix asRead(Matrix next) {
    return periods.wrap(memory == null ? next : memory.sensors().apply(next));
  }

  private final class Hidden implements HiddenState {
    private final MemoryFit fit;

    Hidden(MemoryFit fit) {
      this.fit = fit;
    }

    @Override
    public Matrix summaries(Matrix readings, Matrix carried, Matrix inputs) {
      return fit.summaries(readings.beside(inputs), carried);
    }

    @Override
    public Transitions summarisedSamples() {
      Transitions rows = samples.select(fit.rows());
      return Transitions.withFailures(
          rows.states(), Matrix.of(rows.inputs()).beside(fit.summariesAtRows()), rows.next());
    }

    @Override
    public Observer observer() {
      return observed.get().observer();
    }

    @Override
    public Embedding observed() {
      return observed.get().embedding();
    }
  }
}
