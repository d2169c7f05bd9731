package org.kreach.experiments.paper;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.kreach.control.References;
import org.kreach.core.ReachProblem;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.core.internal.text.Text;
import org.kreach.embedding.DirectEstimator;
import org.kreach.experiments.config.Json;
import org.kreach.experiments.config.Registry;
import org.kreach.experiments.report.Chart;
import org.kreach.experiments.report.GridMaps;
import org.kreach.experiments.report.Page;
import org.kreach.experiments.run.Csv;
import org.kreach.experiments.run.Examples;
import org.kreach.experiments.run.Findings;
import org.kreach.experiments.run.Job;
import org.kreach.experiments.run.OutputFiles;
import org.kreach.experiments.run.Source;
import org.kreach.experiments.run.Summary;

/**
 * Runs the paper's experiments with both estimators, and sets them beside the published figures.
 */
public final class Paper {
  private static final String RESIDUAL = "estimator={type: residual}";
  private static final String DYNAMIC_PROGRAMMING = "reference={type: dynamic-programming}";
  private static final String NONE = "-";

  /** The authors take errors over this part of the square. */
  private static final double INTERIOR = 0.96 + 1e-9;

  private final Registry registry;
  private final Path folder;
  private final boolean quick;
  private final BiConsumer<String, String> say;
  private final Page page = new Page("Model-free stochastic reachability: the paper's figures");
  private final List<List<String>> figures = new ArrayList<>();
  private final List<List<String>> timings = new ArrayList<>();

  public Paper(Registry registry, Path folder, boolean quick, BiConsumer<String, String> say) {
    this.registry = registry;
    this.folder = folder;
    this.quick = quick;
    this.say = say;
  }

  public void reproduce() {
    page.paragraph(
        "A. J. Thorpe and M. M. K. Oishi, Model-Free Stochastic Reachability Using Kernel"
            + " Distribution Embeddings. 'Direct' is its Algorithm 1 with its parameters, and"
            + " 'residual' is kreach's default. Published times are for MATLAB on a 2.7 GHz Core"
            + " i7; ours are from samples in memory to values in memory, on this machine."
            + (quick ? " This is a quick run, on coarse grids." : ""));
    integrator();
    sampleCounts();
    beta();
    spacecraft();
    dimensions();
    page.heading("Table I: computation time in seconds")
        .table(
            List.of(
                "System",
                "Samples",
                "Points",
                "Algorithm 1, published",
                "Direct",
                "Residual",
                "Dynamic programming, published",
                "Dynamic programming",
                "Chance-constrained, published",
                "Chance-constrained"),
            timings)
        .paragraph(
            "The published chance-constrained times are for a level set; ours solve one programme"
                + " at every point. The residual estimator's time on the spacecraft goes to running"
                + " the learnt controller in its rollouts.");
    List<String> head = List.of("figure", "published", "direct", "residual");
    page.heading("All the figures").table(head, figures);
    List<Csv.Column> columns =
        IntStream.range(0, head.size())
            .mapToObj(
                j ->
                    new Csv.Column(
                        head.get(j),
                        i -> figures.get(i).get(j).equals(NONE) ? "" : figures.get(i).get(j)))
            .toList();
    new OutputFiles()
        .add(folder.resolve("figures.csv"), out -> Csv.write(out, columns, figures.size()))
        .add(folder.resolve("report.html"), page.html())
        .commit();
  }

  private Findings run(String example, String... settings) {
    Source source = Examples.source(example, registry).without("reference").without("validate");
    if (quick && !example.equals("paper-chain")) {
      source =
          source.set("evaluate.points=" + (example.equals("paper-cwh") ? "[15, 15, 1, 1]" : "26"));
    }
    for (String setting : settings) {
      source = source.set(setting);
    }
    try (Job job = Job.of(source)) {
      return Findings.of(job, 1);
    }
  }

  private void record(String name, String published, double direct, double residual) {
    figures.add(List.of(name, published, Text.number(direct), Text.number(residual)));
    say.accept(
        "Figure",
        Text.format(
            "%s: published %s, direct %s, residual %s",
            name, published, Text.number(direct), Text.number(residual)));
  }

  private static double[] errors(double[] estimate, double[] truth) {
    return Vectors.of(truth.length, i -> Math.abs(estimate[i] - truth[i]));
  }

  private static double largestError(Findings run, double[] estimate, double[] truth) {
    Matrix points = run.job().evaluation().rows();
    return Vectors.max(
        Vectors.select(
            errors(estimate, truth),
            Vectors.where(
                points.rows,
                i ->
                    Math.abs(points.get(i, 0)) <= INTERIOR
                        && Math.abs(points.get(i, 1)) <= INTERIOR)));
  }

  private static double largestError(Findings run, double[] truth) {
    return largestError(run, run.probabilities(), truth);
  }

  private int seeds() {
    return quick ? 1 : 11;
  }

