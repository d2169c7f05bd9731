package org.kreach.embedding.internal.residual;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.BinaryOperator;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.kreach.core.Diagnostic;
import org.kreach.core.History;
import org.kreach.core.Points;
import org.kreach.core.StochasticSystem;
import org.kreach.core.Transitions;
import org.kreach.core.internal.carry.Carry;
import org.kreach.core.internal.carry.CarryingSystem;
import org.kreach.core.internal.carry.Observer;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.parallel.Lazy;
import org.kreach.core.internal.random.Resample;
import org.kreach.embedding.Embedding;
import org.kreach.embedding.Expectation;
import org.kreach.embedding.FitReport;
import org.kreach.embedding.ResidualEmbedding;
import org.kreach.embedding.StateFunction;
import org.kreach.embedding.internal.memory.MemoryFit;
import org.kreach.embedding.internal.noise.StateBounds;
import org.kreach.embedding.internal.odds.ModeChain;
import org.kreach.embedding.internal.spi.HiddenState;
import org.kreach.embedding.internal.spi.Rival;
import org.kreach.embedding.internal.spi.Shift;
import org.kreach.embedding.internal.spi.Shocks;
import org.kreach.embedding.internal.spi.StoredSystem;
import org.kreach.embedding.internal.spi.TransitionKernel;

/**
 * The fitted residual estimator: a {@link LayeredModel} with its samples, as solvers ask for it.
 */
final class ResidualModel implements ResidualEmbedding, TransitionKernel, CarryingSystem {
  private static final int ATOMS = 4096;

  private final Transitions samples;
  private final LayeredModel law;
  private final ResidualReport report;

  /** Null in a refitted model, which cannot be refitted again. */
  private final @Nullable LayeredFit fit;

  /** Asked for only if there is a memory. */
  private final Lazy<ObservedModel> observed;

  ResidualModel(Transitions samples, LayeredModel law, ResidualReport report, LayeredFit fit) {
    this(
        samples,
        law,
        report,
        fit,
        () ->
            ObservedModel.fit(
                samples, Objects.requireNonNull(law.memory()), law::centers, fit.regressors()));
  }

  private ResidualModel(
      Transitions samples,
      LayeredModel law,
      ResidualReport report,
      @Nullable LayeredFit fit,
      Supplier<ObservedModel> observed) {
    this.samples = samples;
    this.law = law;
    this.report = report;
    this.fit = fit;
    this.observed = new Lazy<>(observed);
  }

  /** The model of some rows, which keeps this one's observer. */
  private Embedding refitted(
      int[] rows, LayeredModel other, BiFunction<Embedding, int[], Optional<Embedding>> method) {
    return new ResidualModel(
        samples.select(rows),
        other,
        report,
        null,
        () -> observed.get().refit(new Resample(rows), method));
  }

  @Override
  public Transitions samples() {
    return samples;
  }

  @Override
  public int sampleCount() {
    return samples.count();
  }

  @Override
  public int stateDimension() {
    return law.stateDimension();
  }

  @Override
  public int inputDimension() {
    return law.inputDimension();
  }

  @Override
  public Optional<Embedding> refit(int[] rows) {
    return Optional.ofNullable(fit)
        .flatMap(own -> own.refit(new Resample(rows)))
        .map(other -> refitted(rows, other, Embedding::refit));
  }

  @Override
  public Optional<Embedding> resample(int[] rows) {
    return Optional.ofNullable(fit)
        .flatMap(own -> own.forResamples().refit(new Resample(rows)))
        .map(other -> refitted(rows, other, Embedding::resample));
  }

  @Override
  public List<Rival<Embedding>> rivals() {
    return fit == null
        ? List.of()
        : fit.rivals().stream()
            .map(
                rival ->
                    rival.<Embedding>map(
                        other -> new ResidualModel(samples, other, report, null, observed)))
            .toList();
  }

  @Override
  public Optional<Matrix> heldOutErrors() {
    return Optional.ofNullable(fit).map(own -> own.inner().residuals());
  }

  @Override
  public Optional<Shocks> shocks() {
    return Optional.of(law.shocks());
  }

  @Override
  public FitReport report() {
    return LayerReport.of(report.build(), samples, law.memory(), law.events(), law::centers);
  }

  @Override
  public List<Diagnostic> diagnostics() {
    return report.diagnostics();
  }

  @Override
  public Expectation expect(StateFunction function) {
    return expect(function, ATOMS);
  }

  @Override
  public Expectation expect(StateFunction function, int atoms) {
    return (states, inputs) -> law.averages(function, states, inputs, atoms);
  }

  /** Given that the step does not fail. */
  @Override
  public Points mean(Points states, Points inputs) {
    Matrix centers = law.centers(states, inputs);
    for (StateBounds.Limit limit : law.bounds().limits()) {
      int j = limit.output();
      if (samples.period(j) == 0) {
        double[] means = law.surviving().averages(next -> next[j], states, inputs, ATOMS);
        IntStream.range(0, means.length).forEach(i -> centers.set(i, j, means[i]));
      }
    }
    return law.periods().wrap(centers);
  }

  @Override
  public Carry carry() {
    return law.carry();
  }

  @Override
  public Matrix draw(Matrix readings, Matrix carried, Matrix inputs, RandomGenerator random) {
    return law.draw(readings, carried, inputs, random);
  }

  @Override
  public Matrix recall(Matrix readings, RandomGenerator random) {
    return law.recall(readings, random);
  }

  @Override
  public Matrix recall(History history, int count, RandomGenerator random) {
    return law.recall(history, count, random);
  }

  @Override
  public Optional<StochasticSystem> simulator() {
    return Optional.of(law);
  }

  @Override
  public Optional<StochasticSystem> survivingSimulator() {
    return Optional.of(law.surviving());
  }

  @Override
  public Optional<Shift> shift(int atoms) {
    return law.shift(atoms);
  }

  @Override
  public Map<Integer, double[]> modes() {
    return law.events().modes().stream()
        .collect(Collectors.toMap(ModeChain::coordinate, ModeChain::levels));
  }

  @Override
  public Optional<BinaryOperator<Matrix>> means() {
    return Optional.of((states, inputs) -> law.bounds().withinWalls(law.centers(states, inputs)));
  }

  @Override
  public Optional<Location> location() {
    return law.memory() == null && law.events().areAlikeEverywhere()
        ? Optional.of(new Location(law.continuous().mean(), law.continuous().noise().drivers()))
        : Optional.empty();
  }

  @Override
  public Optional<StoredSystem> stored() {
    return law.memory() == null ? Optional.of(law) : Optional.empty();
  }

  @Override
  public double drawCost() {
    return law.drawCost();
  }

  @Override
  public Optional<HiddenState> hiddenState() {
    return Optional.ofNullable(law.memory()).map(Hidden::new);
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
