package org.kreach.experiments.paper;

import java.util.List;
import java.util.Objects;
import org.kreach.core.internal.text.Text;
import org.kreach.experiments.results.RunReport;
import org.kreach.experiments.run.CompletedRun;
import org.kreach.experiments.run.Summary;
import org.kreach.report.internal.figures.GridMaps;

/** Figure 1: the double integrator, and its published error. */
record IntegratorFigure(Notebook notes) {
  void draw() {
    CompletedRun direct = notes.run("paper-integrator", Notebook.DYNAMIC_PROGRAMMING);
    CompletedRun residual =
        notes.run(
            "paper-integrator",
            Notebook.RESIDUAL,
            "reference={type: chance-constrained, lower: -1, upper: 1}");
    double[] truth = Objects.requireNonNull(direct.reference());
    String faintNoise = "system.noise={type: gaussian, std: 0.01}";
    CompletedRun faint =
        notes.run("paper-integrator", faintNoise, "estimator.normalization=absolute");
    double[] faintTruth =
        Objects.requireNonNull(
            notes.run("paper-integrator", faintNoise, Notebook.DYNAMIC_PROGRAMMING).reference());
    notes.page().heading("Figure 1: the double integrator");
    for (CompletedRun run : List.of(direct, residual)) {
      notes
          .page()
          .figure(
              new GridMaps(RunReport.findings(run))
                  .probability(
                      "1(a) " + Notebook.name(run),
                      "Samples with the stated noise, variance 0.01."));
    }
    for (CompletedRun run : List.of(direct, residual, faint)) {
      notes
          .page()
          .figure(
              new GridMaps(RunReport.findings(run))
                  .of(
                      "1(b) "
                          + Notebook.name(run)
                          + (run.equals(faint) ? ", sampled as published" : ""),
                      Text.format(
                          "Against dynamic programming for the stated noise; %.3f at most inside"
                              + " the edge.",
                          Errors.largest(run, truth)),
                      "absolute error",
                      Errors.each(run.probabilities(), truth)));
    }
    double published = medianError(truth, faintNoise, "estimator.normalization=absolute");
    double stated = medianError(truth);
    double corrected = medianError(truth, Notebook.RESIDUAL);
    notes
        .page()
        .paragraph(
            Text.format(
                "The paper reports a largest error of 0.074. The authors' public code scales"
                    + " standard normal draws by the covariance where its square root is meant, so"
                    + " its samples have standard deviation 0.01 while its reference has 0.1, and"
                    + " the kernel's bandwidth of 0.1 stands in for the missing noise. Sampling in"
                    + " the same way gives %.3f here. With samples of the stated variance the same"
                    + " estimator is off by %.3f, and the residual estimator by %.3f; each is the"
                    + " median of %s. It is an easy slip, which we could trace only because the"
                    + " authors published their code; it affects this figure, and not the paper's"
                    + " method or its convergence results.",
                published, stated, corrected, Summary.count(seeds(), "seed")));
    notes.record(
        "largest error; samples with std 0.01 against a reference with std 0.1",
        "0.074",
        published,
        medianError(truth, faintNoise, Notebook.RESIDUAL));
    notes.record(
        "largest error; samples and reference with std 0.01",
        Notebook.NONE,
        medianError(faintTruth, faintNoise),
        medianError(faintTruth, faintNoise, Notebook.RESIDUAL));
    notes.record(
        "largest error; samples and reference with std 0.1 as stated",
        Notebook.NONE,
        stated,
        corrected);
    notes.timing(
        "double integrator",
        "0.43",
        direct,
        residual,
        List.of(
            "31.76",
            Notebook.referenceSeconds(direct),
            "24.36",
            Notebook.referenceSeconds(residual)));
  }

  private int seeds() {
    return notes.quick() ? 1 : 11;
  }

  /** One set of samples can be luckier than another by 0.1, so figures are medians over seeds. */
  private double medianError(double[] truth, String... settings) {
    return Errors.median(notes.answers(seeds(), "paper-integrator", settings), 0, truth);
  }
}
