package org.kreach.report.internal.figures;

import java.util.List;
import java.util.stream.IntStream;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.core.internal.text.Text;
import org.kreach.io.internal.formats.Csv;
import org.kreach.report.internal.page.Page;

/** The first rows of {@code values.csv}. */
record StartsTable(Findings run, List<Csv.Column> columns) {
  /** More rows than this are better drawn. */
  static final int MOST_ROWS = 30;

  void addTo(Page page, int rows) {
    int states = run.layout().stateNames().size();
    Matrix starts = run.layout().starts().slice(0, Math.min(rows, MOST_ROWS));
    int digits =
        IntStream.range(0, states).map(j -> Text.digitsToTell(starts.column(j))).max().orElse(4);
    List<Csv.Column> shown =
        IntStream.range(0, columns.size())
            .filter(j -> j < 8 || j >= states || Vectors.deviation(starts.column(j)) > 0)
            .limit(24)
            .mapToObj(columns::get)
            .toList();
    page.heading(rows > MOST_ROWS ? "The first " + MOST_ROWS + " starts" : "Each start");
    page.table(
        shown.stream().map(Csv.Column::name).toList(),
        IntStream.range(0, Math.min(rows, MOST_ROWS))
            .mapToObj(
                i ->
                    shown.stream()
                        .map(
                            column -> {
                              String cell = column.cell().apply(i);
                              return cell.matches("-?\\d.*")
                                  ? Text.number(
                                      Double.parseDouble(cell),
                                      columns.indexOf(column) < states ? digits : 4)
                                  : cell;
                            })
                        .toList())
            .toList());
  }
}