  /** One set of samples can be luckier than another by 0.1, so figures are medians over seeds. */
  private double medianError(double[] truth, String... settings) {
    return Vectors.quantile(
        Vectors.of(
            seeds(),
            seed ->
                largestError(
                    run(
                        "paper-integrator",
                        Stream.concat(Stream.of("seed=" + (seed + 1)), Arrays.stream(settings))
                            .toArray(String[]::new)),
                    truth)),
        0.5);
  }

  private void integrator() {
    Findings direct = run("paper-integrator", DYNAMIC_PROGRAMMING);
    Findings residual =
        run(
            "paper-integrator",
            RESIDUAL,
            "reference={type: chance-constrained, lower: -1, upper: 1}");
    double[] truth = Objects.requireNonNull(direct.reference());
    String faintNoise = "system.noise={type: gaussian, std: 0.01}";
    Findings faint = run("paper-integrator", faintNoise, "estimator.normalization=absolute");
    double[] faintTruth =
        Objects.requireNonNull(
            run("paper-integrator", faintNoise, DYNAMIC_PROGRAMMING).reference());
    page.heading("Figure 1: the double integrator");
    for (Findings run : List.of(direct, residual)) {
      page.figure(
          new GridMaps(run)
              .probability("1(a) " + name(run), "Samples with the stated noise, variance 0.01."));
    }
    for (Findings run : List.of(direct, residual, faint)) {
      page.figure(
          new GridMaps(run)
              .of(
                  "1(b) " + name(run) + (run.equals(faint) ? ", sampled as published" : ""),
                  Text.format(
                      "Against dynamic programming for the stated noise; %.3f at most inside the"
                          + " edge.",
                      largestError(run, truth)),
                  "absolute error",
                  errors(run.probabilities(), truth)));
    }
    double published = medianError(truth, faintNoise, "estimator.normalization=absolute");
    double stated = medianError(truth);
    double corrected = medianError(truth, RESIDUAL);
    page.paragraph(
        Text.format(
            "The paper reports a largest error of 0.074. The authors' public code scales standard"
                + " normal draws by the covariance where its square root is meant, so its samples"
                + " have standard deviation 0.01 while its reference has 0.1, and the kernel's"
                + " bandwidth of 0.1 stands in for the missing noise. Sampling in the same way"
                + " gives %.3f here. With samples of the stated variance the same estimator is off"
                + " by %.3f, and the residual estimator by %.3f; each is the median of %s. It is an"
                + " easy slip, which we could trace only because the authors published their code;"
                + " it affects this figure, and not the paper's method or its convergence results.",
            published, stated, corrected, Summary.count(seeds(), "seed")));
    record(
        "largest error; samples with std 0.01 against a reference with std 0.1",
        "0.074",
        published,
        medianError(truth, faintNoise, RESIDUAL));
    record(
        "largest error; samples and reference with std 0.01",
        NONE,
        medianError(faintTruth, faintNoise),
        medianError(faintTruth, faintNoise, RESIDUAL));
    record("largest error; samples and reference with std 0.1 as stated", NONE, stated, corrected);
    timing(
        "double integrator",
        "0.43",
        direct,
        residual,
        List.of("31.76", referenceSeconds(direct), "24.36", referenceSeconds(residual)));
  }

