package org.kreach.experiments.paper;

import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.experiments.config.Json;
import org.kreach.experiments.output.OutputFiles;
import org.kreach.experiments.report.figures.GridMaps;
import org.kreach.experiments.run.CompletedRun;

/** Figure 3(b): spacecraft rendezvous. */
record SpacecraftFigure(Notebook notes) {
  void draw() {
    CompletedRun docking =
        notes.run(
            "paper-cwh",
            Notebook.RESIDUAL,
            "samples={count: 1024, states: {type: uniform, lower: [-1.5, -2, -0.03, -0.03], upper:"
                + " [1.5, 0, 0.03, 0.03]}, inputs: {type: uniform, lower: -0.1, upper: 0.1}}",
            "policy={type: maximal, inputs: {type: grid, lower: -0.1, upper: 0.1, points: 7}}",
            "evaluate.points=[9, 9, 1, 1]");
    Path file = notes.folder().resolve("policy.kreach");
    new OutputFiles().add(file, docking.solution().maximalPolicy().orElseThrow()::write).commit();
    String driver =
        "samples.policy="
            + Json.compact(Json.object("type", "saved", "file", file.toAbsolutePath()));
    CompletedRun direct =
        notes.run(
            "paper-cwh", driver, "reference={type: chance-constrained, lower: -0.1, upper: 0.1}");
    CompletedRun residual =
        notes.run(
            "paper-cwh",
            driver,
            Notebook.RESIDUAL,
            "policy=" + driver.substring(driver.indexOf('=') + 1),
            "validate.runs=" + (notes.quick() ? 50 : 100));
    double[] simulated = Objects.requireNonNull(residual.simulation()).frequencies();
    notes
        .page()
        .heading("Figure 3(b): spacecraft rendezvous")
        .paragraph(
            "The paper's samples come from a precomputed chance-affine controller. A docking"
                + " controller learnt by kreach stands in for it here, so the map is that"
                + " controller's, and not the published one. The direct estimator sees the closed"
                + " loop; the residual estimator also sees the inputs and the controller, which"
                + " changes with the step.");
    List.of(direct, residual)
        .forEach(
            run ->
                notes
                    .page()
                    .figure(
                        new GridMaps(run)
                            .probability(
                                "3(b) " + Notebook.name(run),
                                "From rest; 883 closed-loop samples.")));
    notes
        .page()
        .figure(
            new GridMaps(residual)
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
