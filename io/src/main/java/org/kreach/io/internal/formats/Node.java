package org.kreach.io.internal.formats;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A parsed value of an experiment file, with its place. */
public sealed interface Node {
  Place place();

  /** As maps, lists and the scalars' text. */
  @Nullable Object plain();

  /** Text, or nothing. The key it is bound to decides whether it is a number. */
  record Scalar(Place place, @Nullable String text) implements Node {
    @Override
    public @Nullable Object plain() {
      return text;
    }
  }

  /** A list. */
  record Sequence(Place place, List<Node> items) implements Node {
    @Override
    public Object plain() {
      return items.stream().map(Node::plain).toList();
    }
  }

  /** Keys and values, in their order. */
  record Mapping(Place place, Map<String, Node> entries) implements Node {
    @Override
    public Object plain() {
      Map<String, @Nullable Object> map = new LinkedHashMap<>();
      entries.forEach((key, value) -> map.put(key, value.plain()));
      return map;
    }

    /** A copy with the value at a dotted path replaced. A number in the path indexes a list. */
    public Mapping with(String path, Node value) {
      List<String> keys = List.of(path.split("\\.", -1));
      if (keys.contains("") || keys.size() > Parser.MAX_DEPTH) {
        throw value.place().error("not a path of keys, such as problem.horizon");
      }
      return (Mapping) replace(this, keys, value);
    }

    public Mapping without(String key) {
      Map<String, Node> rest = new LinkedHashMap<>(entries);
      rest.remove(key);
      return new Mapping(place, rest);
    }

    private static Node replace(@Nullable Node node, List<String> keys, Node value) {
      if (keys.isEmpty()) {
        return value;
      }
      String key = keys.get(0);
      List<String> rest = keys.subList(1, keys.size());
      if (node instanceof Sequence list) {
        if (!key.matches("\\d{1,9}") || Integer.parseInt(key) >= list.items.size()) {
          throw value
              .place()
              .error(
                  "'"
                      + key
                      + "' must be a position in a list, from 0 to "
                      + (list.items.size() - 1));
        }
        List<Node> items = new ArrayList<>(list.items);
        items.set(Integer.parseInt(key), replace(items.get(Integer.parseInt(key)), rest, value));
        return new Sequence(list.place, items);
      }
      Map<String, Node> entries =
          new LinkedHashMap<>(node instanceof Mapping map ? map.entries : Map.of());
      if (node instanceof Scalar type && type.text != null) {
        entries.put("type", type);
      }
      entries.put(key, replace(entries.get(key), rest, value));
      return new Mapping(node == null ? value.place() : node.place(), entries);
    }
  }
}
