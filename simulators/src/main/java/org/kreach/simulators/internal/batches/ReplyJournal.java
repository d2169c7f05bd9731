package org.kreach.simulators.internal.batches;

import com.google.common.hash.HashCode;
import com.google.common.hash.Hashing;
import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.zip.CRC32;
import org.jspecify.annotations.Nullable;
import org.kreach.io.internal.files.BadInput;
import org.kreach.io.internal.files.Folders;

/**
 * The journal of a simulator's replies, each under a hash of the simulator and the request. A run
 * repeats its requests exactly, so one that starts again finds what was answered before.
 *
 * <p>After the line {@code kreach-journal 1}, an entry is its length, the hash, the reply and a
 * CRC-32 of those two. Entries are only appended, and one that a kill cut short is dropped.
 */
final class ReplyJournal implements AutoCloseable {
  private static final byte[] HEADER = "kreach-journal 1\n".getBytes(StandardCharsets.US_ASCII);
  private static final int KEY = 16;

  private final Path path;
  private final byte[] identity;

  /** Where the entries of earlier runs begin. */
  private final Map<HashCode, Long> earlier = new ConcurrentHashMap<>();

  private @Nullable RandomAccessFile file;
  private boolean madeFolder;
  private long end;

  /** Nothing is created before the first reply. */
  ReplyJournal(Path path, Simulator simulator, List<Path> files) {
    this.path = path;
    identity =
        (simulator.settings()
                + files.stream().map(each -> Folders.checksum(each, Hashing.sha256())).toList())
            .getBytes(StandardCharsets.UTF_8);
    if (Files.exists(path)) {
      try (DataInputStream in =
          new DataInputStream(new BufferedInputStream(Files.newInputStream(path), 1 << 16))) {
        index(in, Files.size(path));
      } catch (IOException e) {
        throw BadInput.of(path, e);
      }
    }
  }

  private void index(DataInputStream in, long size) throws IOException {
    byte[] header = in.readNBytes(HEADER.length);
    if (!Arrays.equals(header, Arrays.copyOf(HEADER, header.length))) {
      throw new BadInput(
          path
              + ": this is not a journal that this release can read; move it away to start afresh");
    }
    end = header.length < HEADER.length ? 0 : HEADER.length;
    while (end > 0 && end + 2 * Integer.BYTES <= size) {
      int length = in.readInt();
      if (length < KEY || end + 2 * Integer.BYTES + length > size) {
        return;
      }
      byte[] entry = in.readNBytes(length);
      if (in.readInt() != crc(entry, 0, length)) {
        return;
      }
      earlier.put(HashCode.fromBytes(Arrays.copyOf(entry, KEY)), end);
      end += 2 * Integer.BYTES + length;
    }
  }

  private static int crc(byte[] bytes, int from, int length) {
    CRC32 crc = new CRC32();
    crc.update(bytes, from, length);
    return (int) crc.getValue();
  }

  private byte[] key(Batch request) {
    return Arrays.copyOf(
        Hashing.sha256().newHasher().putBytes(identity).putBytes(request.bytes()).hash().asBytes(),
        KEY);
  }

  Path path() {
    return path;
  }

  /** What an earlier run was answered, if it asked. */
  @Nullable Batch find(Batch request) {
    Long start = earlier.isEmpty() ? null : earlier.get(HashCode.fromBytes(key(request)));
    Batch reply = start == null ? null : read(start);
    return reply != null && request.accepts(reply) ? reply : null;
  }

  private synchronized Batch read(long start) {
    try {
      RandomAccessFile in = open();
      in.seek(start);
      byte[] entry = new byte[in.readInt()];
      in.readFully(entry);
      return Batch.read(ByteBuffer.wrap(entry).position(KEY));
    } catch (IOException e) {
      throw BadInput.of(path, e);
    }
  }

  void add(Batch request, Batch reply) {
    byte[] body = reply.bytes();
    int length = KEY + body.length;
    ByteBuffer entry = ByteBuffer.allocate(2 * Integer.BYTES + length);
    entry.putInt(length).put(key(request)).put(body);
    append(entry.putInt(crc(entry.array(), Integer.BYTES, length)).array());
  }

  private synchronized void append(byte[] bytes) {
    try {
      RandomAccessFile out = open();
      out.seek(end);
      out.write(bytes);
      end += bytes.length;
    } catch (IOException e) {
      throw BadInput.of(path, e);
    }
  }

  private RandomAccessFile open() throws IOException {
    if (file == null) {
      madeFolder = !Files.isDirectory(folder());
      if (madeFolder) {
        Files.createDirectories(folder());
      }
      file = new RandomAccessFile(path.toFile(), "rw");
      file.setLength(end);
      if (end == 0) {
        file.write(HEADER);
        end = HEADER.length;
      }
    }
    return file;
  }

  private Path folder() {
    return Objects.requireNonNull(path.toAbsolutePath().getParent());
  }

  /** Drops all that has been answered. */
  synchronized void forget() {
    earlier.clear();
    end = HEADER.length;
    try {
      open().setLength(end);
    } catch (IOException e) {
      throw BadInput.of(path, e);
    }
  }

  /** Deletes the journal, and a folder that was made for it alone. */
  synchronized void discard() {
    close();
    if (path.toFile().delete() && madeFolder) {
      folder().toFile().delete();
    }
  }

  @Override
  public synchronized void close() {
    try {
      if (file != null) {
        file.close();
      }
    } catch (IOException e) {
      throw BadInput.of(path, e);
    }
  }
}
