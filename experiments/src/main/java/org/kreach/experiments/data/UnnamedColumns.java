package org.kreach.experiments.data;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.kreach.core.Diagnostic;
import org.kreach.core.internal.diagnostics.Code;
import org.kreach.core.internal.text.Text;
import org.kreach.experiments.config.BadInput;

/**
 * Finds an episode or time column that the experiment does not name, where naming it would matter.
 */
final class UnnamedColumns {
  private static final Pattern EPISODE =
      Pattern.compile(
          "(episode|run|trial|batch|traj|trajectory|experiment|session|rollout|unit|flight|lap)[-_.]?(id|no|nr|num|number|index|idx|#)?|ep|id");
  private static final Pattern TIME =
      Pattern.compile(
          "(t|time|timestamp|date|datetime|date[-_/]time|elapsed|seconds|secs|millis|step)([-_]?(s|sec|ms|us|ns|min|h|utc)|[(\\[].*)?");

  private UnnamedColumns() {}

  static List<Diagnostic> find(Path file, Table table, LogKeys keys, ReadOptions options) {
    if (!keys.next().isEmpty()) {
      return List.of();
    }
    Optional<Diagnostic> episode =
        keys.episode() != null
            ? Optional.empty()
            : named(table, EPISODE)
                .flatMap(
                    name ->
                        firstUnseenBreak(
                                file,
                                table,
                                new Request(List.of(keys.state()), name, null, false, false),
                                options)
                            .map(
                                place ->
                                    Code.UNNAMED_EPISODE.of(
                                        Text.format(
                                            "%s: %s %d: column '%s' changes, as if a new episode"
                                                + " began, but the step into that row is learnt as"
                                                + " dynamics.",
                                            file, table.unit(), place, name),
                                        "If so, set 'episode: " + name + "'.")));
    return episode
        .or(
            () ->
                keys.time() != null
                    ? Optional.empty()
                    : named(table, TIME)
                        .flatMap(
                            name ->
                                firstUnseenBreak(
                                        file,
                                        table,
                                        new Request(
                                            List.of(keys.state()), null, name, false, false),
                                        options)
                                    .map(
                                        place ->
                                            Code.UNNAMED_TIME.of(
                                                Text.format(
                                                    "%s: %s %d: column '%s' jumps or goes back, but"
                                                        + " the step into that row is learnt as an"
                                                        + " ordinary one.",
                                                    file, table.unit(), place, name),
                                                "If it is the clock, set 'time: " + name + "'."))))
        .stream()
        .toList();
  }

  private static Optional<String> named(Table table, Pattern pattern) {
    return table.others().stream()
        .filter(name -> pattern.matcher(Request.key(name)).matches())
        .findFirst();
  }

  /** The first place at which the file would break if read with this request, and now does not. */
  private static Optional<Integer> firstUnseenBreak(
      Path file, Table table, Request request, ReadOptions options) {
    Table other;
    try {
      other = Tables.read(file, request, options.droppingMissing());
      if (request.time() != null) {
        TimeSteps.check(file, other, new ArrayList<>());
      }
    } catch (BadInput notWhatItsNameSays) {
      return Optional.empty();
    }
    // A column that changes in every other row numbers rows, and not episodes.
    if (2 * other.breaks().cardinality() > other.places().length) {
      return Optional.empty();
    }
    return other.breaks().stream()
        .filter(row -> row > 0 && row < other.places().length)
        .map(row -> other.places()[row])
        .filter(
            place -> {
              int row = Arrays.binarySearch(table.places(), place);
              return row > 0 && !table.breaks().get(row);
            })
        .boxed()
        .findFirst();
  }
}
