package org.kreach.experiments.cli;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.kreach.control.Backtest;
import org.kreach.control.MaximalPolicy;
import org.kreach.control.Validation;
import org.kreach.core.Diagnostic;
import org.kreach.core.internal.diagnostics.Code;
import org.kreach.core.internal.text.Require;
import org.kreach.embedding.internal.services.VectorSupport;
import org.kreach.experiments.config.Json;
import org.kreach.experiments.job.Experiment;
import org.kreach.experiments.job.Job;
import org.kreach.experiments.job.Source;
import org.kreach.experiments.output.Csv;
import org.kreach.experiments.output.OutputFiles;
import org.kreach.experiments.report.RunReport;
import org.kreach.experiments.run.CompletedRun;
import org.kreach.experiments.run.ResultFiles;
import org.kreach.experiments.run.RunDiagnostics;
import org.kreach.experiments.run.Summary;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(name = "run", description = "Solves an experiment, and prints a short summary.")
final class RunCommand extends ExperimentCommand {
  private static final String POLICY = "policy.kreach";
  private static final String BACKTEST = "backtest.csv";

  @Option(
      names = "--out",
      paramLabel = "DIR",
      description = "Where results go; by default NAME-results.")
  private @Nullable Path out;

  @Option(names = "--repeat", paramLabel = "N", description = "Solves N times over, for timing.")
  private int repeat = 1;

  @Option(
      names = "--verdict-status",
      description = "Exits with 3 if the verdict is fails, and 4 if it is undecided.")
  private boolean verdictStatus;

  @Override
  int run(Session session, Source source) {
    Require.atLeast("--repeat", repeat, 1);
    Path folder = out != null ? out : Path.of(source.name() + "-results");
    OutputFiles.requireWritable(folder);
    try (Job job = Job.of(source)) {
      Experiment.Validate validate = job.experiment().validate();
      Require.that(
          !verdictStatus || (validate != null && validate.threshold() != null),
          "--verdict-status needs a validate section with a threshold");
      if (repeat > 1) {
        VectorSupport.expectLongRun();
      }
      CompletedRun run = CompletedRun.of(job, repeat);
      List<Diagnostic> warnings = new ArrayList<>(RunDiagnostics.of(run));
      List<Summary.Line> lines = new Summary(run).lines();
      List<String> written = write(run, folder, lines, warnings);
      lines.forEach(line -> session.say(line.label(), line.text()));
      warnings.forEach(session::warn);
      session.say("Wrote", String.join(", ", written) + " in " + folder);
      return switch (verdictStatus
          ? Objects.requireNonNull(run.simulation()).verdict().orElseThrow()
          : Validation.Verdict.HOLDS) {
        case HOLDS -> 0;
        case FAILS -> 3;
        case UNDECIDED -> 4;
      };
    }
  }

  /** The result goes last, so that its presence says the rest is there. */
  private static List<String> write(
      CompletedRun run, Path folder, List<Summary.Line> lines, List<Diagnostic> warnings) {
    Job job = run.job();
    ResultFiles results = new ResultFiles(run);
    List<Csv.Column> columns = results.columns();
    List<String> names = new ArrayList<>(List.of("values.csv", "report.html", "result.json"));
    OutputFiles files =
        new OutputFiles()
            .add(
                folder.resolve("values.csv"),
                stream -> Csv.write(stream, columns, run.probabilities().length));
    Optional<MaximalPolicy> policy = run.policyToSave();
    if (policy.isPresent()) {
      names.add(POLICY);
      files.add(
          folder.resolve(POLICY),
          policy.get().withNames(job.stateNames(), job.inputNames())::write);
    }
    Backtest backtest = run.backtest();
    if (backtest != null) {
      names.add(BACKTEST);
      files.add(
          folder.resolve(BACKTEST),
          stream -> Csv.write(stream, results.columns(backtest), backtest.windows()));
    }
    Stream.of(POLICY, BACKTEST)
        .filter(name -> !names.contains(name))
        .map(folder::resolve)
        .filter(Files::exists)
        .forEach(
            file ->
                warnings.add(
                    Code.STALE_FILE.of(file + " is from an earlier run, and was left as it is.")));
    files.add(
        folder.resolve("report.html"),
        new RunReport(run, columns).page(lines, Code.texts(warnings)).html());
    files.add(folder.resolve("result.json"), Json.pretty(results.json(warnings, names))).commit();
    return names;
  }
}
