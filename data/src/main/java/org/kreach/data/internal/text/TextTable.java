package org.kreach.data.internal.text;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.kreach.core.internal.diagnostics.Code;
import org.kreach.core.internal.text.Require;
import org.kreach.data.internal.cells.ReadOptions;
import org.kreach.data.internal.rows.Faults;
import org.kreach.data.internal.rows.Request;
import org.kreach.data.internal.rows.Table;
import org.kreach.data.internal.rows.TableBuilder;
import org.kreach.io.internal.files.Unpacked;

/** Reads the requested columns of delimited text, or of a workbook. */
public final class TextTable {
  private TextTable() {}

  public static Table read(Path file, byte[] head, Request request, ReadOptions options)
      throws IOException {
    List<TextSource> tried = new ArrayList<>();
    Map<TextSource, Header> found = new LinkedHashMap<>();
    for (Unpacked.Reading<TextSource> candidate : TextSource.of(file, head, options)) {
      TextSource source = candidate.run();
      tried.add(source);
      Header.find(source.head(), request, source.separators())
          .ifPresent(header -> found.put(source, header));
      if (!found.isEmpty() && source.sheet() == null) {
        break;
      }
    }
    if (found.isEmpty()) {
      throw new IllegalArgumentException(explain(tried, request));
    }
    Require.that(
        found.size() == 1,
        "the sheets %s all have these columns; choose one with 'sheet' under samples",
        found.keySet().stream().map(TextSource::sheet).toList());
    Map.Entry<TextSource, Header> only = found.entrySet().iterator().next();
    return read(file, only.getKey(), only.getValue(), request, options);
  }

  private static String explain(List<TextSource> sources, Request request) {
    return sources.stream()
        .limit(sources.get(0).sheet() == null ? 1 : sources.size())
        .map(
            source ->
                (source.sheet() == null ? "" : "sheet '" + source.sheet() + "': ")
                    + Header.explain(source.head(), request, source.separators()))
        .collect(Collectors.joining(". "));
  }

  private static Table read(
      Path file, TextSource source, Header header, Request request, ReadOptions options)
      throws IOException {
    Table.Heading heading = heading(file, source, header, request);
    TableBuilder table = new TableBuilder(heading, request, options);
    RowShape shape = RowShape.of(source, header);
    int width = heading.columns().size();
    new RowScanner(
            source,
            header,
            shape,
            new RowScanner.Sink() {
              @Override
              public void row(int line, String[] cells) {
                table.begin(line, request.episode() == null ? null : cells[width]);
                for (int j = 0; j < width; j++) {
                  table.put(j, cells[j]);
                }
                table.end();
              }

              @Override
              public void lost(int line, Faults.Kind kind, String reason) {
                table.addLost(line, kind, reason);
              }

              @Override
              public void beginEpisode() {
                table.beginEpisode();
              }
            })
        .scan();
    Optional<ReadOptions.Decimal> mark = table.numbers().correction(header.separator().mark());
    if (mark.isPresent()) {
      return read(file, source, header, request, options.withDecimal(mark.get()));
    }
    List<String> notes = new ArrayList<>(header.renaming(request).stream().toList());
    if (shape.names() == RowShape.Names.LIKELY) {
      notes.add(
          "each row has one cell more than the header, and its first is taken as the row's name");
    }
    return table.build(
        notes.stream().map(note -> Code.COLUMNS_BY_POSITION.of(file + ": " + note)).toList());
  }

  private static Table.Heading heading(
      Path file, TextSource source, Header header, Request request) {
    List<String> asked = request.all();
    Iterator<String> each =
        IntStream.range(0, asked.size()).mapToObj(i -> header.name(i, asked.get(i))).iterator();
    List<List<String>> names =
        request.groups().stream()
            .map(group -> group.stream().map(column -> each.next()).toList())
            .toList();
    Set<Integer> used = Arrays.stream(header.indices()).boxed().collect(Collectors.toSet());
    return new Table.Heading(
        file,
        source.unit(),
        names,
        request.time() == null ? null : each.next(),
        IntStream.range(0, header.cells().size())
            .filter(i -> !used.contains(i))
            .mapToObj(header.cells()::get)
            .toList());
  }
}
