package org.kreach.io.internal.files;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;
import org.kreach.core.internal.text.Require;

/** Zip files, which workbooks, NumPy's archives and FMUs are. */
public final class Archive {
  private static final int MOST_ENTRIES = 100_000;

  private Archive() {}

  public static boolean isZip(byte[] head) {
    return head.length > 3 && head[0] == 'P' && head[1] == 'K' && head[2] == 3 && head[3] == 4;
  }

  /** The unpacked size of each entry, by its name. */
  public static Map<String, Long> entries(Path file) throws IOException {
    try (ZipFile zip = new ZipFile(file.toFile())) {
      return zip.stream()
          .collect(
              Collectors.toMap(
                  ZipEntry::getName, ZipEntry::getSize, Math::max, LinkedHashMap::new));
    } catch (ZipException e) {
      throw new IOException(
          "the archive is truncated or corrupt, or is packed once more with gzip", e);
    }
  }

  /**
   * Refuses an archive that declares more than the limit, or has an entry outside its own folder.
   */
  public static Set<String> checkedNames(Path file, long limit) throws IOException {
    Map<String, Long> entries = entries(file);
    Require.that(
        entries.size() <= MOST_ENTRIES,
        "it has %d entries, and the limit is %d",
        entries.size(),
        MOST_ENTRIES);
    double bytes = entries.values().stream().mapToDouble(size -> Math.max(0, size)).sum();
    Require.that(
        bytes <= limit,
        "it unpacks to %.1f GB, and the limit is %d GB",
        bytes / (1 << 30),
        limit >> 30);
    return entries.keySet().stream()
        .map(Archive::inside)
        .collect(Collectors.toCollection(TreeSet::new));
  }

  /** An entry's name with forward slashes, which some tools on Windows do not write. */
  public static String inside(String entry) {
    String name = entry.replace('\\', '/');
    Require.that(
        !name.startsWith("/")
            && !name.matches("(?s)[A-Za-z]:.*")
            && !List.of(name.split("/", -1)).contains(".."),
        "the entry '%s' would be unpacked outside its folder",
        entry);
    return name.replaceFirst("^(\\./)+", "");
  }

  /** Writes ordinary files only, and no more of each than it declares. */
  public static void unpack(Path file, Path folder, long limit) throws IOException {
    checkedNames(file, limit);
    try (ZipFile zip = new ZipFile(file.toFile())) {
      for (ZipEntry entry : Collections.list(zip.entries())) {
        String name = inside(entry.getName());
        Path target = folder.resolve(name);
        if (name.isEmpty() || name.endsWith("/")) {
          Files.createDirectories(target);
          continue;
        }
        Files.createDirectories(Objects.requireNonNull(target.getParent()));
        try (InputStream in = zip.getInputStream(entry)) {
          Files.copy(
              com.google.common.io.ByteStreams.limit(in, Math.max(0, entry.getSize())), target);
          Require.that(in.read() < 0, "the entry '%s' is larger than it declares", name);
        }
      }
    }
  }
}
