package org.kreach.distribution;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.snakeyaml.engine.v2.api.Load;
import org.snakeyaml.engine.v2.api.LoadSettings;

/** An entry of notices.yaml, which explains the keys. One that is left out is empty. */
record Notice(
    String in,
    String part,
    String natives,
    List<String> licences,
    String terms,
    List<String> copyright,
    String source) {
  private static final Set<String> KEYS =
      Set.of("in", "part", "natives", "licences", "terms", "copyright", "source");

  static List<Notice> read(Path file) throws IOException {
    Object entries =
        new Load(LoadSettings.builder().build()).loadFromString(Files.readString(file));
    return ((List<?>) entries).stream().map(entry -> of((Map<?, ?>) entry)).toList();
  }

  private static Notice of(Map<?, ?> entry) {
    if (!KEYS.containsAll(entry.keySet()) || !entry.containsKey("in")) {
      throw new IllegalArgumentException("an unknown key, or no 'in', in the notice " + entry);
    }
    return new Notice(
        text(entry, "in"),
        text(entry, "part"),
        text(entry, "natives"),
        texts(entry, "licences"),
        text(entry, "terms"),
        texts(entry, "copyright"),
        text(entry, "source"));
  }

  private static String text(Map<?, ?> entry, String key) {
    return Objects.toString(entry.get(key), "");
  }

  private static List<String> texts(Map<?, ?> entry, String key) {
    if (entry.get(key) instanceof List<?> values) {
      return values.stream().map(String::valueOf).toList();
    }
    return entry.containsKey(key) ? List.of(text(entry, key)) : List.of();
  }

  boolean covers(String library) {
    return library.substring(library.lastIndexOf('/') + 1).matches(natives);
  }
}
