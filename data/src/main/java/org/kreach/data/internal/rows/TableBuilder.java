package org.kreach.data.internal.rows;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntUnaryOperator;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.kreach.core.Diagnostic;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.core.internal.text.Require;
import org.kreach.core.internal.text.Text;
import org.kreach.data.internal.cells.MissingCells;
import org.kreach.data.internal.cells.NumberReader;
import org.kreach.data.internal.cells.ReadOptions;
import org.kreach.data.internal.cells.Switches;
import org.kreach.data.internal.cells.TimeColumn;

/** Gathers the cells of any format, row by row, and notes why some have no value. */
public final class TableBuilder {
  private static final int CHUNK = 1 << 15;

  /** A table is copied a few times on its way to transitions. */
  static final double BYTES_PER_CELL = 48;

  private final Table.Heading heading;
  private final ReadOptions options;
  private final Predicate<String> heeded;
  private final NumberReader numbers;
  private final TimeColumn times;
  private final int numeric;

  /** The columns before this one are readings, where a code may stand for a missing cell. */
  private final int coded;

  private final double[] row;
  private final int chunkRows;
  private final List<Matrix> chunks = new ArrayList<>();
  private final IntStream.Builder places = IntStream.builder();
  private final IntStream.Builder labels = IntStream.builder();
  private final BitSet starts = new BitSet();
  private final Map<String, Integer> episodes = new LinkedHashMap<>();
  private final Faults faults = new Faults();

  /** For each column with a word such as "off", the rows that have one. */
  private final Map<Integer, BitSet> switches = new HashMap<>();

  private int rows;
  private int place;
  private @Nullable String episode;

  public TableBuilder(Table.Heading heading, Request request, ReadOptions options) {
    heeded = request.heeded();
    this.heading = heading;
    this.options = options;
    numbers = new NumberReader(options.decimal());
    times = new TimeColumn(options.dates());
    List<Request.Role> roles = heading.roles();
    numeric = roles.size();
    coded = (int) roles.stream().filter(role -> role.compareTo(Request.Role.DONE) < 0).count();
    row = new double[heading.columns().size()];
    chunkRows = Math.max(1, CHUNK / row.length);
  }

  public NumberReader numbers() {
    return numbers;
  }

  /** The next row is the first of an episode. */
  public void beginEpisode() {
    starts.set(rows);
  }

  /**
   * Begins a row, whose episode is null if none was asked for. Each of its cells is then put, and
   * the row is ended.
   */
  public void begin(int at, @Nullable String label) {
    place = at;
    episode = label;
  }

  public void put(int column, double value) {
    boolean code = column < coded && options.isCode(value);
    if (code || !Double.isFinite(value)) {
      faults.explain(
          place,
          column,
          code
              ? "'" + Text.exact(value) + "' is listed under missing-values"
              : Double.isNaN(value)
                  ? "the value is missing, or NaN"
                  : value + " is not a finite number");
    }
    row[column] = code || !Double.isFinite(value) ? Double.NaN : value;
    if (column == numeric) {
      times.add(row[column]);
    }
  }

  public void put(int column, String cell) {
    boolean isTime = column == numeric;
    if (!isTime && episode != null && !heeded.test(episode)) {
      row[column] = Double.NaN;
      return;
    }
    double value =
        cell.isEmpty() || (isTime && cell.indexOf(':') >= 0)
            ? Double.NaN
            : numbers.read(cell, place);
    if (!Double.isNaN(value)) {
      put(column, value);
      return;
    }
    row[column] = isTime ? Double.NaN : Switches.read(cell);
    if (!Double.isNaN(row[column])) {
      switches.computeIfAbsent(column, unseen -> new BitSet()).set(rows);
    } else if (!(isTime && times.add(cell, heading.unit(), place)) && !cell.isEmpty()) {
      faults.explain(
          place,
          column,
          "'"
              + cell.substring(0, Math.min(40, cell.length()))
              + "' is not a finite number"
              + (isTime ? ", a date or a time" : ""));
      if (!MissingCells.isMissing(cell)) {
        faults.mark(Faults.Kind.GARBLED, place);
      }
    }
  }

