package org.kreach.experiments.data;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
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
 * @param values those columns, followed by the time if there is one
 * @param places each row's line, or its position in an array
 * @param breaks the rows that do not follow on from the row before
 */
record Table(
    List<List<String>> names,
    Matrix values,
    int[] places,
    BitSet breaks,
    List<Diagnostic> diagnostics) {
  /** Gathers rows, and refuses or drops those with a missing cell. */
  static final class Builder {
    private static final int CHUNK = 1 << 18;

    private final Path file;
    private final String unit;
    private final int width;
    private final boolean dropMissing;
    private final List<Matrix> chunks = new ArrayList<>();
    private final IntStream.Builder places = IntStream.builder();
    private final BitSet breaks = new BitSet();
    private final Set<String> episodes = new HashSet<>();
    private final List<Diagnostic> diagnostics = new ArrayList<>();
    private final int chunkRows;
    private String episode = "";
    private boolean returned;
    private int rows;
    private int dropped;
    private String firstDropped = "";

    /** The unit is what a place counts: "line" or "sample". */
    Builder(Path file, String unit, int width, boolean dropMissing) {
      this.file = file;
      this.unit = unit;
      this.width = width;
      this.dropMissing = dropMissing;
      chunkRows = Math.max(1, CHUNK / width);
    }

    void add(int place, double[] row, String label) {
      if (!label.equals(episode)) {
        episode = label;
        interrupt();
        if (!episodes.add(label) && !returned) {
          returned = true;
          diagnostics.add(
              Code.RESUMED_EPISODE.of(
                  Text.format(
                      "%s: episode '%s' resumes at %s %d after another one, and counts as a new"
                          + " episode.",
                      file, label, unit, place),
                  "If episodes are interleaved, sort by episode and then time."));
        }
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
      rows++;
    }

    void reject(int place, String problem) {
      if (!dropMissing) {
        throw new BadInput(
            Text.format(
                "%s: %s %d, %s; mend it, or for samples set 'missing: drop' to leave such rows out",
                file, unit, place, problem));
      }
      firstDropped = dropped++ == 0 ? unit + " " + place + ", " + problem : firstDropped;
      interrupt();
    }

    void noteRenaming(String text) {
      diagnostics.add(Code.COLUMNS_BY_POSITION.of(file + ": " + text));
    }

    /** The next row does not follow on from the last. */
    void interrupt() {
      breaks.set(rows);
    }

    Table build(List<List<String>> names) {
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
      return new Table(names, Matrix.stack(chunks), places.build().toArray(), breaks, diagnostics);
    }
  }
}
