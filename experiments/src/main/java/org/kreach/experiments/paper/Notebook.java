package org.kreach.experiments.paper;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.kreach.control.Solution;
import org.kreach.core.internal.parallel.Parallel;
import org.kreach.core.internal.text.Text;
import org.kreach.embedding.DirectEstimator;
import org.kreach.experiments.config.Registry;
import org.kreach.experiments.job.Examples;
import org.kreach.experiments.job.Job;
import org.kreach.experiments.job.Source;
import org.kreach.experiments.results.RunReport;
import org.kreach.experiments.run.CompletedRun;
import org.kreach.report.internal.figures.GridMaps;
import org.kreach.report.internal.page.Page;

/** Runs the paper's experiments, and gathers what the figures record. */
record Notebook(
    Registry registry,
    Path folder,
    boolean quick,
    BiConsumer<String, String> say,
    Page page,
    List<List<String>> figures,
    List<List<String>> timings) {
  static final String RESIDUAL = "estimator={type: residual}";
  static final String DYNAMIC_PROGRAMMING = "reference={type: dynamic-programming}";
  static final String NONE = "-";

  CompletedRun run(String example, String... settings) {
    try (Job job = job(example, settings)) {
      return CompletedRun.of(job, 1);
    }
  }

  /** The answers for seeds 1 and up. They run side by side, so their times mean nothing. */
  List<Solution> answers(int seeds, String example, String... settings) {
    return Parallel.map(
        seeds,
        seed -> {
          try (Job job =
              job(
                  example,
                  Stream.concat(Stream.of("seed=" + (seed + 1)), Arrays.stream(settings))
                      .toArray(String[]::new))) {
            return CompletedRun.answer(job);
          }
        });
  }

  private Job job(String example, String... settings) {
    Source source = Examples.source(example, registry).without("reference").without("validate");
    if (quick && !example.equals("paper-chain")) {
      source =
          source.set("evaluate.points=" + (example.equals("paper-cwh") ? "[15, 15, 1, 1]" : "26"));
    }
    for (String setting : settings) {
      source = source.set(setting);
    }
    return Job.of(source);
  }

  void record(String name, String published, double direct, double residual) {
    figures.add(List.of(name, published, Text.number(direct), Text.number(residual)));
    say.accept(
        "Figure",
        Text.format(
            "%s: published %s, direct %s, residual %s",
            name, published, Text.number(direct), Text.number(residual)));
  }

  void timing(
      String system,
      String published,
      CompletedRun direct,
      CompletedRun residual,
      List<String> others) {
    record(
        "seconds; " + system,
        published,
        direct.solveSeconds().get(0),
        residual.solveSeconds().get(0));
    timings.add(
        Stream.concat(
                Stream.of(
                    system,
                    String.valueOf(direct.job().samples().count()),
                    String.valueOf(direct.probabilities().length),
                    published,
                    Text.number(direct.solveSeconds().get(0)),
                    Text.number(residual.solveSeconds().get(0))),
                others.stream())
            .toList());
  }

  static String referenceSeconds(CompletedRun run) {
    return Text.number(Objects.requireNonNull(run.seconds().get("reference")));
  }

  static String name(CompletedRun run) {
    return run.job().estimator() instanceof DirectEstimator ? "direct" : "residual";
  }

  /** Draws each run's map of probabilities. */
  void maps(String label, String caption, CompletedRun... runs) {
    for (CompletedRun run : runs) {
      page()
          .figure(
              new GridMaps(RunReport.findings(run)).probability(label + " " + name(run), caption));
    }
  }
}
