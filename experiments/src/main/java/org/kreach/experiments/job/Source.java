package org.kreach.experiments.job;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.kreach.experiments.config.BadInput;
import org.kreach.experiments.config.Node;
import org.kreach.experiments.config.Parser;
import org.kreach.experiments.config.Registry;

/**
 * An experiment before it is bound.
 *
 * @param name the file's name without its ending
 * @param folder what paths are relative to
 */
public record Source(
    Node.Mapping root, String name, Path folder, Registry registry, boolean commandsAllowed) {
  public Source with(String path, Node value) {
    return new Source(root.with(path, value), name, folder, registry, commandsAllowed);
  }

  /** Applies {@code key.path=value}. */
  public Source set(String assignment) {
    int equals = assignment.indexOf('=');
    if (equals <= 0) {
      throw new BadInput("--set " + assignment + ": expected key.path=value");
    }
    String path = assignment.substring(0, equals).strip();
    String value = assignment.substring(equals + 1);
    // An empty section in a file asks for its defaults, so here it must be taken out.
    return value.isBlank() && !path.contains(".")
        ? without(path)
        : with(path, Parser.value("--set", path, value));
  }

  /** Every existing file that a key named {@code file} refers to. */
  public List<Path> files() {
    return files(root, false).filter(Files::isRegularFile).toList();
  }

  private Stream<Path> files(Node node, boolean isFile) {
    if (node instanceof Node.Mapping mapping) {
      return mapping.entries().entrySet().stream()
          .flatMap(entry -> files(entry.getValue(), entry.getKey().equals("file")));
    } else if (node instanceof Node.Sequence sequence) {
      return sequence.items().stream().flatMap(item -> files(item, isFile));
    }
    return isFile && node.plain() instanceof String path
        ? Stream.of(folder.resolve(path))
        : Stream.of();
  }

  public Source without(String key) {
    return new Source(root.without(key), name, folder, registry, commandsAllowed);
  }
}
