package org.kreach.io.internal.files;

import java.io.BufferedInputStream;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.GZIPInputStream;
import org.kreach.core.internal.text.Require;

/** The contents of data files, within one limit however they are packed. */
public final class Unpacked {
  public static final long MAX_BYTES = 4L << 30;

  /** Enough to tell a format and to find a header. */
  private static final int HEAD = 1 << 20;

  private Unpacked() {}

  /** A step that reads a file. */
  public interface Reading<T> {
    T run() throws IOException;
  }

  /** Runs a step, and puts the file's name before whatever goes wrong. */
  public static <T> T blame(Path file, Reading<T> step) {
    try {
      return step.run();
    } catch (IOException e) {
      throw BadInput.of(file, e);
    } catch (IllegalArgumentException e) {
      throw new BadInput(file + ": " + e.getMessage(), e);
    }
  }

  /** The first bytes of an ordinary file. */
  public static byte[] head(Path file) throws IOException {
    Require.that(
        !Files.exists(file) || Files.isRegularFile(file),
        "expected an ordinary file, not a folder or a pipe");
    Require.that(
        Files.size(file) <= MAX_BYTES,
        "a data file may be 4 GB at most; split it, or keep fewer rows");
    try (InputStream in = open(file)) {
      return in.readNBytes(HEAD);
    }
  }

  /** Refuses a part of a file by the size that it declares, before it is unpacked. */
  public static void require(String part, double bytes, double memory) {
    Require.that(
        bytes <= MAX_BYTES,
        "%s unpacks to %.1f GB, and the limit is 4 GB; save less of it",
        part,
        bytes / (1 << 30));
    Require.memory("reading " + part, memory, "save less of it");
  }

  /** The contents, unpacked if they are gzip. */
  public static InputStream open(Path file) throws IOException {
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
