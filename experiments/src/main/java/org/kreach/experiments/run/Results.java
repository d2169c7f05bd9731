package org.kreach.experiments.run;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.stream.Collectors;
import org.kreach.control.Backtest;
import org.kreach.control.Intervals;
import org.kreach.control.Validation;
import org.kreach.core.internal.linear.Backend;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.core.internal.parallel.Parallel;
import org.kreach.embedding.internal.services.VectorSupport;
import org.kreach.experiments.config.Json;
import org.kreach.experiments.data.Dataset;
import org.kreach.experiments.types.Reference;

/** The contents of {@code values.csv} and {@code result.json}. */
public record Results(Findings findings) {
  private static final int FORMAT = 1;

  /** The release, from the jar's manifest. */
  public static String version() {
    return Objects.requireNonNullElse(
        Results.class.getPackage().getImplementationVersion(), "unpackaged");
  }

  public List<Csv.Column> columns() {
    Job job = findings.job();
    Matrix rows = job.evaluation().rows();
    List<Csv.Column> own = new ArrayList<>();
    own.add(Csv.Column.of("probability", findings.probabilities()));
    own.add(new Csv.Column("supported", i -> String.valueOf(findings.support().isSupported(i))));
    if (findings.hasHeldOut()) {
      own.add(Csv.Column.of("held-out", findings.solution().heldOutProbabilities()));
    }
    Intervals intervals = findings.intervals();
    if (intervals != null) {
      own.addAll(
          List.of(
              Csv.Column.of("lower", intervals.lower()),
              Csv.Column.of("upper", intervals.upper())));
    }
    Findings.Simulation simulation = findings.simulation();
    if (simulation != null) {
      own.addAll(
          List.of(
              Csv.Column.of("simulated", simulation.frequencies()),
              Csv.Column.of("simulated-lower", simulation.bounds().lower()),
              Csv.Column.of("simulated-upper", simulation.bounds().upper())));
      Double threshold = simulation.settings().threshold();
      if (threshold != null) {
        own.add(
            new Csv.Column(
                "verdict",
                i -> simulation.bounds().verdict(i, threshold).name().toLowerCase(Locale.ROOT)));
      }
    }
    if (findings.reference() != null) {
      own.add(Csv.Column.of("reference", findings.reference()));
    }
    for (int step = 1; job.output().steps() && step <= job.problem().horizon(); step++) {
      own.add(Csv.Column.of("probability-" + step, findings.solution().probabilities(step)));
    }
    // A user's column never takes the name of one of ours, which programs rely on.
    Set<String> taken = own.stream().map(Csv.Column::name).collect(Collectors.toSet());
    List<Csv.Column> all =
        new ArrayList<>(
            Csv.Column.of(
                job.stateNames().stream()
                    .map(name -> taken.contains(name) ? name + " (state)" : name)
                    .toList(),
                rows));
    all.addAll(own);
    if (job.output().input()
        && job.problem().horizon() > 0
        && findings.embedding().samples().inputDimension() > 0) {
      all.addAll(
          Csv.Column.of(
              job.inputNames().stream()
                  .map(name -> taken.contains(name) ? name + " (input)" : name)
                  .toList(),
              findings.solution().policy().inputs(0, rows)));
    }
    return all;
  }

  /** The figures that sum a run up, and that a sweep compares. */
  public Map<String, Object> figures() {
    double[] p = findings.probabilities();
    Map<String, Object> figures =
        Json.object(
            "mean-probability",
            Vectors.mean(p),
            "supported-share",
            1 - (double) findings.unsupported().length / p.length);
    Reference reference = findings.job().reference();
    if (reference != null && reference.isExact()) {
      double[] errors =
          Arrays.stream(findings.differences().orElseThrow()).map(Math::abs).toArray();
      figures.putAll(
          Json.object("largest-error", Vectors.max(errors), "mean-error", Vectors.mean(errors)));
    }
    Optional.ofNullable(findings.reference())
        .ifPresent(values -> figures.put("mean-reference", Vectors.mean(values)));
    Optional.ofNullable(findings.intervals())
        .ifPresent(
            i ->
                figures.put(
                    "mean-interval-width", Vectors.mean(i.upper()) - Vectors.mean(i.lower())));
    Optional.ofNullable(findings.simulation())
        .ifPresent(s -> figures.put("mean-simulated", Vectors.mean(s.frequencies())));
    Optional.ofNullable(findings.backtest())
        .ifPresent(b -> figures.put("brier-score", b.brierScore()));
    return figures;
  }

  public Map<String, Object> json(List<String> warnings, List<String> files) {
    Dataset data = findings.data();
    Map<String, Object> seconds = Json.object("solve", findings.solveSeconds());
    seconds.putAll(findings.seconds());
    OptionalDouble error = findings.solution().numericalError();
    return Json.object(
        "format",
        FORMAT,
        "versions",
        Json.object("kreach", version(), "java", System.getProperty("java.version")),
        "backend",
        Json.object(
            "linear-algebra",
            Backend.hasOpenBlas() ? "openblas" : "ejml",
            "kernel-loops",
            VectorSupport.isAvailable() ? "vector" : "scalar",
            "ran",
            Backend.used(),
            "threads",
            Parallel.threads()),
        "experiment",
        findings.job().resolved(),
        "data",
        Json.object(
            "transitions",
            data.transitions().count(),
            "episodes",
            data.transitions().episodeStarts().length - 1,
            "states",
            data.stateNames(),
            "inputs",
            data.inputNames(),
            "sha256",
            data.hash()),
        "estimator",
        findings.embedding().report().parameters(),
        "solver",
        Json.object(
            "method",
            findings.solution().method(),
            "numerical-error",
            error.isPresent() ? error.getAsDouble() : null),
        "figures",
        figures(),
        "support",
        Json.object(
            "unsupported",
            findings.unsupported().length,
            "gap",
            findings
                .support()
                .gap()
                .map(box -> Json.object("lower", box.point(0), "upper", box.point(1)))
                .orElse(null)),
        "validation",
        Optional.ofNullable(findings.simulation()).flatMap(Results::verdicts).orElse(null),
        "backtest",
        Optional.ofNullable(findings.backtest()).map(Results::scores).orElse(null),
        "warnings",
        warnings,
        "files",
        files,
        "seconds",
        seconds);
  }

  private static Optional<Map<String, Object>> verdicts(Findings.Simulation simulation) {
    return simulation
        .verdict()
        .map(
            verdict ->
                Json.object(
                    "verdict",
                    verdict,
                    "holds",
                    simulation.count(Validation.Verdict.HOLDS),
                    "fails",
                    simulation.count(Validation.Verdict.FAILS),
                    "undecided",
                    simulation.count(Validation.Verdict.UNDECIDED)));
  }

  private static Map<String, Object> scores(Backtest backtest) {
    List<Map<String, Object>> bins =
        backtest.reliability().stream()
            .map(
                bin ->
                    Json.object(
                        "from",
                        bin.from(),
                        "to",
                        bin.to(),
                        "windows",
                        bin.windows(),
                        "mean-forecast",
                        bin.meanForecast(),
                        "frequency",
                        bin.frequency()))
            .toList();
    return Json.object(
        "windows",
        backtest.windows(),
        "brier-score",
        backtest.brierScore(),
        "constant-brier-score",
        backtest.constantBrierScore(),
        "reliability",
        bins);
  }
}
