package org.kreach.experiments.data.rows;

import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;

/** Zip files, which both workbooks and NumPy's archives are. */
public final class Archive {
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
}
