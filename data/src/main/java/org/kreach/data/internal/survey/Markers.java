package org.kreach.data.internal.survey;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.data.internal.cells.ReadOptions;
import org.kreach.data.internal.rows.ColumnName;
import org.kreach.data.internal.rows.Request;

/** Finds the columns that say where a row belongs: its time, its episode, and its tag. */
final class Markers {
  /** A clock goes one way in at least this share of the steps in which it moves. */
  private static final double ONE_WAY = 0.8;

  /** A label has at least this many rows on average; a column with fewer numbers the rows. */
  private static final int ROWS_PER_LABEL = 3;

  /** Each candidate takes a pass over the file. */
  private static final int MOST_CANDIDATES = 6;

  /** A column read as labels. */
  record Labels(String name, int[] of, List<String> texts) {}

  /** A column read as times. */
  record Clock(String name, double[] times) {
    /** The share of the rows that are later than the last row of their label, or else earlier. */
    double progress(int[] labels) {
      double[] last = Vectors.filled(Arrays.stream(labels).max().orElse(0) + 2, Double.NaN);
      int[] counts = new int[3];
      for (int i = 0; i < Math.min(times.length, labels.length); i++) {
        double step = times[i] - last[labels[i] + 1];
        last[labels[i] + 1] = times[i];
        if (!Double.isNaN(step)) {
          counts[1 + (int) Math.signum(step)]++;
        }
      }
      return (double) Math.max(counts[0], counts[2]) / Math.max(1, Arrays.stream(counts).sum());
    }

    double progress() {
      return progress(new int[times.length]);
    }
  }

  private final Columns columns;
  private final List<Labels> labels;
  private final List<Clock> clocks;

  Markers(Columns columns) {
    this.columns = columns;
    labels =
        candidates(
                signal -> signal.is(ColumnName.EPISODE) || signal.is(ColumnName.TAG),
                signal -> signal.is(ColumnName.IDENTIFIER) && signal.isWhole(),
                signal -> isText(signal) || (signal.isWhole() && signal.varies()))
            .flatMap(name -> labels(name).stream())
            .toList();
    clocks =
        candidates(
                signal -> signal.is(ColumnName.TIME),
                signal ->
                    signal.is(ColumnName.TIMELIKE) || signal.is(ColumnName.INDEX) || isText(signal),
                Signal::counts)
            .flatMap(name -> clock(name).stream())
            .toList();
  }

  private static boolean isText(Signal signal) {
    return signal.known().length == 0;
  }

  /** By the first test that they pass. */
  private Stream<String> candidates(
      Predicate<Signal> best, Predicate<Signal> good, Predicate<Signal> possible) {
    return Stream.of(best, good, possible)
        .flatMap(test -> columns.signals().stream().filter(test))
        .filter(signal -> signal.values().cols == 1)
        .map(Signal::name)
        .distinct()
        .limit(MOST_CANDIDATES);
  }

  private Request beside() {
    return Request.of(List.of(columns.fullest().name()));
  }

  private Optional<Labels> labels(String name) {
    return columns
        .read(beside().withEpisode(name))
        .filter(
            table ->
                !table.labelNames().isEmpty()
                    && table.labelNames().size() * ROWS_PER_LABEL <= table.rows())
        .map(table -> new Labels(name, table.labels(), table.labelNames()));
  }

  private Optional<Clock> clock(String name) {
    return columns
        .read(beside().withTime(name))
        .map(table -> new Clock(name, table.values().column(table.values().cols - 1)))
        .filter(
            clock -> ColumnName.TIME.fits(name) ? clock.progress() > 0 : goesOneWay(clock.times));
  }

  private static boolean goesOneWay(double[] times) {
    long forward = IntStream.range(1, times.length).filter(i -> times[i] > times[i - 1]).count();
    long backward = IntStream.range(1, times.length).filter(i -> times[i] < times[i - 1]).count();
    return Math.max(forward, backward) >= Math.max(1, ONE_WAY * (forward + backward));
  }

  /**
   * The likeliest by its name, unless it stands still in most rows and another does not: of a date
   * and a time of day, the time. A mere counter is the clock only if there is no other, and if it
   * begins again.
   */
  Optional<Clock> time() {
    List<Clock> plain =
        clocks.stream()
            .filter(
                clock ->
                    ColumnName.TIME.fits(clock.name)
                        || ColumnName.TIMELIKE.fits(clock.name)
                        || ColumnName.INDEX.fits(clock.name)
                        || isText(signal(clock.name)))
            .toList();
    return plain.stream()
        .findFirst()
        .map(
            first ->
                plain.stream()
                    .filter(clock -> clock.progress() > 2 * first.progress())
                    .findFirst()
                    .orElse(first))
        .or(() -> clocks.stream().filter(clock -> clock.progress() < 1).findFirst());
  }

  private Signal signal(String name) {
    return columns.signals().stream()
        .filter(signal -> signal.name().equals(name))
        .findFirst()
        .orElseThrow();
  }

  /**
   * A table is long if it has a value beside a tag, and their names say so; but not if each row has
   * a time of its own and several readings.
   */
  Optional<ReadOptions.Tags> tags() {
    Optional<String> time = time().map(Clock::name);
    List<String> numeric =
        columns.signals().stream()
            .filter(Signal::varies)
            .map(Signal::name)
            .filter(name -> !time.equals(Optional.of(name)))
            .toList();
    if (time().filter(clock -> clock.progress() == 1).isPresent()
        && numeric.stream().filter(name -> !signal(name).isWhole()).count() > 1) {
      return Optional.empty();
    }
    Optional<String> value = numeric.stream().filter(ColumnName.VALUE::fits).findFirst();
    return labels.stream()
        .filter(tag -> time.isPresent() && !time.get().equals(tag.name) && tag.texts.size() > 1)
        .filter(
            tag ->
                ColumnName.TAG.fits(tag.name)
                    || (value.isPresent()
                        && isText(signal(tag.name))
                        && !ColumnName.EPISODE.fits(tag.name)))
        .flatMap(
            tag -> {
              List<String> others =
                  numeric.stream()
                      .filter(name -> !name.equals(tag.name) && !ColumnName.EPISODE.fits(name))
                      .toList();
              return value
                  .or(() -> others.size() == 1 ? Optional.of(others.get(0)) : Optional.empty())
                  .stream()
                  .map(column -> new ReadOptions.Tags(tag.name, column));
            })
        .findFirst();
  }

  Labels labelsOf(String column) {
    return labels.stream().filter(each -> each.name.equals(column)).findFirst().orElseThrow();
  }

  /**
   * A column that is named as episodes are. Or else one within whose labels the clock always runs
   * on, though over the whole file it does not.
   */
  Optional<String> episode(@Nullable String tag) {
    Optional<Clock> time = time();
    List<Labels> others =
        labels.stream()
            .filter(
                each ->
                    !each.name.equals(tag)
                        && time.filter(clock -> clock.name.equals(each.name)).isEmpty())
            .toList();
    return Stream.concat(
            others.stream().filter(each -> ColumnName.EPISODE.fits(each.name)),
            time.stream()
                .filter(clock -> tag == null && clock.progress() < 1)
                .flatMap(
                    clock ->
                        others.stream()
                            .filter(each -> clock.progress(each.of) == 1)
                            .sorted(Comparator.comparingInt(each -> each.texts.size()))))
        .map(Labels::name)
        .findFirst();
  }
}
