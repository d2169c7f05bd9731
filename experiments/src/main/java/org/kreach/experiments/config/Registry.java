package org.kreach.experiments.config;

import com.google.inject.CreationException;
import com.google.inject.Guice;
import com.google.inject.Key;
import java.lang.reflect.Type;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.kreach.control.Goal;
import org.kreach.core.Policy;
import org.kreach.core.ReachProblem;
import org.kreach.core.StochasticSystem;
import org.kreach.core.internal.text.Require;
import org.kreach.core.internal.text.Text;
import org.kreach.experiments.KreachModule;
import org.kreach.experiments.bindings.Plant;
import org.kreach.experiments.bindings.TypeName;
import org.kreach.io.internal.files.BadInput;
import org.kreach.io.internal.formats.Parser;

/** Every registered type, by the kind of thing that it creates. */
public final class Registry {

  private static final Key<Map<TypeName, Set<Class<?>>>> ALL = new Key<>() {};

  private static final Map<Class<?>, String> LABELS =
      Map.of(
          StochasticSystem.class,
          "system",
          Plant.class,
          "system",
          ReachProblem.class,
          "problem",
          Goal.class,
          "policy");

  private final Map<Class<?>, Map<String, Class<?>>> kinds = new LinkedHashMap<>();

  public Registry(List<KreachModule> modules) {
    Map<TypeName, Set<Class<?>>> bound;
    try {
      bound = Guice.createInjector(modules).getInstance(ALL);
    } catch (CreationException e) {
      throw new BadInput(
          e.getErrorMessages().stream()
              .map(
                  message ->
                      "a plug-in's module is broken: "
                          + message.getMessage().lines().findFirst().orElse("")
                          + " ("
                          + message.getSource()
                          + ")")
              .toList());
    }
    bound.forEach(
        (name, records) -> {
          if (records.size() > 1) {
            throw new BadInput(
                "the "
                    + label(name.kind())
                    + " type '"
                    + name.type()
                    + "' is registered twice, by "
                    + records.stream().map(Registry::origin).collect(Collectors.joining(" and by "))
                    + "; rename one");
          }
          kinds
              .computeIfAbsent(name.kind(), kind -> new LinkedHashMap<>())
              .put(name.type(), records.iterator().next());
        });
    kinds.values().stream()
        .flatMap(types -> types.values().stream())
        .filter(record -> !isBuiltIn(record))
        .forEach(
            record -> {
              try {
                Require.that(record.isRecord(), "a type's parameters must be a record");
                verify(record, 0);
              } catch (IllegalArgumentException | LinkageError | TypeNotPresentException e) {
                throw new BadInput(origin(record) + ": " + e.getMessage(), e);
              }
            });
  }

  private void verify(Type type, int depth) {
    Require.that(depth <= Parser.MAX_DEPTH, "a record may not contain itself");
    switch (Parameter.Form.of(type)) {
      case RECORD ->
          Parameter.of(Parameter.raw(type))
              .forEach(parameter -> verify(parameter.type(), depth + 1));
      case LIST, MAP -> verify(Parameter.element(type), depth + 1);
      case TYPED ->
          Require.that(
              kinds.containsKey(Parameter.raw(Parameter.element(type))),
              "there are no types of the kind %s",
              Parameter.element(type));
      default -> {}
    }
  }

  /**
   * Policies are left out, since each is a goal too, and so are settable systems, since each is a
   * plant.
   */
  public List<Class<?>> kinds() {
    return kinds.keySet().stream()
        .filter(kind -> kind != Policy.class && kind != StochasticSystem.class)
        .toList();
  }

  public Map<String, Class<?>> types(Class<?> kind) {
    return kinds.getOrDefault(kind, Map.of());
  }

  /** The kind's name in messages and listings. */
  public static String label(Class<?> kind) {
    return LABELS.getOrDefault(kind, Text.kebab(kind.getSimpleName()));
  }

  public static boolean isBuiltIn(Class<?> record) {
    return record.getName().startsWith("org.kreach.experiments.types.");
  }

  private static String origin(Class<?> record) {
    java.security.CodeSource source = record.getProtectionDomain().getCodeSource();
    return isBuiltIn(record)
        ? "kreach itself"
        : record.getName() + (source == null ? "" : " in " + source.getLocation().getPath());
  }
}
