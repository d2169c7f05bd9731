package org.kreach.data.internal.survey;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.core.internal.text.Text;
import org.kreach.data.internal.cells.ReadOptions;
import org.kreach.data.internal.cells.TimeColumn;
import org.kreach.data.internal.logs.Tables;
import org.kreach.data.internal.rows.ColumnName;
import org.kreach.data.internal.rows.FileSet;
import org.kreach.data.internal.rows.Request;
import org.kreach.data.internal.rows.Table;
import org.kreach.io.internal.files.BadInput;

/**
 * A guess at how to read a log, from its columns' names and how they move.
 *
 * @param next the columns of the successors, if the rows are separate transitions
 * @param resample a step, if the columns are logged at different times
 * @param values a column for each state, over the rows that have them all
 * @param gaps whether some rows lack a state or an input
 */
public record LogSurvey(
    ReadOptions options,
    @Nullable String time,
    @Nullable String episode,
    @Nullable String done,
    @Nullable Double resample,
    List<String> states,
    List<String> inputs,
    List<String> next,
    Matrix values,
    boolean gaps) {
  /** A column of a wide table counts if it has this share of the fullest one's numbers. */
  private static final double FILLED = 0.5;

  public static LogSurvey of(Path file) {
    Columns stored = Columns.of(file);
    Markers markers = new Markers(stored);
    String time = markers.time().map(Markers.Clock::name).orElse(null);
    ReadOptions.Tags tags = markers.tags().orElse(null);
    String episode = markers.episode(tags == null ? null : tags.name()).orElse(null);
    Columns columns =
        tags == null
            ? episode == null ? stored : stored.byEpisode(markers.labelsOf(episode).of())
            : Columns.ofTable(
                file,
                stored.options().withTags(tags),
                new Request(
                    List.of(markers.labelsOf(tags.name()).texts()), episode, time, false, false));
    List<Signal> moving =
        columns.signals().stream()
            .filter(
                signal ->
                    !signal.name().equals(time)
                        && !signal.name().equals(episode)
                        && signal.varies())
            .toList();
    List<Signal> measures = moving.stream().filter(LogSurvey::measures).toList();
    double least =
        tags != null
            ? 0
            : FILLED * measures.stream().mapToInt(signal -> signal.known().length).max().orElse(0);
    List<Signal> used = measures.stream().filter(signal -> signal.known().length >= least).toList();
    if (used.isEmpty()) {
      throw new BadInput(file + ": no column has numbers that vary");
    }
    Roles roles = Roles.of(used, time != null);
    boolean timed = time != null && roles.next().isEmpty();
    Matrix all = beside(used);
    int complete = Vectors.where(all.rows, all::isFinite).length;
    boolean merged =
        timed
            && complete
                < FILLED * Vectors.where(all.rows, beside(roles.states())::isFinite).length + 1;
    Matrix values = held(beside(roles.states()));
    if (values.rows == 0) {
      throw new BadInput(
          Text.format(
              "%s: a column of %s has no numbers; name the others under 'state' by hand",
              file,
              String.join(
                  " or ",
                  names(
                      roles.states().stream().filter(signal -> held(signal.values()).rows == 0)))));
    }
    List<Signal> flags = moving.stream().filter(signal -> signal.is(ColumnName.DONE)).toList();
    return new LogSurvey(
        columns.options(),
        timed ? time : null,
        episode,
        episode == null && flags.size() == 1 ? flags.get(0).name() : null,
        merged ? slowestInterval(columns, roles.states(), episode, time) : null,
        names(roles.states().stream()),
        names(
            Stream.concat(
                roles.inputs().stream(),
                columns.shorter().stream().filter(Signal::varies).filter(LogSurvey::measures))),
        names(roles.next().stream()),
        values,
        !merged && complete < all.rows);
  }

  /** A command may be a ramp, or be named like a number. */
  private static boolean measures(Signal signal) {
    return signal.is(ColumnName.COMMAND)
        || !(signal.counts()
            || signal.flickers()
            || signal.is(ColumnName.TIME)
            || signal.is(ColumnName.INDEX)
            || signal.is(ColumnName.DONE)
            || signal.is(ColumnName.REWARD)
            || (signal.isWhole()
                && (signal.is(ColumnName.IDENTIFIER) || signal.is(ColumnName.EPISODE))));
  }

  private static List<String> names(Stream<Signal> signals) {
    return signals.map(Signal::name).toList();
  }

  private static Matrix beside(List<Signal> signals) {
    return signals.stream().map(Signal::values).reduce(Matrix::beside).orElseThrow();
  }

  /** Each missing cell takes the number above it, and rows that still lack one are left out. */
  private static Matrix held(Matrix sparse) {
    Matrix rows = sparse.copy();
    for (int at = rows.cols; at < rows.data.length; at++) {
      rows.data[at] = Double.isNaN(rows.data[at]) ? rows.data[at - rows.cols] : rows.data[at];
    }
    return rows.keep(Vectors.where(rows.rows, rows::isFinite));
  }

  /** Any shorter step would only repeat the readings of the state that is logged least often. */
  private static double slowestInterval(
      Columns columns, List<Signal> states, @Nullable String episode, @Nullable String time) {
    Table table =
        Tables.read(
            FileSet.of(columns.file()),
            new Request(List.of(names(states.stream())), episode, time, false, false),
            columns.options());
    return IntStream.range(0, table.values().cols - 1)
        .mapToObj(
            j -> Vectors.where(table.rows(), row -> !Double.isNaN(table.values().get(row, j))))
        .mapToDouble(
            rows ->
                TimeColumn.usual(
                        IntStream.range(1, rows.length)
                            .mapToDouble(
                                i -> Math.abs(table.time(rows[i]) - table.time(rows[i - 1]))))
                    .orElse(1))
        .max()
        .orElseThrow();
  }
}
