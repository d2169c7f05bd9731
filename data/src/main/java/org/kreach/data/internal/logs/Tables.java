package org.kreach.data.internal.logs;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.kreach.core.Points;
import org.kreach.core.internal.diagnostics.Code;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.text.Require;
import org.kreach.core.internal.text.Text;
import org.kreach.data.internal.arrays.ArrayFiles;
import org.kreach.data.internal.cells.ReadOptions;
import org.kreach.data.internal.rows.FileSet;
import org.kreach.data.internal.rows.Pivot;
import org.kreach.data.internal.rows.Request;
import org.kreach.data.internal.rows.Table;
import org.kreach.data.internal.text.TextTable;
import org.kreach.io.internal.files.BadInput;
import org.kreach.io.internal.files.Unpacked;

/** Opens a data file, and tells its format from its contents. */
public final class Tables {

  private Tables() {}

  /** Points from the columns that have these names. */
  public static Points points(Path file, List<String> columns) {
    return complete(file, Request.of(columns)).values();
  }

  /**
   * The same, or else from the table's only columns, in which case a note tells how they were
   * matched.
   */
  public static Points pointsByNameOrPosition(
      Path file, List<String> columns, Consumer<String> notes) {
    Table table = complete(file, Request.of(columns).orByPosition());
    if (table.values().cols != columns.size()) {
      throw new BadInput(
          Text.format(
              "%s: it has %d columns, where %d are expected",
              file, table.values().cols, columns.size()));
    }
    Code.texts(table.diagnostics()).forEach(notes);
    return table.values();
  }

  /**
   * Rows of points, each with its line and with a number that it shares with the rest of its
   * episode.
   */
  public record Labelled(Matrix points, int[] episodes, int[] lines) {}

  public static Labelled labelled(Path file, List<String> columns, String episode) {
    Table table = complete(file, Request.of(columns).withEpisode(episode));
    return new Labelled(table.values(), table.labels(), table.places());
  }

  private static Table complete(Path file, Request request) {
    return Gaps.refuseAll(read(FileSet.of(file), request, ReadOptions.DEFAULTS));
  }

  /** Every row as it stands in the file, with or without its values. A long table is pivoted. */
  public static Table read(FileSet files, Request request, ReadOptions options) {
    ReadOptions.Tags tags = options.tags();
    if (tags == null) {
      return asStored(files, request, options);
    }
    String time = request.time();
    Require.that(time != null, "tags needs the key 'time'");
    Request values = Request.of(List.of(tags.value())).withTime(Objects.requireNonNull(time));
    Set<String> wanted =
        request.groups().stream()
            .flatMap(List::stream)
            .map(Request::key)
            .collect(Collectors.toSet());
    Map<String, Boolean> seen = new HashMap<>();
    Predicate<String> isWanted =
        tag -> seen.computeIfAbsent(tag, unseen -> wanted.contains(Request.key(tag)));
    Table cells = asStored(files, values.withEpisode(tags.name()).heeding(isWanted), options);
    String episode = request.episode();
    Table runs =
        episode == null
            ? null
            : asStored(files, values.withEpisode(episode).heeding(label -> false), options);
    return Unpacked.blame(files.first(), () -> new Pivot(cells, runs, request).table());
  }

  private static Table asStored(FileSet files, Request request, ReadOptions options) {
    Path file = files.first();
    return Unpacked.blame(
        file,
        () -> {
          if (!files.named().isEmpty()) {
            return ArrayFiles.readSideBySide(files, request, options);
          }
          byte[] head = Unpacked.head(file);
          Optional<Table> arrays = ArrayFiles.read(file, head, request, options);
          return arrays.isPresent() ? arrays.get() : TextTable.read(file, head, request, options);
        });
  }
}
