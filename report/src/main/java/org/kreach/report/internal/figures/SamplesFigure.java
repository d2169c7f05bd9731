package org.kreach.report.internal.figures;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.kreach.control.internal.spi.Trace;
import org.kreach.core.Transitions;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.core.internal.logs.Episodes;
import org.kreach.core.internal.random.Streams;
import org.kreach.report.internal.page.Chart;

/** Where the samples lie, and where simulated paths leave them. */
record SamplesFigure(Findings run, List<Trace> paths) {
  Map<String, Object> figure(int[] axes) {
    Transitions all = run.embedding().samples();
    int[] survivors = Episodes.survivors(all);
    int[] kept =
        Vectors.select(
            survivors,
            Streams.subset(survivors.length, Chart.MOST_DOTS * 4 / Math.max(4, axes.length)));
    List<String> names =
        new ArrayList<>(Arrays.stream(axes).mapToObj(run.layout().stateNames()::get).toList());
    names.add("next " + names.get(0));
    Explorer explorer = new Explorer(names);
    int[] first = {axes[0]};
    explorer.add(
        "dots",
        "samples",
        Matrix.of(all.states())
            .keep(kept)
            .columns(axes)
            .beside(Matrix.of(all.next()).keep(kept).columns(first)));
    List<int[]> beyond = paths.isEmpty() ? List.of() : Trace.beyond(all, paths);
    int left = 0;
    for (int p = 0; p < paths.size(); p++) {
      Matrix states = paths.get(p).states();
      int[] steps =
          Arrays.stream(beyond.get(p)).filter(step -> step + 1 < states.rows).limit(40).toArray();
      explorer.add(
          "dots",
          "paths beyond them",
          states
              .select(steps)
              .columns(axes)
              .beside(
                  states
                      .select(Arrays.stream(steps).map(step -> step + 1).toArray())
                      .columns(first)));
      left += beyond.get(p).length > 0 ? 1 : 0;
    }
    return explorer.figure(
        "The states of "
            + kept.length
            + " of the "
            + all.count()
            + " transitions."
            + (paths.isEmpty()
                ? ""
                : " "
                    + left
                    + " of the "
                    + paths.size()
                    + " simulated paths meet a state and input far from every sample."),
        List.of(List.of("Samples", 0, 1)));
  }
}
