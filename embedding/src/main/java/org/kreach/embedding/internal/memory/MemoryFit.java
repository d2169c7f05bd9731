package org.kreach.embedding.internal.memory;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.kreach.core.Transitions;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.core.internal.parallel.Parallel;
import org.kreach.core.internal.random.Resample;
import org.kreach.core.internal.random.Streams;
import org.kreach.embedding.internal.noise.StateBounds;
import org.kreach.embedding.internal.spi.Queries;

/** A memory, the summaries through which it acts, and the rows of the samples that have one. */
public final class MemoryFit {
  private static final int MOST_LOGGED = 16_384;

  private final Source source;
  private final List<Forecast> forecasts;
  private final List<Forecast.Fit> fits;

  /** The samples' rows that are fitted, in upward order; failures are among them. */
  private final int[] rows;

  private final LoggedMemories logged;

  /** For each summary, the place in the memory of each of its lagged terms. */
  private final int[][] places;

  /** What a refit shares with the first fit. */
  private record Source(
      Transitions samples, Recording recording, Memory memory, StateBounds sensors) {}

  private MemoryFit(Source source, List<Forecast> forecasts, int[] rows, LoggedMemories logged) {
    this.source = source;
    this.forecasts = forecasts;
    this.rows = rows;
    this.logged = logged;
    fits = Parallel.map(forecasts.size(), k -> forecasts.get(k).fit());
    places =
        forecasts.stream()
            .map(
                forecast ->
                    forecast.terms().stream().mapToInt(source.memory.layout()::indexOf).toArray())
            .toArray(int[][]::new);
  }

  /** The forecasts are of the rows that have {@code depth} rows before them. */
  static MemoryFit of(
      Transitions samples,
      Recording recording,
      int depth,
      List<Forecast> forecasts,
      StateBounds sensors) {
    Memory memory =
        Memory.holding(
            recording.signals(),
            forecasts.stream().flatMap(forecast -> forecast.terms().stream()).toList());

    int[] rows = Vectors.where(samples.count(), row -> recording.ages()[row] >= depth);
    int[] kept = Vectors.select(rows, Streams.subset(rows.length, MOST_LOGGED));
    return new MemoryFit(
        new Source(samples, recording, memory, sensors),
        forecasts,
        rows,
        new LoggedMemories(
            memory, recording.readings().keep(kept), recording.terms(memory.layout(), kept)));
  }

  /** The same lagged terms, fitted to the rows of a resample of {@link #rows}. */
  public MemoryFit refit(Resample resample) {
    Resample survivors =
        resample.within(Vectors.where(rows.length, i -> !source.samples.failed(rows[i])));
    return new MemoryFit(
        source,
        forecasts.stream()
            .map(forecast -> forecast.keep(survivors.distinct(), survivors.counts()))
            .toList(),
        Vectors.select(rows, resample.distinct()),
        logged.readings().rows == rows.length ? logged.select(resample.rows()) : logged);
  }

  public Memory memory() {
    return source.memory;
  }

  public LoggedMemories logged() {
    return logged;
  }

  public int[] rows() {
    return rows;
  }

  /** The levels to which coarse sensors round. */
  public StateBounds sensors() {
    return source.sensors;
  }

  /**
   * Whether a linear forecast uses terms from before the last step. Such terms can approximate a
   * nonlinearity, and so be chosen where a shorter memory with a curved mean would do.
   */
  public boolean hasLongLinearLags() {
    return forecasts.stream()
        .filter(forecast -> !forecast.ofResidual())
        .flatMap(forecast -> forecast.terms().stream())
        .anyMatch(term -> term.lag() != 1);
  }

  /** Whether an earlier input is among the lagged terms. It too can approximate a nonlinearity. */
  public boolean hasLaggedInput() {
    return forecasts.stream()
        .flatMap(forecast -> forecast.terms().stream())
        .anyMatch(this::isOfInput);
  }

  /** The coordinates that the memory forecasts; each has one summary. */
  public int[] outputs() {
    return forecasts.stream().mapToInt(Forecast::output).toArray();
  }

  /** The summaries for rows (x, u) that carry these memories. */
  public Matrix summaries(Matrix queries, Matrix carried) {
    Matrix result = new Matrix(queries.rows, fits.size());
    for (int k = 0; k < fits.size(); k++) {
      double[] values = fits.get(k).summary().at(queries.beside(carried.columns(places[k])));
      for (int i = 0; i < values.length; i++) {
        result.set(i, k, values[i]);
      }
    }
    return result;
  }

  /** The memory at some of the samples' rows, in upward order. */
  public Matrix carriedAt(int[] sampleRows) {
    return source.recording.terms(source.memory.layout(), sampleRows);
  }

  /** The summaries at {@link #rows}. */
  public Matrix summariesAtRows() {
    int[] survivors = Vectors.where(rows.length, i -> !source.samples.failed(rows[i]));
    Matrix all =
        Matrix.fill(survivors.length, fits.size(), (i, k) -> fits.get(k).atRows()[i])
            .scatter(survivors, rows.length);
    int[] failed = Vectors.where(rows.length, i -> source.samples.failed(rows[i]));
    if (failed.length > 0) {
      int[] where = Vectors.select(rows, failed);
      Matrix theirs = summaries(Queries.of(source.samples).select(where), carriedAt(where));
      Vectors.addScaled(all.data, 1, theirs.scatter(failed, rows.length).data);
    }
    return all;
  }

  /**
   * The next states of the surviving {@link #rows}, with coarse readings drawn back to before
   * rounding.
   */
  public Matrix unrounded(Matrix states, Matrix next) {
    Matrix result = sensors().limits().isEmpty() ? next : next.copy();
    for (int k = 0; k < fits.size(); k++) {
      double[] changes = fits.get(k).changes();
      int j = forecasts.get(k).output();
      for (int i = 0; changes != null && i < changes.length; i++) {
        result.set(i, j, states.get(i, j) + changes[i]);
      }
    }
    return result;
  }

  /** The moving averages in a coordinate's forecast. */
  Stream<LaggedTerm> averages(int output) {
    return forecasts.stream()
        .filter(forecast -> forecast.output() == output)
        .flatMap(forecast -> forecast.terms().stream())
        .filter(term -> term.lag() == 0);
  }

  boolean isOfInput(LaggedTerm term) {
    return source.recording.signals().kind(term.channel()) == Signals.Kind.INPUT;
  }

  /** The lagged terms of each coordinate, for programs. Channels and coordinates count from 1. */
  public List<Map<String, Object>> describe() {
    return forecasts.stream()
        .<Map<String, Object>>map(
            forecast ->
                new TreeMap<>(
                    Map.of(
                        "coordinate", forecast.output() + 1,
                        "level-spacing", forecast.step(),
                        "echoes", forecast.terms().stream().map(this::describe).toList())))
        .toList();
  }

  private Map<String, Object> describe(LaggedTerm term) {
    Signals signals = source.recording.signals();
    Signals.Kind kind = signals.kind(term.channel());
    long place =
        IntStream.rangeClosed(0, term.channel())
            .filter(channel -> signals.kind(channel) == kind)
            .count();
    return new TreeMap<>(
        term.lag() > 0
            ? Map.of("of", kind.key + " " + place, "lag", term.lag())
            : Map.of("of", kind.key + " " + place, "forgetting", term.rate()));
  }
}
