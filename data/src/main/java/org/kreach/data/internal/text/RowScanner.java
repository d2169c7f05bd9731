package org.kreach.data.internal.text;

import java.io.IOException;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.kreach.core.internal.text.Require;
import org.kreach.core.internal.text.Text;
import org.kreach.data.internal.cells.MissingCells;
import org.kreach.data.internal.cells.Values;
import org.kreach.data.internal.rows.Faults;

/** Walks the lines under a header, and tells rows from comments, units and further headers. */
final class RowScanner {
  /** A quoted cell that runs over more lines has lost its closing quote. */
  private static final int LONGEST_QUOTE = 100;

  /** Takes what is found. */
  interface Sink {
    /** The requested cells of a row; the array is used again. */
    void row(int line, String[] cells);

    void lost(int line, Faults.Kind kind, String reason);

    void beginEpisode();
  }

  private final TextSource source;
  private final Separator separator;
  private final Sink sink;
  private final String[] wanted;
  private Header header;
  private RowShape shape;

  /** The first cell of the last row; null straight under a header. */
  private @Nullable String lastFirst;

  /** Empty rows, which are padding unless a row follows them. */
  private final BitSet empty = new BitSet();

  RowScanner(TextSource source, Header header, RowShape shape, Sink sink) {
    this.source = source;
    this.header = header;
    this.shape = shape;
    this.sink = sink;
    separator = header.separator();
    wanted = new String[header.indices().length];
  }

  void scan() throws IOException {
    int above = header.linesBefore();
    try (Lines in = source.lines().run()) {
      int number = 0;
      for (String text = in.next(); text != null; text = in.next()) {
        int line = ++number;
        if (line <= above
            || (Separator.isMarked(text.stripLeading())
                && skipsMarked(line, text.stripLeading()))) {
          continue;
        }
        while (separator.isUnfinished(text)) {
          String more = in.next();
          Require.that(
              more != null && ++number < line + LONGEST_QUOTE,
              "line %d opens a quote that is never closed",
              line);
          text += "\n" + more;
        }
        List<String> cells = separator.split(text);
        if (RowShape.filled(cells) > 0) {
          read(line, cells);
        } else if (lastFirst != null
            && (cells.size() > 1 || (shape.most() == 1 && !shape.doubleSpaced()))) {
          // In a table of one column, a blank line is how an empty cell is written.
          empty.set(line);
        }
      }
    }
  }

  /** Deals with a line that begins as comments do, unless it is a row. */
  private boolean skipsMarked(int line, String text) {
    List<String> bare = separator.split(Separator.unmarked(text));
    if (beginsAgain(line, bare, Header.Partial.IGNORE)) {
      return true;
    }
    boolean comment = separator.isComment(text);
    if (shape.labelsMarked()) {
      return comment && !separator.holdsRow(text);
    }
    boolean valueFirst = !bare.isEmpty() && Values.isValue(bare.get(0));
    boolean fits = shape.fits(bare) && (bare.size() == 1 ? valueFirst : separator.holdsRow(text));
    if (fits
        && (comment
            || bare.get(0).equals(lastFirst)
            || (valueFirst && (lastFirst == null || Values.isValue(lastFirst))))) {
      sink.lost(line, Faults.Kind.COMMENTED, "the row is commented out");
      return true;
    }
    return comment;
  }

  /** A header that comes again, as in logs that were joined, starts a new episode. */
  private boolean beginsAgain(int line, List<String> cells, Header.Partial partial) {
    Header next = header.again(cells, line, partial).orElse(null);
    if (next != null) {
      shape = next.cells().equals(header.cells()) ? shape : shape.under(next);
      header = next;
      lastFirst = null;
      empty.clear();
      sink.beginEpisode();
    }
    return next != null;
  }

  private void read(int line, List<String> cells) {
    boolean figures = false;
    for (int i = 0; i < wanted.length; i++) {
      int index = header.indices()[i] + shape.shift();
      wanted[i] = index < cells.size() ? cells.get(index) : "";
      figures |= !wanted[i].isEmpty() && Character.isDigit(wanted[i].charAt(0));
    }
    // Nearly every row is told from a header by a glance at its first characters.
    if ((!figures || cells.equals(header.cells()))
        && beginsAgain(line, cells, Header.Partial.REFUSE)) {
      return;
    }
    if (lastFirst == null && isUnits(cells)) {
      return;
    }
    if (!empty.isEmpty()) {
      empty.stream().forEach(at -> sink.lost(at, Faults.Kind.EMPTY, "every cell is empty"));
      empty.clear();
    }
    lastFirst = cells.get(0);
    if (shape.fits(cells)) {
      sink.row(line, wanted);
    } else {
      sink.lost(
          line,
          Faults.Kind.GARBLED,
          Text.format(
              "the row has %d cells where %d are expected, so its columns may have shifted",
              cells.size(), cells.size() > shape.most() ? shape.most() : shape.usual()));
    }
  }

  /** A line of units or of dashes between the header and the data. */
  private boolean isUnits(List<String> cells) {
    return cells.stream().noneMatch(Values::isValue)
        && cells.stream().anyMatch(cell -> !MissingCells.isMissing(cell));
  }
}
