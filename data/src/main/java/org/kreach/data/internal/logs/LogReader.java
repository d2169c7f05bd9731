package org.kreach.data.internal.logs;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.kreach.core.Diagnostic;
import org.kreach.core.History;
import org.kreach.core.Transitions;
import org.kreach.core.internal.diagnostics.Code;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.core.internal.logs.Episodes;
import org.kreach.core.internal.text.Require;
import org.kreach.core.internal.text.Suggestions;
import org.kreach.core.internal.text.Text;
import org.kreach.data.internal.cells.ReadOptions;
import org.kreach.data.internal.rows.FileSet;
import org.kreach.data.internal.rows.Request;
import org.kreach.data.internal.rows.Table;
import org.kreach.embedding.LogCheck;
import org.kreach.io.internal.files.BadInput;
import org.kreach.io.internal.files.Unpacked;
import org.kreach.io.internal.formats.Place;

/**
 * Turns files into transitions, or into histories. Without {@code next} the rows are a trajectory,
 * and no transition spans the end of a file or episode, a dropped row, or a jump in time.
 */
public record LogReader(LogKeys keys, ReadOptions options) {

  /** One history for each episode of a file, and anything noticed while reading it. */
  public record Histories(List<History> each, List<Diagnostic> diagnostics) {}

  public Dataset read(List<FileSet> files) {
    Require.that(!files.isEmpty(), "file must name at least one file");
    List<Diagnostic> diagnostics = new ArrayList<>();
    List<Trajectories.Steps> parts = new ArrayList<>();
    List<Origins.Part> origins = new ArrayList<>();
    List<List<String>> names = List.of();
    LogCensus census = new LogCensus(keys);
    for (FileSet set : files) {
      Path file = set.first();
      Table read = rows(set, keys);
      List<String> state = read.names().get(Request.Role.STATE.ordinal());
      RollCall roll = census.count(read, keys.next().isEmpty() ? new double[0] : periods(state));
      Table table =
          usable(
              roll.table(),
              keys,
              keys.sameRow() ? Gaps.Inputs.BUT_FIRST : Gaps.Inputs.BUT_LAST,
              diagnostics);
      List<List<String>> first = names.isEmpty() ? table.names() : names;
      Require.that(
          IntStream.range(0, first.size())
              .allMatch(g -> first.get(g).size() == table.names().get(g).size()),
          "%s has other numbers of columns than %s",
          file,
          files.get(0).first());
      names = first;
      Trajectories.Steps steps = new Trajectories(table, keys).steps();
      parts.add(steps);
      census.add(set, roll, table, steps);
      origins.add(Origins.Part.of(file, table, steps.rows(), keys.stride()));
      if (keys.stride() > 1 && keys.next().isEmpty()) {
        HiddenInputs.byStride(table, keys.stride()).ifPresent(diagnostics::add);
      }
      diagnostics.addAll(UnnamedColumns.find(set, table, keys, options));
    }
    Require.that(
        parts.stream().anyMatch(part -> part.rows().length > 0),
        "there are no transitions: no episode has %d rows in a row. %s",
        keys.stride() * (keys.lags() + 1L) + 1,
        String.join(" ", Code.texts(diagnostics)));
    return dataset(parts, census, names, diagnostics, new Origins(origins));
  }

  private Dataset dataset(
      List<Trajectories.Steps> parts,
      LogCensus census,
      List<List<String>> names,
      List<Diagnostic> diagnostics,
      Origins origins) {
    List<String> own = names.get(Request.Role.STATE.ordinal());
    List<String> read = names.get(Request.Role.INPUT.ordinal());
    List<String> inputs = read.subList(0, parts.get(0).inputs().cols);
    List<String> columns = new ArrayList<>(own);
    List<String> stateNames = new ArrayList<>(own);
    for (int lag = 1; lag <= keys.lags(); lag++) {
      for (String name : names.get(Request.Role.LAGGED.ordinal())) {
        columns.add(name);
        stateNames.add(name + "[-" + lag + "]");
      }
    }
    double[] periods = periods(columns);
    Transitions all = join(parts, periods);
    // Lagged columns would only repeat the faults of their originals.
    Transitions examined = keys.lags() == 0 ? all : join(parts, Arrays.copyOf(periods, own.size()));
    LogCheck.examine(examined, own, inputs).stream()
        .filter(fault -> keys.resampling() == null || !keys.resampling().explains(fault))
        .map(origins::locate)
        .forEach(diagnostics::add);
    stateNames.addAll(read.subList(inputs.size(), read.size()));
    for (double cycle : keys.cycles()) {
      Stream.of("sin", "cos")
          .forEach(wave -> stateNames.add(wave + " of the cycle " + Text.number(cycle)));
    }
    double[] steps = Matrix.stack(parts.stream().map(Trajectories.Steps::clock).toList()).data;
    return new Dataset(
        census.attachTo(timed(all, steps)), stateNames, inputs, diagnostics, origins);
  }

