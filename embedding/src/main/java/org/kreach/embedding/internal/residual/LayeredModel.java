package org.kreach.embedding.internal.residual;

import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;
import org.kreach.core.History;
import org.kreach.core.Points;
import org.kreach.core.internal.carry.Carry;
import org.kreach.core.internal.carry.CarryingSystem;
import org.kreach.core.internal.encoding.Decoder;
import org.kreach.core.internal.encoding.Encoder;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.periods.Periods;
import org.kreach.core.internal.random.Streams;
import org.kreach.embedding.StateFunction;
import org.kreach.embedding.internal.memory.MemoryFit;
import org.kreach.embedding.internal.noise.LocationScale;
import org.kreach.embedding.internal.noise.NoiseModel;
import org.kreach.embedding.internal.noise.StateBounds;
import org.kreach.embedding.internal.odds.Events;
import org.kreach.embedding.internal.regression.MeanModel;
import org.kreach.embedding.internal.spi.BatchFunction;
import org.kreach.embedding.internal.spi.Mixture;
import org.kreach.embedding.internal.spi.PlugIns;
import org.kreach.embedding.internal.spi.Queries;
import org.kreach.embedding.internal.spi.Shift;
import org.kreach.embedding.internal.spi.Shocks;
import org.kreach.embedding.internal.spi.StoredSystem;

/**
 * The law of the next reading: y = m + s ε inside its layers. The memory adds columns to (x, u),
 * the events draw failures and modes from those columns, and walls, levels and periods apply last.
 *
 * @param memory null if the reading is the whole state
 */
public record LayeredModel(
    int inputDimension,
    Periods periods,
    @Nullable MemoryFit memory,
    Events events,
    LocationScale continuous,
    StateBounds bounds)
    implements CarryingSystem, StoredSystem {

  /** The memories over which an expectation from a bare reading is averaged. */
  private static final int RECALLS = 32;

  public static LayeredModel read(Decoder in, PlugIns custom) {
    return new LayeredModel(
        in.integer(),
        Periods.read(in),
        null,
        Events.read(in),
        new LocationScale(MeanModel.read(in, custom), NoiseModel.read(in, custom)),
        StateBounds.read(in));
  }

  /** For a model without memory. */
  @Override
  public void write(Encoder out) {
    periods.write(out.integer(inputDimension));
    events.write(out);
    continuous.mean().write(out);
    continuous.noise().write(out);
    bounds.write(out);
  }

  /** The law of the steps that do not fail. */
  LayeredModel surviving() {
    return new LayeredModel(
        inputDimension, periods, memory, new Events(null, events.modes()), continuous, bounds);
  }

  @Override
  public int stateDimension() {
    return periods.periods().length;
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
  public Matrix draw(Matrix readings, Matrix carried, Matrix inputs, RandomGenerator random) {
    return reading(
        events.draw(
            columns(readings, carried, inputs),
            queries -> continuous.draw(queries, random),
            random));
  }

  Shocks shocks() {
    return new Shocks() {
      @Override
      public double rate() {
        return continuous.noise().tails().rate();
      }

      @Override
      public Matrix draw(
          Matrix readings, Matrix carried, Matrix inputs, double[] depths, RandomGenerator random) {
        return reading(
            events.draw(
                columns(readings, carried, inputs),
                queries -> continuous.drawShocks(queries, depths, random),
                random));
      }
    };
  }

  /** E f(y) for each row, where a step that fails is worth nothing. */
  double[] averages(StateFunction function, Points states, Points inputs, int atoms) {
    BatchFunction seen = next -> function.values(reading(next));
    return overMemories(
            states,
            inputs,
            columns -> {
              Mixture branches = events.branches(columns);
              return Matrix.column(
                  branches.average(
                      queries ->
                          continuous.averages(
                              seen,
                              queries,
                              centers -> events.withModes(centers, queries),
                              atoms)));
            })
        .data;
  }

  /** Present unless the noise varies, or there is a memory. */
  Optional<Shift> shift(int atoms) {
    if (memory != null || !continuous.noise().isConstant()) {
      return Optional.empty();
    }
    return Optional.of(
        new Shift(
            (states, inputs) -> {
              Mixture branches = events.branches(periods.wrap(states).beside(inputs));
              return new Mixture(
                  branches.centers().stream().map(this::location).toList(), branches.weights());
            },
            continuous.noise().atoms(atoms),
            this::reading,
            bounds.rounded()));
  }

  /** The expected next state of a step that does not fail, before walls, levels and periods. */
  Matrix centers(Points states, Points inputs) {
    return overMemories(states, inputs, this::centers);
  }

  Matrix centers(Matrix readings, Matrix carried, Matrix inputs) {
    return centers(columns(readings, carried, inputs));
  }

  private Matrix centers(Matrix columns) {
    Mixture branches = new Events(null, events.modes()).branches(columns);
    List<Matrix> each =
        branches.centers().stream()
            .map(queries -> events.withModes(continuous.expected(queries), queries))
            .toList();
    return each.size() == 1
        ? each.get(0)
        : Matrix.generate(
                "a mean",
                stateDimension(),
                columns.rows,
                j -> branches.sum(b -> each.get(b).column(j)))
            .transpose();
  }

  /** m, for columns that end in the next modes. */
  private Matrix location(Matrix queries) {
    return events.withModes(continuous.mean().at(queries), queries);
  }

  /** Averages a function of the columns over the memories that bare readings may come with. */
  private Matrix overMemories(Points states, Points inputs, UnaryOperator<Matrix> function) {
    Queries.requireSizes(states, inputs, stateDimension(), inputDimension);
    if (memory == null) {
      return function.apply(periods.wrap(Matrix.of(states)).beside(Matrix.of(inputs)));
    }
    Matrix readings = Matrix.of(states).repeatEach(RECALLS);
    Matrix values =
        function.apply(
            columns(
                readings,
                recall(readings, Streams.of(0, "recalling", 0)),
                Matrix.of(inputs).repeatEach(RECALLS)));
    Matrix means = new Matrix(states.count(), values.cols);
    for (int at = 0; at < values.data.length; at++) {
      means.add(at / values.cols / RECALLS, at % values.cols, values.data[at] / RECALLS);
    }
    return means;
  }

  private Matrix columns(Matrix readings, Matrix carried, Matrix inputs) {
    Matrix queries = periods.wrap(readings).beside(inputs);
    return memory == null ? queries : queries.beside(memory.summaries(queries, carried));
  }

  /** Next states as the log would show them. */
  private Matrix reading(Matrix next) {
    Matrix bounded = bounds.apply(next);
    return periods.wrap(memory == null ? bounded : memory.sensors().apply(bounded));
  }

  /** Nominal nanoseconds per draw. */
  double drawCost() {
    return 20
        + 6.0 * stateDimension()
        + continuous.cost()
        + 40.0 * (events.modes().size() + (events.failure() == null ? 0 : 1))
        + (memory == null ? 0 : 40 + memory.memory().cost());
  }
}
