package org.kreach.data.internal.rows;

import java.nio.file.Path;
import java.util.Map;
import org.kreach.core.internal.text.Require;

/**
 * One data file, or several that stand side by side.
 *
 * @param named the files side by side, by their names; empty for a file on its own
 */
public record FileSet(Path first, Map<String, Path> named) {
  public static FileSet of(Path file) {
    return new FileSet(file, Map.of());
  }

  public static FileSet sideBySide(Map<String, Path> named) {
    Require.that(!named.isEmpty(), "expected a file name, or names with a file each");
    return new FileSet(named.values().iterator().next(), named);
  }
}
