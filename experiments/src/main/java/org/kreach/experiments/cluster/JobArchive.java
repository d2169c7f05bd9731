package org.kreach.experiments.cluster;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.kreach.experiments.config.Plugins;
import org.kreach.experiments.job.NamedFiles;
import org.kreach.experiments.job.Source;
import org.kreach.experiments.types.BuiltIns;
import org.kreach.io.internal.files.Archive;
import org.kreach.io.internal.files.BadInput;
import org.kreach.io.internal.files.Folders;
import org.kreach.io.internal.formats.Json;
import org.kreach.io.internal.formats.Node;
import org.kreach.io.internal.formats.Parser;

/**
 * An invocation and its files, in one archive. The files lie below a mirror of the root folder as
 * they lay below the real one, so relative paths hold as they are, and absolute ones need only a
 * prefix.
 */
final class JobArchive {
  private static final String MANIFEST = "invocation.json";
  private static final String MIRROR = "root";
  private static final String BACKEND = "kreach.backend";

  private final Path mirror;
  private final Node.Mapping manifest;
  private final Set<String> shipped;

  private JobArchive(Path folder) {
    mirror = folder.resolve(MIRROR).toAbsolutePath();
    manifest = Parser.file(folder.resolve(MANIFEST));
    shipped = Set.copyOf(texts("shipped"));
  }

  static void write(Invocation invocation, NamedFiles named, Path archive) {
    Set<Path> paths = new TreeSet<>(named.all().toList());
    paths.add(absolute(invocation.file()));
    invocation.plugins().forEach(plugin -> paths.add(absolute(plugin)));
    List<Path> files =
        paths.stream().flatMap(path -> Folders.files(path).stream()).distinct().toList();
    Map<String, Object> manifest =
        Json.object(
            "given", List.of(invocation.file()),
            "file", List.of(absolute(invocation.file())),
            "overrides", invocation.overrides(),
            "plugins", invocation.plugins().stream().map(JobArchive::absolute).toList(),
            "commands", List.of(invocation.commandsAllowed()),
            "backend", Stream.ofNullable(System.getProperty(BACKEND)).toList(),
            "shipped", Stream.concat(paths.stream(), named.workingFolders().stream()).toList(),
            "places", named.workingFolders(),
            "programs", files.stream().filter(Files::isExecutable).toList());
    Path current = archive;
    try (ZipOutputStream zip =
        new ZipOutputStream(new java.io.BufferedOutputStream(Files.newOutputStream(archive)))) {
      zip.setLevel(Deflater.BEST_SPEED);
      zip.putNextEntry(new ZipEntry(MANIFEST));
      zip.write(Json.compact(manifest).getBytes(StandardCharsets.UTF_8));
      for (Path file : files) {
        current = file;
        zip.putNextEntry(new ZipEntry(MIRROR + "/" + belowRoot(file.toString())));
        Files.copy(file, zip);
      }
    } catch (IOException e) {
      throw BadInput.of(current, e);
    }
  }

  private static Path absolute(Path path) {
    return path.toAbsolutePath().normalize();
  }

  private static String belowRoot(String absolute) {
    return absolute
        .replaceFirst("^([A-Za-z]:)?[/\\\\]+", "")
        .replace(java.io.File.separatorChar, '/');
  }

  static JobArchive unpack(Path archive, Path folder) throws IOException {
    Archive.unpack(archive, folder, Long.MAX_VALUE);
    JobArchive unpacked = new JobArchive(folder);
    for (Path place : unpacked.paths("places")) {
      Files.createDirectories(place);
    }
    unpacked.paths("programs").forEach(program -> program.toFile().setExecutable(true));
    unpacked.texts("backend").forEach(backend -> System.setProperty(BACKEND, backend));
    return unpacked;
  }

  private List<String> texts(String key) {
    Node.Sequence list = (Node.Sequence) Objects.requireNonNull(manifest.entries().get(key));
    return list.items().stream().map(item -> String.valueOf(item.plain())).toList();
  }

  private List<Path> paths(String key) {
    return texts(key).stream().map(this::here).toList();
  }

  private Path here(String absolute) {
    return mirror.resolve(belowRoot(absolute));
  }

  /** The experiment, with its paths leading into the mirror. */
  Source source() {
    Invocation invocation =
        new Invocation(
            paths("file").get(0),
            texts("overrides"),
            paths("plugins"),
            texts("commands").contains("true"));
    Source source = invocation.read(BuiltIns.with(Plugins.load(invocation.plugins())));
    return source.withRoot((Node.Mapping) moved(source.root()));
  }

  private Node moved(Node node) {
    if (node instanceof Node.Mapping mapping) {
      Map<String, Node> entries = new LinkedHashMap<>();
      mapping.entries().forEach((key, value) -> entries.put(key, moved(value)));
      return new Node.Mapping(node.place(), entries);
    } else if (node instanceof Node.Sequence list) {
      return new Node.Sequence(node.place(), list.items().stream().map(this::moved).toList());
    }
    return node.plain() instanceof String text && isShipped(text)
        ? new Node.Scalar(node.place(), here(text).toString())
        : node;
  }

  private boolean isShipped(String text) {
    try {
      return shipped.contains(Path.of(text).normalize().toString());
    } catch (InvalidPathException noPath) {
      return false;
    }
  }

  /** A message with its paths as the user knows them. */
  String restore(String text) {
    String folder = Objects.requireNonNull(paths("file").get(0).getParent()) + "/";
    Path given = Path.of(texts("given").get(0)).getParent();
    return text.replace(folder, given == null ? "" : given + "/").replace(mirror.toString(), "");
  }
}