  private Transitions timed(Transitions all, double[] times) {
    Transitions clocked = keys.clock() == null ? all : all.withClock(times);
    if (keys.cycles().length == 0) {
      return clocked;
    }
    int[] ages = Episodes.ages(all);
    double interval =
        IntStream.range(0, ages.length)
            .filter(row -> ages[row] > 0)
            .mapToDouble(row -> times[row] - times[row - 1])
            .average()
            .orElseThrow(
                () ->
                    new IllegalArgumentException(
                        "cycles need an episode of two transitions or more"));
    return clocked.withCycles(times, interval, keys.cycles());
  }

  /** As many of the state's columns as there are periods. */
  private static Transitions join(List<Trajectories.Steps> parts, double[] periods) {
    Function<Function<Trajectories.Steps, Matrix>, Matrix> stacked =
        part ->
            parts.size() == 1
                ? part.apply(parts.get(0))
                : Matrix.stack(parts.stream().map(part).toList());
    UnaryOperator<Matrix> leading =
        rows -> rows.cols == periods.length ? rows : rows.columns(Vectors.range(periods.length));
    IntStream.Builder starts = IntStream.builder();
    int offset = 0;
    for (Trajectories.Steps part : parts) {
      int base = offset;
      IntStream.concat(IntStream.of(0), Arrays.stream(part.firsts()))
          .forEach(first -> starts.add(base + first));
      offset += part.rows().length;
    }
    Transitions joined =
        Transitions.withFailures(
                leading.apply(stacked.apply(Trajectories.Steps::states)),
                stacked.apply(Trajectories.Steps::inputs),
                leading.apply(stacked.apply(Trajectories.Steps::next)))
            .withEpisodeStarts(starts.build().toArray());
    return Vectors.max(periods) > 0 ? joined.withPeriods(periods) : joined;
  }

  private double[] periods(List<String> columns) {
    double[] periods = new double[columns.size()];
    keys.periods()
        .forEach(
            (name, period) -> {
              // A column that was given by its number goes by that number here too.
              int asked = keys.state().indexOf(name);
              String key =
                  Request.key(asked >= 0 && Request.isNumber(name) ? columns.get(asked) : name);
              int[] places =
                  Vectors.where(periods.length, j -> Request.key(columns.get(j)).equals(key));
              Require.that(
                  places.length > 0,
                  "period: '%s' is no column of the state; %s",
                  name,
                  Suggestions.forName(name, columns));
              Arrays.stream(places).forEach(j -> periods[j] = period);
            });
    return periods;
  }

  /**
   * A file of histories may lack the columns that mark episodes, time and failures in the samples.
   *
   * @param episode its own column of episodes, if that is not the samples'
   */
  public Histories histories(Path file, @Nullable String episode) {
    FileSet set = FileSet.of(file);
    if (options.tags() != null && !isLong(set, options.tags())) {
      return new LogReader(keys, options.withTags(null)).histories(file, episode);
    }
    List<String> others =
        Stream.concat(
                Tables.read(set, keys.stateAlone(options), options).heading().others().stream(),
                Stream.ofNullable(keys.stateAlone(options).time()))
            .map(Request::key)
            .toList();
    LogKeys own =
        keys.forHistories(
            episode, column -> Request.isNumber(column) || others.contains(Request.key(column)));
    List<Diagnostic> diagnostics = new ArrayList<>();
    Table table = usable(RowOrder.of(rows(set, own), own), own, Gaps.Inputs.NONE, diagnostics);
    List<History> each =
        new Place(file.toString(), 0, "").blame(new Trajectories(table, own)::histories);
    diagnostics.addAll(UnnamedColumns.find(set, table, own, options));
    return new Histories(each, diagnostics);
  }

  /** The histories for a long table may be long too, or have a column for each tag. */
  private boolean isLong(FileSet files, ReadOptions.Tags tags) {
    try {
      Tables.read(
          files,
          Request.of(List.of(tags.value())).withEpisode(tags.name()).heeding(tag -> false),
          options.withTags(null));
      return true;
    } catch (BadInput lacksTheColumns) {
      return false;
    }
  }

  private Table rows(FileSet files, LogKeys own) {
    Table read = Tables.read(files, own.request(), options);
    Require.that(
        Stream.of(Request.Role.DONE, Request.Role.FAILED)
            .allMatch(flag -> read.names().get(flag.ordinal()).size() <= 1),
        "done and failed must each be one column");
    return read;
  }

  /** Ordered rows without those that lack a value, and on an even clock if one is asked for. */
  private Table usable(Table rows, LogKeys own, Gaps.Inputs needed, List<Diagnostic> diagnostics) {
    Resampling resampling = own.resampling();
    Table table;
    if (!own.next().isEmpty()) {
      table = Gaps.remove(rows, Gaps.Inputs.ALL, options.missing());
    } else if (resampling != null) {
      table =
          Unpacked.blame(
              rows.heading().file(),
              () -> resampling.apply(Gaps.removeUnreadable(rows, options.missing())));
    } else {
      table = Gaps.remove(rows, needed, options.missing());
      if (table.isTimed()) {
        TimeSteps.check(table);
      }
    }
    diagnostics.addAll(table.diagnostics());
    return table;
  }
}
