package org.kreach.experiments.report.figures;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.kreach.control.internal.seam.Preflight;
import org.kreach.control.internal.seam.Trace;
import org.kreach.core.StochasticSystem;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.core.internal.random.Streams;
import org.kreach.core.internal.text.Text;
import org.kreach.experiments.job.Job;
import org.kreach.experiments.run.CompletedRun;
import org.kreach.experiments.simulators.ProcessSystem;
import org.kreach.experiments.types.PolicyTypes;

/** Simulated paths. */
public record PathsFigure(CompletedRun run) {
  private static final int PATHS = 24;

  /** From the start whose outcome is least certain, so that both kinds of path show. */
  public Optional<Map<String, Object>> figure(Matrix rows, int[] axes) {
    Job job = run.job();
    boolean onModel =
        job.system() == null
            || job.policy() instanceof PolicyTypes.Recorded
            || (job.system() instanceof ProcessSystem && job.experiment().validate() == null);
    StochasticSystem system =
        !onModel ? job.system() : run.embedding() instanceof StochasticSystem model ? model : null;
    int[] open = Preflight.openStarts(job.problem(), job.evaluation().starts());
    if (system == null || open.length == 0) {
      return Optional.empty();
    }
    int chosen =
        open[
            Vectors.argmax(
                Vectors.of(open.length, i -> -Math.abs(run.probabilities()[open[i]] - 0.7)))];
    double[] start = rows.point(chosen);

    boolean plane = axes.length > 1;
    List<String> names = job.stateNames();
    Chart chart =
        new Chart(
            "Simulated paths",
            PATHS
                + " runs on the "
                + (onModel ? "learnt model" : "system")
                + (job.evaluation().starts().distribution().isPresent()
                    ? " from random starts."
                    : " from " + Text.vector(start) + "."),
            plane ? names.get(axes[0]) : "step",
            names.get(axes[plane ? 1 : 0]));
    IntStream.range(0, PATHS)
        .mapToObj(
            path ->
                Trace.of(
                    system,
                    job.problem(),
                    run.solution().policy(),
                    job.evaluation().starts(),
                    chosen,
                    Streams.of(job.seed(), "drawing", path)))
        .sorted(Comparator.comparing(trace -> !trace.succeeded()))
        .forEach(
            trace -> {
              int[] steps = Streams.subset(trace.states().rows, 200);
              Matrix states = trace.states().keep(steps);
              chart.path(
                  trace.succeeded() ? "succeeded" : "failed",
                  plane ? states.column(axes[0]) : Vectors.of(steps.length, i -> steps[i]),
                  states.column(axes[plane ? 1 : 0]));
            });
    return Optional.of(chart.figure());
  }
}