  public void end() {
    if (episode != null && (episode.isEmpty() || MissingCells.isFailedNumber(episode))) {
      faults.explain(
          place,
          Faults.WHOLE_ROW,
          "the cell for its "
              + (options.tags() == null ? "episode" : "tag")
              + " is "
              + (episode.isEmpty() ? "empty" : "'" + episode + "'"));
      append(Table.NO_LABEL);
    } else {
      append(episode == null ? 0 : episodes.computeIfAbsent(episode, unseen -> episodes.size()));
    }
  }

  /** Adds a row of which nothing can be used. */
  public void addLost(int at, Faults.Kind kind, String reason) {
    place = at;
    faults.mark(kind, place);
    faults.explain(place, Faults.WHOLE_ROW, reason);
    Arrays.fill(row, Double.NaN);
    if (heading.time() != null) {
      times.add(Double.NaN);
    }
    append(Table.NO_LABEL);
  }

  private void append(int label) {
    if (rows % chunkRows == 0) {
      Require.memory(
          "reading on past " + heading.unit() + " " + place,
          BYTES_PER_CELL * rows * row.length,
          "use fewer rows or columns");
      chunks.add(new Matrix(chunkRows, row.length));
    }
    System.arraycopy(
        row, 0, chunks.get(rows / chunkRows).data, rows % chunkRows * row.length, row.length);
    places.add(place);
    labels.add(label);
    rows++;
  }

  public Table build(List<Diagnostic> diagnostics) {
    Require.that(rows > 0, "there are no rows of numbers");
    int last = chunks.size() - 1;
    chunks.set(last, chunks.get(last).slice(0, rows - last * chunkRows));
    Matrix values = Matrix.stack(chunks);
    int[] at = places.build().toArray();
    int[] labelled = labels.build().toArray();
    if (heading.time() != null) {
      double[] time = times.finish(options.tags() == null ? new BitSet() : tagBlocks(labelled));
      IntStream.range(0, rows).forEach(i -> values.set(i, numeric, time[i]));
    }

    switches.forEach((column, words) -> refuseAmongReadings(values, column, words, at, labelled));
    return new Table(
        heading,
        values,
        at,
        labelled,
        List.copyOf(episodes.keySet()),
        starts,
        new BitSet(),
        faults,
        new ArrayList<>(diagnostics));
  }

  /** The first row of each tag if the rows are sorted by tag, and otherwise none. */
  private BitSet tagBlocks(int[] labelled) {
    int[] known = Vectors.where(rows, i -> labelled[i] != Table.NO_LABEL);
    BitSet firsts = new BitSet();
    IntStream.range(1, known.length)
        .filter(k -> labelled[known[k]] != labelled[known[k - 1]])
        .forEach(k -> firsts.set(known[k]));
    return firsts.cardinality() < episodes.size() ? firsts : new BitSet();
  }

  /**
   * Among readings, "off" is no zero: a set point that is off is not 0 degrees. In a long table
   * each tag is judged by itself.
   */
  private void refuseAmongReadings(
      Matrix values, int column, BitSet words, int[] at, int[] labelled) {
    IntUnaryOperator series = i -> options.tags() == null ? 0 : labelled[i] - Table.NO_LABEL;
    BitSet readings = new BitSet();
    for (int i = 0; i < rows; i++) {
      double value = values.get(i, column);
      if (value != 0 && value != 1 && !Double.isNaN(value)) {
        readings.set(series.applyAsInt(i));
      }
    }
    words.stream()
        .filter(i -> readings.get(series.applyAsInt(i)))
        .forEach(
            i -> {
              values.set(i, column, Double.NaN);
              faults.mark(Faults.Kind.GARBLED, at[i]);
              faults.explain(
                  at[i], column, "a word for a switch stands among numbers other than 0 and 1");
            });
  }
}
