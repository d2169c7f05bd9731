package org.kreach.experiments.job;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.kreach.core.internal.text.Require;
import org.kreach.io.internal.files.Folders;
import org.kreach.io.internal.files.Log;

/**
 * The existing files and folders that experiments name. A missing one is left for the job to
 * report.
 */
public final class NamedFiles {
  /** Under a key named {@code file} or {@code files}. */
  private final List<Path> data = new ArrayList<>();

  /** The first file in a program's command. */
  private final List<Path> scripts = new ArrayList<>();

  /** Later files in a command, and paths under other keys. These may be written to. */
  private final List<Path> others = new ArrayList<>();

  private final Set<Path> workingFolders = new TreeSet<>();

  private NamedFiles() {}

  /** In an experiment's resolved form. */
  static NamedFiles in(@Nullable Object resolved) {
    NamedFiles files = new NamedFiles();
    files.walk(resolved, files.others);
    return files;
  }

  /** Those of the {@code system} section alone. */
  static NamedFiles inSystem(Object resolved) {
    return in(((Map<?, ?>) resolved).get("system"));
  }

  public static NamedFiles of(List<Source> sources) {
    NamedFiles files = new NamedFiles();
    sources.forEach(source -> files.walk(source.bind(new ArrayList<>()).resolved(), files.others));
    return files;
  }

  public static NamedFiles ofSystem(Source source) {
    return inSystem(source.bind(new ArrayList<>()).resolved());
  }

  private void walk(@Nullable Object value, List<Path> found) {
    if (value instanceof Path path && Files.exists(path)) {
      found.add(path);
    } else if (value instanceof Collection<?> items) {
      items.forEach(item -> walk(item, found));
    } else if (value instanceof Map<?, ?> keys) {
      if ("process".equals(keys.get("type")) && keys.get("folder") instanceof Path folder) {
        addCommand(keys.get("command"), folder);
        walk(keys.get("files"), data);
      } else {
        keys.forEach(
            (key, inner) -> walk(inner, "file".equals(key) || "files".equals(key) ? data : found));
      }
    }
  }

  /** A program outside its working folder is taken to be installed, like an interpreter. */
  private void addCommand(@Nullable Object command, Path folder) {
    workingFolders.add(folder);
    List<?> words = command instanceof List<?> list ? list : List.of(String.valueOf(command));
    List<Path> found = scripts;
    for (int i = 0; i < words.size(); i++) {
      try {
        Path file = folder.resolve(String.valueOf(words.get(i))).normalize();
        if (Files.isRegularFile(file)
            && (i > 0 || file.toRealPath().startsWith(folder.toRealPath()))) {
          found.add(file);
          found = others;
        }
      } catch (IOException | InvalidPathException noFile) {
        Log.debug("{} is no file: {}", words.get(i), noFile.toString());
      }
    }
  }

  /** The files whose contents decide the results, in the order that names a sweep's points. */
  public List<Path> read() {
    return expand(Stream.concat(data.stream(), scripts.stream()));
  }

  /** The same files, in the order that identifies a simulator in its journal. */
  List<Path> program() {
    return expand(Stream.concat(scripts.stream(), data.stream()));
  }

  /** What must not be overwritten: the experiment's own file, and those that it reads. */
  public List<Path> inputs(Path own) {
    return Stream.concat(
            Stream.of(own),
            expand(Stream.concat(data.stream(), scripts.stream()).distinct()).stream())
        .toList();
  }

  /** All that another machine needs a copy of. Folders are not expanded. */
  public Stream<Path> all() {
    return Stream.of(data, scripts, others).flatMap(List::stream);
  }

  /** Where programs run. */
  public Set<Path> workingFolders() {
    return workingFolders;
  }

  private static List<Path> expand(Stream<Path> paths) {
    return paths.flatMap(path -> Folders.files(path).stream()).toList();
  }

  /** Refuses a folder for results that lies in one that is read, and so would change it. */
  public void requireApart(Path results) {
    Path whole = results.toAbsolutePath().normalize();
    for (Path read : data) {
      Require.that(
          !whole.startsWith(read) || !Files.isDirectory(read),
          "%s lies in %s, which the experiment reads; choose another --out",
          results,
          read);
    }
  }
}
