package org.kreach.experiments.config;

import java.lang.reflect.Constructor;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.kreach.core.internal.text.Require;
import org.kreach.core.internal.text.Suggestions;
import org.kreach.data.internal.rows.FileSet;
import org.kreach.experiments.Spec;
import org.kreach.io.internal.formats.Json;
import org.kreach.io.internal.formats.Node;
import org.kreach.io.internal.formats.Parser;
import org.kreach.io.internal.formats.Place;
import org.kreach.io.internal.formats.Scalars;

/** Builds records from nodes, and gathers every problem instead of stopping at the first. */
public final class RecordBinder {
  /** A value, and its plain form with defaults filled in. */
  public record Bound(Object value, Object resolved) {}

  private final Registry registry;
  private final Path folder;
  private final List<String> problems;

  /** Paths are relative to the folder. */
  public RecordBinder(Registry registry, Path folder, List<String> problems) {
    this.registry = registry;
    this.folder = folder;
    this.problems = problems;
  }

  /** Binds a record whose components may all be null, leaving null in those that fail. */
  public Bound bindLeniently(Class<?> record, Node.Mapping node) {
    return construct(record, keys(record, node.without("$schema")));
  }

  /** Null if it fails, in which case a problem has been added. */
  public @Nullable Bound bind(Type type, Node node) {
    Parameter.Form form = Parameter.Form.of(type);
    try {
      return switch (form) {
        case ANY -> new Bound(node, Objects.requireNonNullElse(node.plain(), "null"));
        case VECTOR -> vector(node);
        case MATRIX -> matrix(node);
        case LIST -> list(Parameter.element(type), node);
        case MAP -> map(Parameter.element(type), mapping(node, form));
        case FILES -> files(node);
        case TYPED -> typed(Parameter.raw(Parameter.element(type)), node);
        case RECORD -> record(Parameter.raw(type), mapping(node, form));
        default -> scalar(type, form, node);
      };
    } catch (IllegalArgumentException e) {
      problems.add(node.place().say(String.valueOf(e.getMessage())));
      return null;
    }
  }

  private Bound scalar(Type type, Parameter.Form form, Node node) {
    String text = text(node, form);
    Class<?> raw = Parameter.raw(type);
    Object value =
        switch (form) {
          case INTEGER ->
              raw == long.class || raw == Long.class
                  ? (Object) Scalars.integer(text, Long.MAX_VALUE)
                  : (Object) (int) Scalars.integer(text, Integer.MAX_VALUE);
          case HORIZON -> Horizon.of(text);
          case NUMBER -> Scalars.number(text);
          case FLAG -> Scalars.flag(text);
          case PATH -> folder.resolve(text).normalize();
          case CHOICE ->
              raw.getEnumConstants()[
                  Parameter.choices(type)
                      .indexOf(Scalars.oneOf("choice", text, Parameter.choices(type)))];
          default -> text;
        };
    return new Bound(
        raw == Node.Scalar.class ? node : value,
        value instanceof Path path
            ? path.toAbsolutePath().normalize()
            : value instanceof Horizon horizon ? horizon.plain() : value);
  }

  private static String text(Node node, Parameter.Form form) {
    if (node instanceof Node.Scalar scalar && scalar.text() != null) {
      return scalar.text();
    }
    throw new IllegalArgumentException("expected " + form.description());
  }

  private static Node.Mapping mapping(Node node, Parameter.Form form) {
    if (node instanceof Node.Mapping mapping) {
      return mapping;
    }
    Require.that(Parser.isNull(node), "expected %s", form.description());
    return new Node.Mapping(node.place(), Map.of());
  }

  private static List<Node> items(Node node) {
    return node instanceof Node.Sequence sequence ? sequence.items() : List.of(node);
  }

  /** A null entry becomes NaN, which a box reads as an open side and all else refuses. */
  private static double[] numbers(Node node) {
    return items(node).stream()
        .mapToDouble(
            item ->
                Parser.isNull(item)
                    ? Double.NaN
                    : Scalars.number(text(item, Parameter.Form.VECTOR)))
        .toArray();
  }

  private static Bound vector(Node node) {
    double[] values = numbers(node);
    List<@Nullable Double> plain = new ArrayList<>();
    Arrays.stream(values).forEach(value -> plain.add(Double.isNaN(value) ? null : value));
    return new Bound(values, node instanceof Node.Sequence ? plain : (Object) values[0]);
  }

  /** A flat list is one row. */
  private static Bound matrix(Node node) {
    boolean nested = items(node).stream().anyMatch(Node.Sequence.class::isInstance);
    double[][] rows =
        (nested ? items(node) : List.of(node))
            .stream().map(RecordBinder::numbers).toArray(double[][]::new);
    return new Bound(rows, rows);
  }

  private @Nullable Bound list(Type element, Node node) {
    List<Node> items = items(node);
    List<Bound> bound =
        items.stream().flatMap(item -> Stream.ofNullable(bind(element, item))).toList();
    if (bound.size() < items.size()) {
      return null;
    }
    return new Bound(
        bound.stream().map(Bound::value).toList(),
        node instanceof Node.Sequence
            ? bound.stream().map(Bound::resolved).toList()
            : bound.get(0).resolved);
  }

  private @Nullable Bound map(Type element, Node.Mapping node) {
    Map<String, Object> values = new LinkedHashMap<>();
    Map<String, Object> resolved = new LinkedHashMap<>();
    node.entries()
        .forEach(
            (name, child) -> {
              Bound bound = bind(element, child);
              if (bound != null) {
                values.put(name, bound.value);
                resolved.put(name, bound.resolved);
              }
            });
    return values.size() < node.entries().size() ? null : new Bound(values, resolved);
  }

