package org.kreach.experiments.config;

import com.google.inject.TypeLiteral;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.kreach.core.internal.text.Text;
import org.kreach.data.internal.rows.FileSet;
import org.kreach.experiments.Default;
import org.kreach.experiments.Doc;
import org.kreach.experiments.Spec;
import org.kreach.io.internal.formats.Node;

/** One key of a record. */
public record Parameter(
    String key, Type type, @Nullable String fallback, boolean optional, String doc) {
  /** A sealed interface has the keys of all its records, and requires none. */
  public static List<Parameter> of(Class<?> record) {
    if (record.isSealed()) {
      return Arrays.stream(record.getPermittedSubclasses())
          .flatMap(variant -> of(variant).stream())
          .map(key -> new Parameter(key.key, key.type, key.fallback, true, key.doc))
          .toList();
    }

    return Arrays.stream(record.getRecordComponents())
        .map(
            component -> {
              Default fallback = component.getAnnotation(Default.class);
              Doc doc = component.getAnnotation(Doc.class);
              return new Parameter(
                  Text.kebab(component.getName()),
                  component.getGenericType(),
                  fallback == null ? null : fallback.value(),
                  fallback != null
                      || component.getAnnotatedType().isAnnotationPresent(Nullable.class),
                  doc == null ? "" : doc.value());
            })
        .toList();
  }

  public static String doc(Class<?> record) {
    Doc doc = record.getAnnotation(Doc.class);
    return doc == null ? "" : doc.value();
  }

  /** What a value of some Java type looks like in a file. */
  public enum Form {
    INTEGER("a whole number"),
    HORIZON("a whole number, or .inf"),
    NUMBER("a number"),
    FLAG("true or false"),
    TEXT("text"),
    PATH("a file name"),
    FILES("a file name, or names with a file each"),
    CHOICE("a choice"),
    VECTOR("a number or a list of numbers"),
    MATRIX("a list of rows of numbers"),
    LIST("a list"),
    MAP("names with values"),
    TYPED("a type with its keys"),
    RECORD("keys with values"),
    ANY("any value");

    private static final Map<Class<?>, Form> BY_CLASS =
        Map.ofEntries(
            Map.entry(int.class, INTEGER),
            Map.entry(Integer.class, INTEGER),
            Map.entry(Horizon.class, HORIZON),
            Map.entry(long.class, INTEGER),
            Map.entry(Long.class, INTEGER),
            Map.entry(double.class, NUMBER),
            Map.entry(Double.class, NUMBER),
            Map.entry(boolean.class, FLAG),
            Map.entry(Boolean.class, FLAG),
            Map.entry(String.class, TEXT),
            Map.entry(Node.Scalar.class, TEXT),
            Map.entry(Path.class, PATH),
            Map.entry(FileSet.class, FILES),
            Map.entry(double[].class, VECTOR),
            Map.entry(double[][].class, MATRIX),
            Map.entry(List.class, LIST),
            Map.entry(Map.class, MAP),
            Map.entry(Spec.class, TYPED),
            Map.entry(Node.class, ANY));

    private final String description;

    Form(String description) {
      this.description = description;
    }

    public String description() {
      return description;
    }

    public static Form of(Type type) {
      Class<?> raw = raw(type);
      Form form =
          BY_CLASS.getOrDefault(
              raw,
              raw.isEnum()
                  ? CHOICE
                  : raw.isRecord() || raw.isAnnotationPresent(Mismatch.class) ? RECORD : null);
      if (form == null
          || ((form == LIST || form == MAP || form == TYPED)
              && !(type instanceof ParameterizedType))) {
        throw new IllegalArgumentException(
            "a parameter cannot have the type " + type.getTypeName());
      }
      return form;
    }
  }

  public static Class<?> raw(Type type) {
    return TypeLiteral.get(type).getRawType();
  }

  /** The element of a list, the value of a map, or the kind of a spec. */
  public static Type element(Type type) {
    Type[] arguments = ((ParameterizedType) type).getActualTypeArguments();
    return arguments[arguments.length - 1];
  }

  public static List<String> choices(Type type) {
    return Arrays.stream(raw(type).getEnumConstants())
        .map(choice -> Text.kebab(((Enum<?>) choice).name()))
        .toList();
  }
}
