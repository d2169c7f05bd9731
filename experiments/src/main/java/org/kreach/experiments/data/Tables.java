package org.kreach.experiments.data;

import java.io.BufferedInputStream;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.zip.GZIPInputStream;
import org.kreach.core.Points;
import org.kreach.core.internal.diagnostics.Code;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.experiments.config.BadInput;

/** Opens a data file, and tells its format from its contents. */
public final class Tables {
  /** After any decompression. */
  static final long MAX_BYTES = 4L << 30;

  private Tables() {}

  /** Points whose columns have these names, or else are the table's only columns. */
  public static Points points(Path file, List<String> columns, boolean positional) {
    return points(file, columns, positional, note -> {});
  }

  /** The same, telling how the columns were matched if that was by position. */
  public static Points points(
      Path file, List<String> columns, boolean positional, Consumer<String> notes) {
    Table table = read(file, Request.of(columns, null, positional), ReadOptions.DEFAULTS);
    Code.texts(table.diagnostics()).forEach(notes);
    return table.values();
  }

  /**
   * Rows of points, each with its line and with a number that it shares with the rest of its
   * episode.
   */
  public record Labelled(Matrix points, int[] episodes, int[] lines) {}

  public static Labelled labelled(Path file, List<String> columns, String episode) {
    Table table = read(file, Request.of(columns, episode, false), ReadOptions.DEFAULTS);
    return new Labelled(table.values(), table.labels(), table.places());
  }

  static Table read(Path file, Request request, ReadOptions options) {
    try {
      if (Files.exists(file) && !Files.isRegularFile(file)) {
        throw new BadInput(file + ": expected an ordinary file, not a folder or a pipe");
      }
      if (Files.size(file) > MAX_BYTES) {
        throw new BadInput(
            file + ": a data file may be 4 GB at most; split it, or keep fewer rows");
      }
      byte[] head;
      try (InputStream in = open(file)) {
        head = in.readNBytes(1 << 20);
      }
      Optional<List<ArrayFiles.Variable>> arrays = ArrayFiles.read(file, head);
      return arrays.isPresent()
          ? new ArrayTable(file, arrays.get(), request, options).read()
          : TextTable.read(file, head, request, options);
    } catch (IOException e) {
      throw BadInput.of(file, e);
    } catch (IllegalArgumentException e) {
      throw new BadInput(file + ": " + e.getMessage(), e);
    }
  }

  /** The contents, unpacked if they are gzip. */
  static InputStream open(Path file) throws IOException {
    InputStream in = new BufferedInputStream(Files.newInputStream(file), 1 << 16);
    try {
      in.mark(2);
      boolean packed = in.read() == 0x1f && in.read() == 0x8b;
      in.reset();
      return packed ? limited(new GZIPInputStream(in, 1 << 16)) : in;
    } catch (IOException e) {
      in.close();
      throw e;
    }
  }

  private static InputStream limited(InputStream in) {
    return new FilterInputStream(in) {
      private long total;

      @Override
      public int read(byte[] bytes, int from, int length) throws IOException {
        int count = super.read(bytes, from, length);
        total += count;
        if (total > MAX_BYTES) {
          throw new IOException("it unpacks to more than the limit of 4 GB");
        }
        return count;
      }
    };
  }
}