  private @Nullable Bound files(Node node) {
    if (!(node instanceof Node.Mapping parts)) {
      Bound one = scalar(Path.class, Parameter.Form.PATH, node);
      return new Bound(FileSet.of((Path) one.value), one.resolved);
    }
    Bound all = map(Path.class, parts);
    if (all == null) {
      return null;
    }
    Map<String, Path> named = new LinkedHashMap<>();
    ((Map<?, ?>) all.value).forEach((name, file) -> named.put((String) name, (Path) file));
    return new Bound(FileSet.sideBySide(named), all.resolved);
  }

  private @Nullable Bound typed(Class<?> kind, Node node) {
    Map<String, Class<?>> types = registry.types(kind);
    Shorthand shorthand = kind.getAnnotation(Shorthand.class);
    Place place = node.place();
    Node.Mapping keys;
    if (node instanceof Node.Sequence && shorthand != null) {
      keys = new Node.Mapping(place, Map.of(shorthand.list(), node));
    } else {
      keys =
          node instanceof Node.Scalar
              ? new Node.Mapping(place, Map.of("type", node))
              : mapping(node, Parameter.Form.TYPED);
    }
    Node typeNode = keys.entries().get("type");
    // Without a type, a key that is the name of one stands for it, as in {file: starts.csv}.
    String written =
        typeNode != null
            ? text(typeNode, Parameter.Form.TYPED)
            : keys.entries().keySet().stream()
                .filter(key -> shorthand != null && types.containsKey(key))
                .findFirst()
                .orElseThrow(
                    () ->
                        new IllegalArgumentException(
                            "needs a type, one of " + String.join(", ", types.keySet())));
    String type;
    try {
      type = Scalars.oneOf(Registry.label(kind) + " type", written, types.keySet());
    } catch (IllegalArgumentException e) {
      problems.add(
          (typeNode == null ? node : typeNode).place().say(String.valueOf(e.getMessage())));
      return null;
    }
    Bound bound = record(Objects.requireNonNull(types.get(type)), keys.without("type"));
    if (bound == null) {
      return null;
    }
    Map<String, Object> resolved = Json.object("type", type);
    ((Map<?, ?>) bound.resolved).forEach((key, value) -> resolved.put(String.valueOf(key), value));
    return new Bound(new Placed<>(kind, (Spec<?>) bound.value, place, resolved), resolved);
  }

  private @Nullable Bound record(Class<?> record, Node.Mapping node) {
    int before = problems.size();
    Map<String, Bound> given = keys(record, node);
    return problems.size() > before
        ? null
        : construct(record.isSealed() ? variant(record, given.keySet()) : record, given);
  }

  private static Class<?> variant(Class<?> section, Set<String> given) {
    Class<?> chosen =
        Arrays.stream(section.getPermittedSubclasses())
            .filter(
                record ->
                    Parameter.of(record).stream()
                        .allMatch(key -> key.optional() || given.contains(key.key())))
            .reduce(section, (earlier, later) -> later);
    Require.that(
        chosen != section
            && Parameter.of(chosen).stream().map(Parameter::key).toList().containsAll(given),
        "%s",
        chosen.getAnnotation(Mismatch.class).value());
    return chosen;
  }

  /** The keys that could be bound, defaults included, in the record's order. */
  private Map<String, Bound> keys(Class<?> record, Node.Mapping node) {
    List<Parameter> parameters = Parameter.of(record);
    List<String> keys = parameters.stream().map(Parameter::key).toList();
    node.entries()
        .forEach(
            (key, child) -> {
              if (!keys.contains(key)) {
                problems.add(child.place().say("unknown key; " + Suggestions.forName(key, keys)));
              }
            });
    Map<String, Bound> given = new LinkedHashMap<>();
    for (Parameter parameter : parameters) {
      Node child = node.entries().get(parameter.key());
      // An empty section, as in "intervals:", asks for it with its defaults.
      if (child == null
          || (Parser.isNull(child)
              && Parameter.Form.of(parameter.type()) != Parameter.Form.RECORD)) {
        child =
            parameter.fallback() == null
                ? null
                : fallback(parameter.fallback(), node.place().child(parameter.key()));
      }
      Bound bound = child == null ? null : bind(parameter.type(), child);
      if (bound != null) {
        given.put(parameter.key(), bound);
      } else if (child == null && !parameter.optional()) {
        problems.add(
            node.place()
                .say(
                    "needs the key '"
                        + parameter.key()
                        + "'"
                        + (parameter.doc().isEmpty() ? "" : " (" + parameter.doc() + ")")));
      }
    }
    return given;
  }

  private static Node fallback(String text, Place place) {
    return text.matches("[\\w.-]+")
        ? new Node.Scalar(place, text)
        : Parser.value(place.source(), place.key(), text);
  }

  private static Bound construct(Class<?> record, Map<String, Bound> given) {
    Map<String, Object> resolved = new LinkedHashMap<>();
    given.forEach((key, bound) -> resolved.put(key, bound.resolved));
    Object[] values =
        Parameter.of(record).stream()
            .map(key -> given.get(key.key()))
            .map(bound -> bound == null ? null : bound.value)
            .toArray();
    try {
      Constructor<?> constructor =
          record.getDeclaredConstructor(
              Arrays.stream(record.getRecordComponents())
                  .map(RecordComponent::getType)
                  .toArray(Class<?>[]::new));
      constructor.setAccessible(true);
      return new Bound(constructor.newInstance(values), resolved);
    } catch (InvocationTargetException e) {
      throw new IllegalArgumentException(
          e.getCause() instanceof IllegalArgumentException refusal
              ? refusal.getMessage()
              : String.valueOf(e.getCause()),
          e);
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException("cannot construct " + record.getName(), e);
    }
  }
}
