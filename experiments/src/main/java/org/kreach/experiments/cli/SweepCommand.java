package org.kreach.experiments.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.kreach.core.internal.text.Require;
import org.kreach.experiments.cluster.Cluster;
import org.kreach.experiments.job.NamedFiles;
import org.kreach.experiments.job.Source;
import org.kreach.experiments.run.Summary;
import org.kreach.experiments.sweep.PointStore;
import org.kreach.experiments.sweep.Sweep;
import org.kreach.experiments.sweep.SweepReport;
import org.kreach.io.internal.files.OutputFiles;
import org.kreach.io.internal.formats.Csv;
import org.kreach.io.internal.formats.Node;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(name = "sweep", description = "Runs the file's sweep section. Run it again to resume.")
final class SweepCommand extends ExperimentCommand {
  @Option(
      names = "--out",
      paramLabel = "DIR",
      description = "Where results go; by default NAME-results.")
  private @Nullable Path out;

  @Option(
      names = "--point",
      paramLabel = "N",
      description = "Runs only this point, counted from 1, as a cluster's task would.")
  private @Nullable Integer only;

  @Option(names = "--retry-failed", description = "Runs the points that failed earlier again.")
  private boolean retry;

  @Override
  int run(Session session, Source source) {
    Path folder = out != null ? out : Path.of(source.name() + "-results");
    OutputFiles.requireWritable(folder);
    Sweep sweep = Sweep.of(source);
    Require.that(
        only == null || (only >= 1 && only <= sweep.size()),
        "--point must be between 1 and %d",
        sweep.size());
    Require.that(
        source.commandsAllowed()
            || !(source.root().entries().get("system") instanceof Node.Mapping system
                && system.entries().get("type") instanceof Node.Scalar type
                && String.valueOf(type.text()).matches("process|fmu")),
        "this experiment would start an outside simulator; if you trust it, pass --allow-commands");
    List<Sweep.Point> points =
        (only == null ? IntStream.rangeClosed(1, sweep.size()) : IntStream.of(only))
            .mapToObj(sweep::point)
            .toList();
    NamedFiles files = NamedFiles.of(points.stream().map(Sweep.Point::source).toList());
    files.requireApart(folder);
    List<Path> inputs = files.inputs(file());
    PointStore store = new PointStore(sweep, folder);
    Map<Integer, PointStore.Entry> finished = new java.util.concurrent.ConcurrentSkipListMap<>();
    List<Sweep.Point> open = new ArrayList<>();
    for (Sweep.Point point : points) {
      store
          .read(point)
          .filter(entry -> !retry || entry.error() == null)
          .ifPresentOrElse(entry -> finished.put(point.number(), entry), () -> open.add(point));
    }
    int resumed = finished.size();
    Consumer<PointStore.Entry> done =
        entry -> {
          finished.put(entry.point().number(), entry);
          session.say(
              entry.point().number() + "/" + sweep.size(),
              entry.point().settings()
                  + (entry.error() == null ? "" : " failed: " + entry.error()));
        };
    if (source.cluster() instanceof Cluster cluster) {
      cluster.runPoints(open, (point, outcome) -> done.accept(store.record(point, outcome)));
    } else {
      open.forEach(point -> done.accept(store.run(point)));
    }
    List<PointStore.Entry> entries = List.copyOf(finished.values());
    long failed = entries.stream().filter(entry -> entry.error() != null).count();
    session.say(
        "Sweep",
        Summary.count(entries.size(), "point") + ", " + resumed + " of them from an earlier run");
    if (failed > 0) {
      session.warn(failed + " of " + entries.size() + " points failed.");
    }
    if (only == null) {
      SweepReport report = new SweepReport(sweep, entries);
      new OutputFiles()
          .add(
              folder.resolve("sweep.csv"),
              stream -> Csv.write(stream, report.columns(), entries.size()))
          .add(folder.resolve("report.html"), report.page(source.name()).html())
          .sparing(inputs)
          .commit();
      session.say("Wrote", "sweep.csv, report.html in " + folder);
    }
    return failed == entries.size() ? 1 : 0;
  }
}
