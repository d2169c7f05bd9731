package org.kreach.data.internal.arrays;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.zip.ZipFile;
import org.jspecify.annotations.Nullable;
import org.kreach.data.internal.cells.ReadOptions;
import org.kreach.data.internal.rows.FileSet;
import org.kreach.data.internal.rows.Request;
import org.kreach.data.internal.rows.Table;
import org.kreach.data.internal.text.WholeTable;
import org.kreach.io.internal.files.Archive;
import org.kreach.io.internal.files.Unpacked;

/**
 * Tells the formats that hold arrays by their contents, and keeps them open while they are read.
 */
public final class ArrayFiles implements Closeable {
  private static final String HDF5 = "\u0089HDF\r\n";

  /** HDF5 may begin after a block of the user's, whose size is a power of two from this one. */
  private static final int LEAST_USER_BLOCK = 512;

  /** Deflate packs no better than this. */
  private static final long BEST_PACKING = 1032;

  private final List<Closeable> opened = new ArrayList<>();

  private ArrayFiles() {}

  /** Empty if the file holds no arrays. */
  public static Optional<Table> read(Path file, byte[] head, Request request, ReadOptions options)
      throws IOException {
    try (ArrayFiles files = new ArrayFiles()) {
      Item root = files.open(file, head);
      return root == null
          ? Optional.empty()
          : Optional.of(new ArrayTable(file, root, request, options).read());
    }
  }

  /** Each name stands for the columns of its file. */
  public static Table readSideBySide(FileSet parts, Request request, ReadOptions options)
      throws IOException {
    try (ArrayFiles files = new ArrayFiles()) {
      Map<String, Unpacked.Reading<Item>> members = new LinkedHashMap<>();
      parts
          .named()
          .forEach(
              (name, file) ->
                  members.put(name, () -> Unpacked.blame(file, () -> files.whole(file, options))));
      return new ArrayTable(parts.first(), new Item.Group(members), request, options).read();
    }
  }

  private Item whole(Path file, ReadOptions options) throws IOException {
    byte[] head = Unpacked.head(file);
    Item root = open(file, head);
    if (root != null) {
      return root;
    }
    WholeTable table = WholeTable.read(file, head, options);
    return new Item.Block(
        new int[] {table.values().length / table.columns(), table.columns()},
        table.values(),
        table.texts(),
        table.headed());
  }

  private @Nullable Item open(Path file, byte[] head) throws IOException {
    String start = new String(head, StandardCharsets.ISO_8859_1);
    if (start.startsWith(Npy.MAGIC)) {
      try (InputStream raw = Files.newInputStream(file);
          InputStream in = Unpacked.open(file)) {
        return Npy.read(
            in, Files.size(file) * (raw.read() == Npy.MAGIC.charAt(0) ? 1 : BEST_PACKING));
      }
    } else if (Archive.isZip(head)) {
      return npz(file);
    } else if (start.startsWith("MATLAB 5.0")) {
      return Mat.read(file, head);
    }
    for (int at = 0; at < head.length; at = Math.max(LEAST_USER_BLOCK, 2 * at)) {
      if (start.startsWith(HDF5, at)) {
        Hdf5 source = new Hdf5(file, start.startsWith("MATLAB"));
        opened.add(source);
        return source.root();
      }
    }
    return null;
  }

  private static @Nullable Item npz(Path file) throws IOException {
    Map<String, Unpacked.Reading<Item>> members = new LinkedHashMap<>();
    Archive.entries(file)
        .forEach(
            (entry, size) -> {
              if (entry.endsWith(".npy")) {
                String name = entry.substring(0, entry.length() - ".npy".length());
                members.put(
                    name,
                    () -> {
                      try (ZipFile zip = new ZipFile(file.toFile());
                          InputStream in = zip.getInputStream(zip.getEntry(entry))) {
                        return Npy.read(in, size);
                      } catch (IllegalArgumentException e) {
                        throw new IllegalArgumentException("'" + name + "': " + e.getMessage(), e);
                      }
                    });
              }
            });
    return members.isEmpty() ? null : new Item.Group(members);
  }

  @Override
  public void close() throws IOException {
    for (Closeable each : opened) {
      each.close();
    }
  }
}