  private void sampleCounts() {
    Findings model = run("paper-integrator");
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
                        job.policy(),
                        job.evaluation().starts()))
            .toList();
    double[] counts =
        quick ? new double[] {100, 400} : new double[] {100, 256, 576, 1024, 2304, 4096};
    int seeds = quick ? 1 : 3;
    Chart chart =
        new Chart(
                "2 (bottom) Error against sample count",
                "The largest error at each step, with the stated noise; the median of "
                    + Summary.count(seeds, "seed")
                    + ".",
                "samples",
                "largest error")
            .logarithmic(true, false);
    for (boolean residual : new boolean[] {false, true}) {
      Matrix medians =
          Matrix.generate(
              "errors",
              counts.length,
              horizon,
              c -> {
                Matrix errors =
                    Matrix.generate(
                        "errors",
                        seeds,
                        horizon,
                        seed -> {
                          Findings run =
                              run(
                                  "paper-integrator",
                                  "samples.count=" + counts[c],
                                  "seed=" + (seed + 1),
                                  residual ? RESIDUAL : "estimator.type=direct");
                          return Vectors.of(
                              horizon,
                              step ->
                                  largestError(
                                      run, run.solution().probabilities(step), truths.get(step)));
                        });
                return Vectors.of(horizon, step -> Vectors.quantile(errors.column(step), 0.5));
              });
      for (int step = 0; step < horizon; step++) {
        if (residual) {
          chart.line("residual, step " + step, counts, medians.column(step));
        } else {
          chart.dashed("direct, step " + step, counts, medians.column(step));
        }
      }
    }
    page.heading("Figure 2 (bottom): more samples").figure(chart.figure());
  }

  private void beta() {
    Findings direct = run("paper-beta", DYNAMIC_PROGRAMMING);
    Findings residual = run("paper-beta", RESIDUAL);
    double[] truth = Objects.requireNonNull(direct.reference());
    page.heading("Figure 3(a): beta noise");
    List.of(direct, residual)
        .forEach(
            run ->
                page.figure(
                    new GridMaps(run)
                        .probability("3(a) " + name(run), "Beta(0.5, 0.5) noise, one step.")));
    record(
        "largest error; beta noise",
        NONE,
        largestError(direct, truth),
        largestError(residual, truth));
  }

  private void spacecraft() {
    Findings docking =
        run(
            "paper-cwh",
            RESIDUAL,
            "samples={count: 1024, states: {type: uniform, lower: [-1.5, -2, -0.03, -0.03], upper:"
                + " [1.5, 0, 0.03, 0.03]}, inputs: {type: uniform, lower: -0.1, upper: 0.1}}",
            "policy={type: maximal, inputs: {type: grid, lower: -0.1, upper: 0.1, points: 7}}",
            "evaluate.points=[9, 9, 1, 1]");
    Path file = folder.resolve("policy.kreach");
    new OutputFiles().add(file, docking.solution().maximalPolicy().orElseThrow()::write).commit();
    String driver =
        "samples.policy="
            + Json.compact(Json.object("type", "saved", "file", file.toAbsolutePath()));
    Findings direct =
        run("paper-cwh", driver, "reference={type: chance-constrained, lower: -0.1, upper: 0.1}");
    Findings residual =
        run(
            "paper-cwh",
            driver,
            RESIDUAL,
            "policy=" + driver.substring(driver.indexOf('=') + 1),
            "validate.runs=" + (quick ? 50 : 100));
    double[] simulated = Objects.requireNonNull(residual.simulation()).frequencies();
    page.heading("Figure 3(b): spacecraft rendezvous")
        .paragraph(
            "The paper's samples come from a precomputed chance-affine controller. A docking"
                + " controller learnt by kreach stands in for it here, so the map is that"
                + " controller's, and not the published one. The direct estimator sees the closed"
                + " loop; the residual estimator also sees the inputs and the controller, which"
                + " changes with the step.");
    List.of(direct, residual)
        .forEach(
            run ->
                page.figure(
                    new GridMaps(run)
                        .probability("3(b) " + name(run), "From rest; 883 closed-loop samples.")));
    page.figure(
        new GridMaps(residual)
            .of("3(b) simulated", "The controller on the true system.", "success rate", simulated));
    record(
        "mean error against simulation; spacecraft",
        NONE,
        Vectors.mean(errors(direct.probabilities(), simulated)),
        Vectors.mean(errors(residual.probabilities(), simulated)));
    timing(
        "spacecraft",
        "0.48",
        direct,
        residual,
        List.of(NONE, NONE, "34.51", referenceSeconds(direct)));
  }

  private void dimensions() {
    double[] dimensions =
        quick ? new double[] {2, 100} : new double[] {2, 10, 100, 1000, 3000, 10_000};
    Matrix seconds = new Matrix(dimensions.length, 2);
    for (int i = 0; i < dimensions.length; i++) {
      Findings direct = run("paper-chain", "system.dimension=" + dimensions[i]);
      Findings residual =
          run("paper-chain", "system.dimension=" + dimensions[i], RESIDUAL, "validate.runs=2000");
      seconds.put(
          i,
          Matrix.row(new double[] {direct.solveSeconds().get(0), residual.solveSeconds().get(0)}));
      if (i == dimensions.length - 1) {
        String name = Text.format("%.0f-dimensional chain", dimensions[i]);
        timing(name, quick ? NONE : "30.53", direct, residual, Collections.nCopies(4, NONE));
        record(
            Text.format(
                "probability; %s (simulated %.3f)",
                name, Objects.requireNonNull(residual.simulation()).frequencies()[0]),
            NONE,
            direct.probabilities()[0],
            residual.probabilities()[0]);
      }
    }
    page.heading("Figure 2 (top): more dimensions")
        .figure(
            new Chart(
                    "2 (top) Time against dimension",
                    "1,024 samples, one start.",
                    "dimension",
                    "seconds")
                .logarithmic(true, true)
                .dashed("direct", dimensions, seconds.column(0))
                .line("residual", dimensions, seconds.column(1))
                .dots("published", new double[] {10_000}, new double[] {30.53})
                .figure())
        .paragraph(
            "In thousands of dimensions a bandwidth of 0.1 connects no two points, so the direct"
                + " run measures time only, and kreach flags its answer as unsupported.");
  }

  private void timing(
      String system, String published, Findings direct, Findings residual, List<String> others) {
    record(
        "seconds; " + system,
        published,
        direct.solveSeconds().get(0),
        residual.solveSeconds().get(0));
    timings.add(
        Stream.concat(
                Stream.of(
                    system,
                    String.valueOf(direct.job().count()),
                    String.valueOf(direct.probabilities().length),
                    published,
                    Text.number(direct.solveSeconds().get(0)),
                    Text.number(residual.solveSeconds().get(0))),
                others.stream())
            .toList());
  }

  private static String referenceSeconds(Findings run) {
    return Text.number(Objects.requireNonNull(run.seconds().get("reference")));
  }

  private static String name(Findings run) {
    return run.job().estimator() instanceof DirectEstimator ? "direct" : "residual";
  }
}
