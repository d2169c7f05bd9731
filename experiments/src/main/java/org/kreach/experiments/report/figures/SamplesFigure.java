package org.kreach.experiments.report.figures;

import java.util.List;
import java.util.Map;
import org.kreach.core.Transitions;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.core.internal.logs.Episodes;
import org.kreach.core.internal.random.Streams;
import org.kreach.experiments.run.CompletedRun;

/** Where the samples lie. */
public record SamplesFigure(CompletedRun run) {
  public Map<String, Object> figure(int[] axes) {
    Transitions all = run.data().transitions();
    int[] survivors = Episodes.survivors(all);
    int[] kept = Vectors.select(survivors, Streams.subset(survivors.length, Chart.MOST_DOTS));
    List<String> names = run.job().stateNames();
    boolean plane = axes.length > 1;
    double[] x = Vectors.of(kept.length, i -> all.states().get(kept[i], axes[0]));
    double[] y =
        Vectors.of(
            kept.length,
            i -> plane ? all.states().get(kept[i], axes[1]) : all.next().get(kept[i], axes[0]));
    return new Chart(
            "Samples",
            "The states of " + kept.length + " of the " + all.count() + " transitions.",
            names.get(axes[0]),
            plane ? names.get(axes[1]) : "next " + names.get(axes[0]))
        .dots("samples", x, y)
        .figure();
  }
}
