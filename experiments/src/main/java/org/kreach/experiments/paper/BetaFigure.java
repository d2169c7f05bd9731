package org.kreach.experiments.paper;

import java.util.Objects;
import org.kreach.experiments.run.CompletedRun;

/** Figure 3(a): beta noise. */
record BetaFigure(Notebook notes) {
  void draw() {
    CompletedRun direct = notes.run("paper-beta", Notebook.DYNAMIC_PROGRAMMING);
    CompletedRun residual = notes.run("paper-beta", Notebook.RESIDUAL);
    double[] truth = Objects.requireNonNull(direct.reference());
    notes.page().heading("Figure 3(a): beta noise");
    notes.maps("3(a)", "Beta(0.5, 0.5) noise, one step.", direct, residual);
    notes.record(
        "largest error; beta noise",
        Notebook.NONE,
        Errors.largest(direct, truth),
        Errors.largest(residual, truth));
  }
}
