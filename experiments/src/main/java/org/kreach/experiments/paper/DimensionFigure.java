package org.kreach.experiments.paper;

import java.util.Collections;
import java.util.Objects;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.text.Text;
import org.kreach.experiments.run.CompletedRun;
import org.kreach.report.internal.page.Chart;

/** Figure 2 (top): time against dimension. */
record DimensionFigure(Notebook notes) {
  void draw() {
    double[] dimensions =
        notes.quick() ? new double[] {2, 100} : new double[] {2, 10, 100, 1000, 3000, 10_000};
    Matrix seconds = new Matrix(dimensions.length, 2);
    for (int i = 0; i < dimensions.length; i++) {
      CompletedRun direct = notes.run("paper-chain", "system.dimension=" + dimensions[i]);
      CompletedRun residual =
          notes.run(
              "paper-chain",
              "system.dimension=" + dimensions[i],
              Notebook.RESIDUAL,
              "validate.runs=2000");
      seconds.put(
          i,
          Matrix.row(new double[] {direct.solveSeconds().get(0), residual.solveSeconds().get(0)}));
      if (i == dimensions.length - 1) {
        String name = Text.format("%.0f-dimensional chain", dimensions[i]);
        notes.timing(
            name,
            notes.quick() ? Notebook.NONE : "30.53",
            direct,
            residual,
            Collections.nCopies(4, Notebook.NONE));
        notes.record(
            Text.format(
                "probability; %s (simulated %.3f)",
                name, Objects.requireNonNull(residual.simulation()).frequencies()[0]),
            Notebook.NONE,
            direct.probabilities()[0],
            residual.probabilities()[0]);
      }
    }
    notes
        .page()
        .heading("Figure 2 (top): more dimensions")
        .figure(
            new Chart(
                    "2 (top) Time against dimension",
                    "1,024 samples, one start.",
                    "dimension",
                    "seconds")
                .logarithmicX()
                .logarithmicY()
                .dashed("direct", dimensions, seconds.column(0))
                .line("residual", dimensions, seconds.column(1))
                .dots("published", new double[] {10_000}, new double[] {30.53})
                .figure())
        .paragraph(
            "In thousands of dimensions a bandwidth of 0.1 connects no two points, so the direct"
                + " run measures time only, and kreach flags its answer as unsupported.");
  }
}
