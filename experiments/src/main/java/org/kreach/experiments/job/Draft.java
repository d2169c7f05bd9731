package org.kreach.experiments.job;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.kreach.core.internal.linear.ColumnStats;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.core.internal.text.Text;
import org.kreach.data.internal.cells.ReadOptions;
import org.kreach.data.internal.survey.LogSurvey;
import org.kreach.experiments.config.Registry;
import org.kreach.io.internal.files.BadInput;
import org.kreach.io.internal.files.Folders;
import org.kreach.io.internal.formats.Json;
import org.kreach.io.internal.formats.Parser;

/**
 * Writes a first experiment for a log. Each guess is marked, and a section that the log cannot bear
 * is commented out.
 */
public record Draft(LogSurvey log, String file) {
  private static final int HORIZON = 10;

  /**
   * An experiment's text.
   *
   * @param obstacles why it does not run yet, as when the log is too short
   */
  public record Written(String text, List<String> obstacles) {}

  /** For an experiment that will be saved at this path. */
  public static Written of(Path logFile, Path experiment, Registry registry) {
    Path folder = folderOf(experiment);
    Draft draft = new Draft(LogSurvey.of(logFile), Folders.relative(folder, logFile));
    Written whole = draft.tried(true, true, experiment, registry);
    // Parts are given up until it is valid, but a long table cannot do without its time.
    List<Supplier<Written>> tries =
        List.of(
            () -> whole,
            () -> draft.tried(true, false, experiment, registry),
            () -> draft.tried(false, true, experiment, registry),
            () -> draft.tried(false, false, experiment, registry));
    return tries.stream()
        .limit(draft.log.options().tags() == null ? tries.size() : 2)
        .map(Supplier::get)
        .filter(each -> each.obstacles.isEmpty())
        .findFirst()
        .orElse(whole);
  }

  private static Path folderOf(Path experiment) {
    return Objects.requireNonNull(experiment.toAbsolutePath().normalize().getParent());
  }

  private Written tried(boolean timed, boolean backtest, Path experiment, Registry registry) {
    String text = samples(timed) + question(backtest);
    try {
      Job.of(
              new Source(
                  Parser.document(experiment.toString(), text),
                  "draft",
                  folderOf(experiment),
                  registry))
          .close();
      return new Written(text, List.of());
    } catch (BadInput e) {
      return new Written(text, e.problems());
    }
  }

  private String samples(boolean timed) {
    StringBuilder text =
        new StringBuilder(
            "# A first experiment for this log. Check each line marked"
                + " GUESS.\n"
                + "version: 1\n"
                + "samples:\n"
                + "  file: "
                + Json.compact(file)
                + "\n");
    String sheet = log.options().sheet();
    text.append(
        sheet == null
            ? ""
            : "  sheet: " + Json.compact(sheet) + "   # GUESS: it has the most rows\n");
    ReadOptions.Tags tags = log.options().tags();
    text.append(
        tags == null
            ? ""
            : Text.format(
                "  tags: {name: %s, value: %s}   # GUESS: there is a row for each tag and time\n",
                Json.compact(tags.name()), Json.compact(tags.value())));
    text.append(key("state", log.states(), "what is measured"));
    text.append(
        key(
            "input",
            log.inputs(),
            "what was commanded, by its name or because it is held or switched"));
    text.append(key("next", log.next(), "each row is one transition"));
    text.append(
        log.episode() != null
            ? single("episode", log.episode(), "changes between runs")
            : log.done() != null
                ? single("done", log.done(), "true on the last row of a run")
                : "  # episode: COLUMN   # name it if the log has several runs\n");
    if (log.time() != null) {
      text.append(
              timed
                  ? ""
                  : "  # Each row is taken for a step, since the clock is coarser than the rows, or"
                      + " unreadable.\n"
                      + "  #")
          .append(single("time", log.time(), "the clock"));
    }
    if (timed && log.resample() != null) {
      text.append(
          line("resample", Text.number(log.resample()), "columns are logged at different times"));
    }
    text.append(
        log.gaps() ? "  missing: drop   # GUESS: rows with a missing cell are left out\n" : "");
    return text.toString();
  }

  private String question(boolean backtest) {
    StringBuilder text =
        new StringBuilder(
            "problem:\n"
                + "  type: safety   # GUESS: or first-hitting or terminal-hitting, with a target\n"
                + "  horizon: "
                + HORIZON
                + "   # GUESS: in rows\n"
                + "  safe:\n"
                + "    type: box   # GUESS: the middle 90% of each state's values\n");
    text.append("    lower: " + quantiles(0.05) + "\n    upper: " + quantiles(0.95) + "\n");
    text.append(
        log.inputs().isEmpty()
            ? ""
            : "policy: {type: recorded}   # GUESS: as in the log; {type: maximal} seeks the best"
                + " controller\n");
    text.append("evaluate: [" + typicalRow() + "]   # GUESS: the start is a typical row\n");
    return text.append("intervals: {}\n")
        .append(backtest ? "" : "# ")
        .append("backtest: {}\n")
        .toString();
  }

  private static String key(String key, List<String> columns, String reason) {
    return columns.isEmpty()
        ? ""
        : line(
            key,
            columns.stream().map(Json::compact).collect(Collectors.joining(", ", "[", "]")),
            reason);
  }

  private static String single(String key, String column, String reason) {
    return line(key, Json.compact(column), reason);
  }

  private static String line(String key, String value, String reason) {
    return "  " + key + ": " + value + "   # GUESS: " + reason + "\n";
  }

  private String quantiles(double level) {
    return numbers(
        Vectors.of(log.values().cols, j -> Vectors.quantile(log.values().column(j), level)));
  }

  private String typicalRow() {
    ColumnStats stats = ColumnStats.of(log.values());
    Matrix z =
        ColumnStats.rescale(
            log.values(),
            stats.mean(),
            Vectors.of(
                stats.mean().length, j -> stats.deviation()[j] > 0 ? 1 / stats.deviation()[j] : 0));
    return numbers(
        log.values()
            .point(Vectors.argmax(Vectors.of(z.rows, i -> -Vectors.dot(z.point(i), z.point(i))))));
  }

  private static String numbers(double[] values) {
    return Arrays.stream(values)
        .mapToObj(value -> Text.number(value, 8))
        .collect(Collectors.joining(", ", "[", "]"));
  }
}
