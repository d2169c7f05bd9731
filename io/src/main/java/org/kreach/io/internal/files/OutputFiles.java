package org.kreach.io.internal.files;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** Files that appear whole or not at all: all are written under other names, and then renamed. */
public final class OutputFiles {
  /** Writes one file's bytes. */
  public interface Content {
    void write(OutputStream out) throws IOException;
  }

  private final Map<Path, Content> files = new LinkedHashMap<>();

  /** Refuses, before any work, a folder that could not be made or written to. */
  public static void requireWritable(Path folder) {
    Path existing = folder.toAbsolutePath();
    while (!Files.exists(existing) && existing.getParent() != null) {
      existing = existing.getParent();
    }
    if (!Files.isDirectory(existing) || !Files.isWritable(existing)) {
      throw new BadInput(
          folder
              + ": cannot write here, because "
              + existing
              + " is "
              + (Files.isDirectory(existing) ? "read-only" : "a file"));
    }
  }

  /** Refuses to write a file that is one of the inputs, under whatever name. */
  public static void requireNoInput(Path file, List<Path> inputs) {
    if (isAmong(file, inputs)) {
      throw new BadInput(
          file
              + ": the experiment reads this file, so it is not overwritten; choose another --out");
    }
  }

  public static boolean isAmong(Path file, List<Path> inputs) {
    try {
      for (Path input : inputs) {
        if (Files.exists(file) && Files.exists(input) && Files.isSameFile(input, file)) {
          return true;
        }
      }
      return false;
    } catch (IOException e) {
      throw BadInput.of(file, e);
    }
  }

  /** Refuses the files added so far if one of them is an input. */
  public OutputFiles sparing(List<Path> inputs) {
    files.keySet().forEach(file -> requireNoInput(file, inputs));
    return this;
  }

  public OutputFiles add(Path file, Content content) {
    files.put(file, content);
    return this;
  }

  public OutputFiles add(Path file, String text) {
    return add(file, out -> out.write(text.getBytes(StandardCharsets.UTF_8)));
  }

  public void commit() {
    Map<Path, Path> staged = new LinkedHashMap<>();
    Path current = Path.of("");
    try {
      for (Map.Entry<Path, Content> file : files.entrySet()) {
        current = file.getKey();
        if (Files.exists(current) && !Files.isRegularFile(current)) {
          throw new BadInput(current + ": this is not an ordinary file, so it is not replaced");
        }
        Path folder = Objects.requireNonNull(current.toAbsolutePath().getParent());
        if (!Files.isDirectory(folder)) {
          Files.createDirectories(folder);
        }
        Path temporary =
            current.resolveSibling(
                "." + current.getFileName() + "." + ProcessHandle.current().pid() + ".part");
        staged.put(current, temporary);
        temporary.toFile().deleteOnExit();
        try (OutputStream out =
            new BufferedOutputStream(Files.newOutputStream(temporary), 1 << 16)) {
          file.getValue().write(out);
        }
      }
      for (Map.Entry<Path, Path> move : staged.entrySet()) {
        current = move.getKey();
        Files.move(move.getValue(), current, StandardCopyOption.ATOMIC_MOVE);
      }
    } catch (IOException e) {
      throw BadInput.of(current, e);
    } catch (UncheckedIOException e) {
      throw BadInput.of(current, Objects.requireNonNull(e.getCause()));
    } finally {
      staged.values().forEach(path -> path.toFile().delete());
    }
  }
}
