package org.kreach.experiments.report.figures;

import java.util.Objects;
import org.kreach.control.Certificate;
import org.kreach.control.Intervals;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.experiments.run.CompletedRun;
import org.kreach.report.internal.page.Page;

/** The maps of a run whose starts form a grid. */
public record MapFigures(CompletedRun run) {
  public void addTo(Page page, GridMaps maps) {
    page.figure(
        maps.probability(
            "Probability of success",
            "From each state at the chosen step. Hatching marks starts whose answer the samples do"
                + " not support."));
    for (int input = 0; input < GridMaps.shownInputs(run.job()); input++) {
      page.figure(maps.policy(input));
    }
    Certificate certificate = run.certificate();
    if (certificate != null) {
      boolean[] inside = certificate.contains(run.job().evaluation().rows());
      page.figure(
          maps.of(
              "The certified set",
              "The guarantee is for the rate over the set, and not for each start in it.",
              "certified",
              Vectors.of(inside.length, i -> inside[i] ? 1 : 0)));
    }
    Intervals intervals = run.intervals();
    if (intervals != null) {
      page.figure(
          maps.of(
              "Width of the confidence interval",
              "Approximate: from resampling, and blind to bias.",
              "width",
              Vectors.of(
                  intervals.lower().length, i -> intervals.upper()[i] - intervals.lower()[i])));
    }
    run.differences()
        .ifPresent(
            gaps ->
                page.figure(
                    maps.of(
                        "Estimate less the reference",
                        "The reference is the "
                            + Objects.requireNonNull(run.job().evidence().reference()).label()
                            + " from the model.",
                        "difference",
                        gaps)));
    CompletedRun.Simulation simulation = run.simulation();
    if (simulation != null) {
      page.figure(
          maps.of(
              "Estimate less the simulation",
              "The simulation has its own noise, from "
                  + simulation.settings().runs()
                  + " runs per start.",
              "difference",
              Vectors.of(
                  run.probabilities().length,
                  i -> run.probabilities()[i] - simulation.frequencies()[i])));
    }
  }
}
