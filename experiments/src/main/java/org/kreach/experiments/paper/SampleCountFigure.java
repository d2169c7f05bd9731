package org.kreach.experiments.paper;

import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.kreach.control.Goal;
import org.kreach.control.References;
import org.kreach.control.Solution;
import org.kreach.core.ReachProblem;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.experiments.job.Job;
import org.kreach.experiments.run.CompletedRun;
import org.kreach.experiments.run.Summary;
import org.kreach.report.internal.page.Chart;

/** Figure 2 (bottom): error against the number of samples. */
record SampleCountFigure(Notebook notes) {
  void draw() {
    CompletedRun model = notes.run("paper-integrator");
    Job job = model.job();
    int horizon = job.problem().horizon();
    List<double[]> truths =
        IntStream.range(0, horizon)
            .mapToObj(
                step ->
                    References.dynamicProgramming(
                        Objects.requireNonNull(job.system()),
                        ReachProblem.terminalHitting(
                            horizon - step, job.problem().safe(), job.problem().target()),
                        ((Goal.Given) job.goal()).policy(),
                        job.evaluation().starts()))
            .toList();
    double[] counts =
        notes.quick() ? new double[] {100, 400} : new double[] {100, 256, 576, 1024, 2304, 4096};
    int seeds = notes.quick() ? 1 : 3;
    Chart chart =
        new Chart(
                "2 (bottom) Error against sample count",
                "The largest error at each step, with the stated noise; the median of "
                    + Summary.count(seeds, "seed")
                    + ".",
                "samples",
                "largest error")
            .logarithmicX();
    for (boolean residual : new boolean[] {false, true}) {
      Matrix medians =
          Matrix.generate(
              "errors",
              counts.length,
              horizon,
              c -> {
                List<Solution> answers =
                    notes.answers(
                        seeds,
                        "paper-integrator",
                        "samples.count=" + counts[c],
                        residual ? Notebook.RESIDUAL : "estimator.type=direct");
                return Vectors.of(horizon, step -> Errors.median(answers, step, truths.get(step)));
              });
      for (int step = 0; step < horizon; step++) {
        if (residual) {
          chart.line("residual, step " + step, counts, medians.column(step));
        } else {
          chart.dashed("direct, step " + step, counts, medians.column(step));
        }
      }
    }
    notes.page().heading("Figure 2 (bottom): more samples").figure(chart.figure());
  }
}
