package org.kreach.report.internal.figures;

import java.util.Arrays;
import java.util.Optional;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.core.internal.random.Streams;
import org.kreach.report.internal.page.Chart;
import org.kreach.report.internal.page.Page;

/** The curves of a run whose starts differ in one coordinate. */
record CurveFigures(Findings run) {
  void addTo(Page page, Matrix rows, int axis) {
    int[] kept = Streams.subset(rows.rows, 500);
    int[] order = Vectors.order(Vectors.select(rows.column(axis), kept));
    int[] sorted = Arrays.stream(order).map(i -> kept[i]).toArray();
    double[] x = Vectors.select(rows.column(axis), sorted);
    String name = run.layout().stateNames().get(axis);
    Chart chart =
        new Chart(
            "Probability of success",
            "From each state, at several steps; click the legend to choose. A band is the"
                + " confidence interval.",
            name,
            "probability");
    for (int step : run.layout().policySteps()) {
      chart.line(
          "step " + step, x, Vectors.select(run.solution().roughProbabilities(step, kept), order));
    }
    Optional.ofNullable(run.intervals())
        .ifPresent(
            i ->
                chart.band(
                    "step 0",
                    x,
                    Vectors.select(i.lower(), sorted),
                    Vectors.select(i.upper(), sorted)));
    Optional.ofNullable(run.reference())
        .ifPresent(
            reference -> chart.dashed("reference", x, Vectors.select(reference.values(), sorted)));
    Findings.Simulated simulation = run.simulated();
    if (simulation != null) {
      chart.dots("simulated", x, Vectors.select(simulation.rates(), sorted));
      Optional.ofNullable(simulation.threshold())
          .ifPresent(
              level ->
                  chart.dashed(
                      "threshold", new double[] {x[0], x[x.length - 1]}, Vectors.filled(2, level)));
    }
    int[] flagged = Arrays.stream(sorted).filter(i -> !run.support().isSupported(i)).toArray();
    if (flagged.length > 0) {
      chart.dots(
          "unsupported",
          Vectors.select(rows.column(axis), flagged),
          Vectors.select(run.probabilities(), flagged));
    }
    page.figure(chart.figure());
    for (int input = 0; input < run.layout().shownInputs(); input++) {
      Chart policy =
          new Chart(
              "Policy: " + run.layout().inputNames().get(input),
              "The input that the policy applies in each state.",
              name,
              run.layout().inputNames().get(input));
      for (int step : run.layout().policySteps()) {
        policy.line(
            "step " + step,
            x,
            Matrix.of(run.solution().policy().inputs(step, rows.select(sorted))).column(input));
      }
      page.figure(policy.figure());
    }
  }
}
