package org.kreach.experiments.data;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.kreach.core.Diagnostic;
import org.kreach.core.internal.diagnostics.Code;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.text.Require;
import org.kreach.core.internal.text.Text;
import org.kreach.experiments.config.BadInput;

/**
 * The rows kept from one file.
 *
 * @param names of the columns in each requested group
 * @param others the names of the file's further columns
 * @param values the requested columns, followed by the time if there is one
 * @param unit what a place counts: "line" or "sample"
 * @param places each row's line, or its position in an array
 * @param labels a number for each row's episode, which is the same if the episode resumes
 * @param starts the rows that begin an episode
 * @param breaks the rows that do not follow on from the row before
 */
record Table(
    List<List<String>> names,
    List<String> others,
    Matrix values,
    String unit,
    int[] places,
    int[] labels,
    BitSet starts,
    BitSet breaks,
    List<Diagnostic> diagnostics) {
  /** The columns of one group. */
  Matrix group(Request.Role role) {
    int from = offset(names, role);
    return values.columns(IntStream.range(from, from + names.get(role.ordinal()).size()).toArray());
  }

  /** Whether a row's {@code done} or {@code failed} column is there, and true. */
  boolean isSet(Request.Role flag, int row) {
    return flag.ordinal() < names.size()
        && !names.get(flag.ordinal()).isEmpty()
        && values.get(row, offset(names, flag)) != 0;
  }

  private static int offset(List<List<String>> names, Request.Role role) {
    int offset = 0;
    for (int group = 0; group < role.ordinal(); group++) {
      offset += names.get(group).size();
    }
    return offset;
  }

  /** Gathers rows, and refuses or drops those with a missing cell. */
  static final class Builder {
    private static final int CHUNK = 1 << 18;

    private final Path file;
    private final String unit;
    private final List<List<String>> names;
    private final Request request;
    private final ReadOptions options;

    /** The role of each column but the time. */
    private final List<Request.Role> roles;

    private final int width;
    private final int chunkRows;
    private final List<Matrix> chunks = new ArrayList<>();
    private final IntStream.Builder places = IntStream.builder();
    private final IntStream.Builder labels = IntStream.builder();
    private final BitSet starts = new BitSet();
    private final BitSet breaks = new BitSet();
    private final Map<String, Integer> episodes = new HashMap<>();
    private final List<Diagnostic> diagnostics = new ArrayList<>();
    private String episode = "";
    private int label;
    private boolean returned;
    private int rows;
    private int dropped;
    private String firstDropped = "";

    Builder(
        Path file, String unit, List<List<String>> names, Request request, ReadOptions options) {
      this.file = file;
      this.unit = unit;
      this.names = names;
      this.request = request;
      this.options = options;
      roles =
          IntStream.range(0, names.size())
              .boxed()
              .flatMap(group -> names.get(group).stream().map(name -> Request.Role.values()[group]))
              .toList();
      width = roles.size() + (request.time() == null ? 0 : 1);
      chunkRows = Math.max(1, CHUNK / width);
    }

    /** The numbers in a row. */
    int width() {
      return width;
    }

    /** The first cell that is needed but not finite or a code for missing, or -1. */
    int firstMissing(double[] row) {
      for (int j = 0; j < width; j++) {
        if (!Double.isFinite(row[j])
            || (j < roles.size()
                && roles.get(j).ordinal() < Request.Role.DONE.ordinal()
                && isCode(row[j]))) {
          if (j >= roles.size() || !isExcused(roles.get(j), row)) {
            return j;
          }
          row[j] = Double.NaN;
        }
      }
      return -1;
    }

    boolean isCode(double value) {
      for (double code : options.missingValues()) {
        // A code may have passed through single precision.
        if (value == code || value == (float) code) {
          return true;
        }
      }
      return false;
    }

    /** A step that failed needs no successor. */
    private boolean isExcused(Request.Role role, double[] row) {
      int failed = roles.indexOf(Request.Role.FAILED);
      return role == Request.Role.INPUT
          ? request.inputsOptional()
          : role == Request.Role.NEXT && failed >= 0 && Math.abs(row[failed]) > 0;
    }

    void add(int place, double[] row, String name) {
      if (!name.equals(episode)) {
        episode = name;
        beginEpisode();
        if (episodes.containsKey(name) && !returned) {
          returned = true;
          diagnostics.add(
              Code.RESUMED_EPISODE.of(
                  Text.format(
                      "%s: episode '%s' resumes at %s %d after another one, and counts as a new"
                          + " episode.",
                      file, name, unit, place),
                  "If episodes are interleaved, sort by episode and then time."));
        }
        int known = episodes.size();
        label = episodes.computeIfAbsent(name, unseen -> known);
      }
      if (rows % chunkRows == 0) {
        Require.memory(
            "reading on past " + unit + " " + place,
            48.0 * rows * width,
            "use fewer rows or columns");
        chunks.add(new Matrix(chunkRows, width));
      }
      System.arraycopy(row, 0, chunks.get(rows / chunkRows).data, rows % chunkRows * width, width);
      places.add(place);
      labels.add(label);
      rows++;
    }

    void reject(int place, String problem) {
      if (!options.dropMissing()) {
        throw new BadInput(
            Text.format(
                "%s: %s %d, %s; mend it, or for samples set 'missing: drop' to leave such rows out",
                file, unit, place, problem));
      }
      firstDropped = dropped++ == 0 ? unit + " " + place + ", " + problem : firstDropped;
      breaks.set(rows);
    }

    void noteRenaming(String text) {
      diagnostics.add(Code.COLUMNS_BY_POSITION.of(file + ": " + text));
    }

    /** The next row is the first of an episode. */
    void beginEpisode() {
      starts.set(rows);
      breaks.set(rows);
    }

    Table build(List<String> others) {
      if (rows == 0) {
        throw new BadInput(
            file
                + (dropped > 0
                    ? ": every row was dropped, the first at " + firstDropped
                    : ": there are no rows of numbers"));
      }
      if (dropped > 0) {
        diagnostics.add(
            Code.DROPPED_ROWS.of(
                Text.format(
                    "%s: dropped %d of %d rows for a missing or unreadable cell, the first at %s.",
                    file, dropped, rows + dropped, firstDropped)));
      }
      int last = chunks.size() - 1;
      chunks.set(last, chunks.get(last).slice(0, rows - last * chunkRows));
      return new Table(
          names,
          others,
          Matrix.stack(chunks),
          unit,
          places.build().toArray(),
          labels.build().toArray(),
          starts,
          breaks,
          diagnostics);
    }
  }
}
