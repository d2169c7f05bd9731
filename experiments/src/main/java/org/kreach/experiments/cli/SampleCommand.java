package org.kreach.experiments.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.kreach.core.Transitions;
import org.kreach.data.internal.logs.Dataset;
import org.kreach.experiments.job.Job;
import org.kreach.experiments.job.NamedFiles;
import org.kreach.experiments.job.Source;
import org.kreach.experiments.run.Summary;
import org.kreach.io.internal.files.OutputFiles;
import org.kreach.io.internal.formats.Csv;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "sample",
    description = "Writes an experiment's transitions as x1..xn,u1..um,y1..yn.")
final class SampleCommand extends ExperimentCommand {
  @Option(names = "--out", paramLabel = "CSV", required = true, description = "The file to write.")
  private Path out = Path.of("");

  @Override
  int run(Session session, Source source) {
    OutputFiles.requireWritable(Objects.requireNonNullElse(out.toAbsolutePath().getParent(), out));
    OutputFiles.requireNoInput(out, NamedFiles.of(List.of(source)).inputs(file()));
    Dataset data = Job.samplesOf(source, Path.of(out + ".journal"), this::write);
    data.diagnostics().forEach(session::warn);
    source.change(data).ifPresent(session::warn);
    session.say("Wrote", Summary.count(data.transitions().count(), "transition") + " to " + out);
    return 0;
  }

  private void write(Dataset data) {
    Transitions rows = data.transitions();
    List<Csv.Column> columns =
        new ArrayList<>(Csv.Column.of(Dataset.numbered("x", rows.stateDimension()), rows.states()));
    columns.addAll(Csv.Column.of(Dataset.numbered("u", rows.inputDimension()), rows.inputs()));
    columns.addAll(Csv.Column.of(Dataset.numbered("y", rows.stateDimension()), rows.next()));
    new OutputFiles().add(out, stream -> Csv.write(stream, columns, rows.count())).commit();
  }
}
