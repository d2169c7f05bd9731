package org.kreach.experiments.paper;

import java.util.List;
import java.util.Objects;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.experiments.results.RunReport;
import org.kreach.experiments.run.CompletedRun;
import org.kreach.io.internal.files.OutputFiles;
import org.kreach.report.internal.figures.GridMaps;

/** Figure 3(b): spacecraft rendezvous. */
record SpacecraftFigure(Notebook notes) {
  void draw() {
    CompletedRun direct =
        notes.run("paper-cwh", "reference={type: chance-constrained, lower: -0.1, upper: 0.1}");
    CompletedRun residual =
        notes.run(
            "paper-cwh",
            Notebook.RESIDUAL,
            "policy={type: chance-affine, lower: -0.1, upper: 0.1}",
            "validate.runs=" + (notes.quick() ? 50 : 100));
    new OutputFiles()
        .add(notes.folder().resolve("policy.kreach"), residual.policyToSave().orElseThrow()::write)
        .commit();
    double[] simulated = Objects.requireNonNull(residual.simulation()).frequencies();
    notes
        .page()
        .heading("Figure 3(b): spacecraft rendezvous")
        .paragraph(
            "As in the paper, the samples come from a chance-affine controller that is planned on"
                + " the model. The direct estimator sees the closed loop; the residual estimator"
                + " also sees the inputs and the controller, which changes with the step.");
    notes.maps("3(b)", "From rest; 883 closed-loop samples.", direct, residual);
    notes
        .page()
        .figure(
            new GridMaps(RunReport.findings(residual))
                .of(
                    "3(b) simulated",
                    "The controller on the true system.",
                    "success rate",
                    simulated));
    notes.record(
        "mean error against simulation; spacecraft",
        Notebook.NONE,
        Vectors.mean(Errors.each(direct.probabilities(), simulated)),
        Vectors.mean(Errors.each(residual.probabilities(), simulated)));
    notes.timing(
        "spacecraft",
        "0.48",
        direct,
        residual,
        List.of(Notebook.NONE, Notebook.NONE, "34.51", Notebook.referenceSeconds(direct)));
  }
}
