package org.kreach.report.internal.figures;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.core.internal.random.Streams;
import org.kreach.report.internal.page.Chart;

/** Scattered starts, shaded by their probability. */
record StartsScatter(Findings run) {
  Map<String, Object> figure(Matrix rows, int across, int up) {
    List<String> names = run.layout().stateNames();
    Chart chart =
        new Chart(
            "Probability of success",
            "From each start; crosses are unsupported.",
            names.get(across),
            names.get(up));
    for (boolean supported : new boolean[] {true, false}) {
      int[] kept =
          Arrays.stream(Streams.subset(rows.rows, Chart.MOST_DOTS))
              .filter(i -> run.support().isSupported(i) == supported)
              .toArray();
      chart.shaded(
          supported ? "supported" : "unsupported",
          Vectors.select(rows.column(across), kept),
          Vectors.select(rows.column(up), kept),
          Vectors.select(run.probabilities(), kept));
    }
    return chart.figure();
  }
}
