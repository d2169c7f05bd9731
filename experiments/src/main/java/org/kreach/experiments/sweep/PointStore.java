package org.kreach.experiments.sweep;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.kreach.core.internal.diagnostics.Code;
import org.kreach.experiments.job.Job;
import org.kreach.experiments.run.CompletedRun;
import org.kreach.experiments.run.ResultFiles;
import org.kreach.experiments.run.RunDiagnostics;
import org.kreach.io.internal.files.BadInput;
import org.kreach.io.internal.files.Log;
import org.kreach.io.internal.files.OutputFiles;
import org.kreach.io.internal.formats.Json;
import org.kreach.io.internal.formats.Node;
import org.kreach.io.internal.formats.Parser;

/**
 * One file per finished point. Each appears whole, so a killed sweep loses only what was running.
 */
public record PointStore(Sweep sweep, Path folder) {
  private static final int FORMAT = 1;

  /** What a point gave: its figures, or why it failed. */
  public record Entry(
      Sweep.Point point, Map<String, Double> figures, int warnings, @Nullable String error) {}

  private Path file(Sweep.Point point) {
    return folder.resolve("points").resolve(sweep.identity(point) + ".json");
  }

  /** An outside simulator's replies, until the point has succeeded. */
  private Path replies(Sweep.Point point) {
    return folder.resolve("points").resolve(sweep.identity(point) + ".journal");
  }

  /** Empty if the point has not finished. */
  public Optional<Entry> read(Sweep.Point point) {
    Path file = file(point);
    if (!Files.exists(file)) {
      return Optional.empty();
    }
    Map<String, Node> stored = Parser.file(file).entries();
    if (!(stored.get("point-format") instanceof Node.Scalar format)
        || !String.valueOf(FORMAT).equals(format.text())) {
      throw new BadInput(
          file
              + ": this is not a sweep point that this release can read; delete it to run the point"
              + " again");
    }
    Map<String, Double> figures = new LinkedHashMap<>();
    if (stored.get("figures") instanceof Node.Mapping map) {
      map.entries()
          .forEach(
              (name, value) ->
                  figures.put(
                      name,
                      value.place().blame(() -> Double.valueOf(String.valueOf(value.plain())))));
    }
    return Optional.of(
        new Entry(
            point,
            figures,
            stored.get("warnings") instanceof Node.Sequence list ? list.items().size() : 0,
            stored.get("error") instanceof Node.Scalar error ? error.text() : null));
  }

  /** Runs a point and records it, whether it succeeds or fails. */
  public Entry run(Sweep.Point point) {
    return record(point, outcome(point, replies(point)));
  }

  /** Records what {@link #outcome} gave, here or on another machine. */
  public Entry record(Sweep.Point point, String outcome) {
    new OutputFiles().add(file(point), outcome).commit();
    Entry entry = read(point).orElseThrow();
    if (entry.error() == null) {
      replies(point).toFile().delete();
    }
    return entry;
  }

  /** Runs a point, and returns the text of its file. */
  public static String outcome(Sweep.Point point, @Nullable Path replies) {
    Map<String, Object> record = Json.object("point-format", FORMAT, "settings", point.settings());
    try (Job job = Job.of(point.source())) {
      Optional.ofNullable(replies).ifPresent(job::keepJournal);
      CompletedRun run = CompletedRun.of(job, 1);
      // An outside simulator may yet invalidate its replies as it exits.
      job.close();
      Map<String, Object> figures = new ResultFiles(run).figures();
      figures.put("seconds", run.solveSeconds().get(0));
      record.putAll(
          Json.object(
              "figures",
              figures,
              "warnings",
              Code.texts(RunDiagnostics.of(run)),
              "estimator",
              run.embedding().report().summary()));
    } catch (java.util.concurrent.CancellationException stopping) {
      throw stopping;
    } catch (RuntimeException | OutOfMemoryError e) {
      Log.debug("the failure in full", e);
      record.put(
          "error",
          e instanceof BadInput || e instanceof IllegalArgumentException
              ? String.valueOf(e.getMessage()).replace("\n", "; ")
              : e.toString());
    }
    return Json.pretty(record);
  }
}
