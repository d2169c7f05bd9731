package org.kreach.data.internal.logs;

import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import org.kreach.core.internal.diagnostics.Code;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.core.internal.text.Text;
import org.kreach.data.internal.cells.TimeColumn;
import org.kreach.data.internal.rows.Faults;
import org.kreach.data.internal.rows.Table;

/** Puts the rows of each episode together and oldest first, and marks where episodes start. */
final class RowOrder {
  /** How the rows of an episode are meant to lie in time. */
  private enum Spacing {
    EVEN,
    ANY
  }

  private RowOrder() {}

  static Table of(Table read, LogKeys keys) {
    return keys.next().isEmpty()
        ? arrange(read, keys.resampling() == null ? Spacing.EVEN : Spacing.ANY)
        : asTheyStand(read);
  }

  /** For the rows of trajectories. */
  private static Table arrange(Table read, Spacing spacing) {
    Table table = withoutSpacers(read);
    table = isNewestFirst(table) ? reversed(table) : table;
    return markStarts(isInterleaved(table, spacing) ? grouped(table) : table);
  }

  /** For rows that are whole transitions, whose order means nothing. */
  static Table asTheyStand(Table table) {
    return markStarts(table.keep(row -> !isEmpty(table, row)));
  }

  private static boolean isEmpty(Table table, int row) {
    return table.faults().is(Faults.Kind.EMPTY, table.places()[row]);
  }

  /**
   * Drops empty rows that stand for no lost reading: between episodes, or where the time would show
   * a gap.
   */
  private static Table withoutSpacers(Table table) {
    BitSet spacers = new BitSet();
    for (int from = 1; from < table.rows(); from++) {
      int to = from;
      while (to < table.rows() && isEmpty(table, to)) {
        to++;
      }
      if (to > from
          && (table.isTimed()
              || to == table.rows()
              || table.isFlagged(from - 1)
              || (table.labels()[to] != table.labels()[from - 1] && isNew(table, to)))) {
        spacers.set(from, to);
      }
      from = to;
    }
    return table.keep(row -> !spacers.get(row));
  }

  /**
   * Labels are numbered as they appear, so within interleaved episodes a label soon comes again.
   */
  private static boolean isNew(Table table, int row) {
    int next = row + 1;
    return next == table.rows() || table.labels()[next] == table.labels()[row];
  }

  /** For each row the last one before it with its label, or -1. No episode spans a start. */
  private static int[] predecessors(Table table) {
    int[] last = new int[Arrays.stream(table.labels()).max().orElse(0) + 1];
    Arrays.fill(last, -1);
    int[] before = new int[table.rows()];
    int section = 0;
    for (int row = 0; row < before.length; row++) {
      int label = table.labels()[row];
      section = table.starts().get(row) ? row : section;
      before[row] = label == Table.NO_LABEL || last[label] < section ? -1 : last[label];
      if (label != Table.NO_LABEL) {
        last[label] = row;
      }
    }
    return before;
  }

  /** The time since each row's predecessor; NaN if there is none. */
  private static double[] steps(Table table, int[] before) {
    return Vectors.of(
        before.length,
        row -> before[row] < 0 ? Double.NaN : table.time(row) - table.time(before[row]));
  }

  static boolean isNewestFirst(Table table) {
    return table.isTimed()
        && Arrays.stream(steps(table, predecessors(table)))
                .filter(Double::isFinite)
                .map(Math::signum)
                .sum()
            < 0;
  }

  private static Table reversed(Table table) {
    int count = table.rows();
    BitSet starts = new BitSet();
    table.starts().stream()
        .filter(row -> row > 0 && row < count)
        .forEach(row -> starts.set(count - row));
    return table.select(
        IntStream.range(0, count).map(i -> count - 1 - i).toArray(), starts, new BitSet());
  }

  /**
   * A label that comes back may go on with its episode, or be used again for another. It goes on if
   * its clock does; without a clock, if labels take turns from row to row.
   */
  private static boolean isInterleaved(Table table, Spacing spacing) {
    int[] before = predecessors(table);
    int[] resumed =
        Vectors.where(
            before.length,
            row ->
                before[row] >= 0
                    && table.labels()[row - 1] != table.labels()[row]
                    && table.labels()[row - 1] != Table.NO_LABEL);
    if (resumed.length == 0 || !table.isTimed()) {
      return 2 * resumed.length > Arrays.stream(before).filter(row -> row >= 0).count();
    }
    double[] steps = steps(table, before);
    double longest =
        spacing == Spacing.EVEN
            ? TimeColumn.JUMP * TimeColumn.usual(Arrays.stream(steps)).orElse(0)
            : Double.POSITIVE_INFINITY;
    return 2
            * Arrays.stream(resumed).filter(row -> steps[row] >= 0 && steps[row] <= longest).count()
        > resumed.length;
  }

  /**
   * Rows without a label go last. Without a clock to show whose they were, they break every
   * episode.
   */
  private static Table grouped(Table table) {
    int[] before = predecessors(table);
    int[] first = new int[before.length];
    BitSet broken = new BitSet();
    int lastLost = -1;
    for (int row = 0; row < before.length; row++) {
      lastLost = table.labels()[row] == Table.NO_LABEL ? row : lastLost;
      first[row] = lastLost == row ? before.length : before[row] < 0 ? row : first[before[row]];
      broken.set(row, !table.isTimed() && lastLost > before[row]);
    }
    int[] order =
        IntStream.range(0, first.length)
            .mapToLong(row -> ((long) first[row] << 32) | row)
            .sorted()
            .mapToInt(key -> (int) key)
            .toArray();
    BitSet starts = new BitSet();
    BitSet breaks = new BitSet();
    for (int i = 0; i < order.length; i++) {
      starts.set(i, before[order[i]] < 0);
      breaks.set(i, broken.get(order[i]));
    }
    return table.select(order, starts, breaks);
  }

  private static Table markStarts(Table table) {
    int[] before = predecessors(table);
    int label = Table.NO_LABEL;
    boolean warned = false;
    for (int row = 0; row < before.length; row++) {
      if (table.labels()[row] != Table.NO_LABEL && table.labels()[row] != label) {
        label = table.labels()[row];
        table.starts().set(row);
        if (before[row] >= 0 && !warned) {
          warned = true;
          table
              .diagnostics()
              .add(
                  Code.RESUMED_EPISODE.of(
                      Text.format(
                          "%s: an episode resumes at %s %d after another one, and counts as a new"
                              + " episode.",
                          table.heading().file(), table.unit(), table.places()[row]),
                      table.isTimed()
                          ? ""
                          : "If episodes are interleaved, name the column of 'time'."));
        }
      }
    }
    table.breaks().or(table.starts());
    return table;
  }
}
