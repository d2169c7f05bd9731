package org.kreach.experiments.config;

import java.lang.reflect.Type;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.kreach.io.internal.formats.Json;

/** A JSON Schema for experiment files, from the records that bind them. */
public record Schema(Registry registry) {
  public Map<String, Object> of(Class<?> root) {
    Map<String, Object> definitions =
        Json.object(
            "number",
                anyOf(
                    type("number"),
                    Json.object(
                        "type",
                        "string",
                        "pattern",
                        "^[-+]?(\\.?[Ii]nf(inity)?|[0-9_.]+([eE][-+]?[0-9]+)?|0[xob][0-9a-fA-F_]+)$")),
            "vector", anyOf(ref("number"), array(anyOf(ref("number"), type("null")))),
            "matrix", anyOf(ref("vector"), array(ref("vector"))));
    registry.kinds().forEach(kind -> definitions.put(Registry.label(kind), kind(kind)));
    Map<String, Object> schema =
        Json.object(
            "$schema", "http://json-schema.org/draft-07/schema#", "title", "kreach experiment");
    schema.putAll(record(root, Json.object("$schema", type("string")), List.of()));
    schema.put("definitions", definitions);
    return schema;
  }

  private Object kind(Class<?> kind) {
    Shorthand shorthand = kind.getAnnotation(Shorthand.class);
    List<Object> options = new ArrayList<>();
    List<String> bare = new ArrayList<>();
    registry
        .types(kind)
        .forEach(
            (name, record) -> {
              List<Parameter> parameters = Parameter.of(record);
              boolean implied =
                  shorthand != null
                      && parameters.stream().anyMatch(parameter -> parameter.key().equals(name));
              options.add(
                  record(
                      record,
                      Json.object("type", Json.object("const", name)),
                      implied ? List.of() : List.of("type")));
              if (parameters.stream().allMatch(Parameter::optional)) {
                bare.add(name);
              }
            });
    if (!bare.isEmpty()) {
      options.add(Json.object("enum", bare));
    }
    if (shorthand != null) {
      options.add(array(ref("vector")));
    }
    return anyOf(options.toArray());
  }

  private Map<String, Object> record(
      Class<?> record, Map<String, Object> properties, List<String> alsoRequired) {
    List<String> required = new ArrayList<>(alsoRequired);
    for (Parameter parameter : Parameter.of(record)) {
      String doc =
          parameter.doc()
              + (parameter.fallback() == null ? "" : " (default " + parameter.fallback() + ")");
      Map<String, Object> value = value(parameter.type());
      // Draft 7 ignores whatever stands beside a reference.
      Map<String, Object> property =
          value.containsKey("$ref") ? Json.object("allOf", List.of(value)) : value;
      if (!doc.isEmpty()) {
        property.put("description", doc.strip());
      }
      properties.put(parameter.key(), property);
      if (!parameter.optional()) {
        required.add(parameter.key());
      }
    }
    String doc = Parameter.doc(record);
    return Json.object(
        "description",
        doc.isEmpty() ? null : doc,
        "type",
        required.isEmpty() ? List.of("object", "null") : "object",
        "properties",
        properties,
        "required",
        required.isEmpty() ? null : required,
        "additionalProperties",
        false);
  }

  private Map<String, Object> value(Type type) {
    return switch (Parameter.Form.of(type)) {
      case INTEGER -> type("integer");
      case NUMBER, HORIZON -> ref("number");
      case FLAG -> type("boolean");
      case TEXT, PATH -> type(List.of("string", "number"));
      case FILES ->
          anyOf(
              value(Path.class),
              Json.object("type", "object", "additionalProperties", value(Path.class)));
      case CHOICE -> Json.object("enum", Parameter.choices(type));
      case VECTOR -> ref("vector");
      case MATRIX -> ref("matrix");
      case LIST -> anyOf(value(Parameter.element(type)), array(value(Parameter.element(type))));
      case MAP ->
          Json.object("type", "object", "additionalProperties", value(Parameter.element(type)));
      case TYPED -> ref(Registry.label(Parameter.raw(Parameter.element(type))));
      case RECORD -> record(Parameter.raw(type), Json.object(), List.of());
      case ANY -> Json.object();
    };
  }

  private static Map<String, Object> type(Object type) {
    return Json.object("type", type);
  }

  private static Map<String, Object> ref(String name) {
    return Json.object("$ref", "#/definitions/" + name);
  }

  private static Map<String, Object> array(Object items) {
    return Json.object("type", "array", "items", items);
  }

  private static Map<String, Object> anyOf(Object... options) {
    return Json.object("anyOf", List.of(options));
  }
}
