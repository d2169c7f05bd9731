package org.kreach.simulators.internal.fmu;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.kreach.core.internal.text.Require;
import org.kreach.core.internal.text.Suggestions;
import org.kreach.io.internal.formats.Node;

/**
 * Finds a description's variables by name. Arrays have the sizes that the structural parameters
 * give them.
 */
final class Names {
  private static final int LARGEST_ARRAY = 1_000_000;

  private final Description description;
  private final Map<Long, Long> sizes = new HashMap<>();

  /** With the user's parameters, of which the structural ones matter here. */
  Names(Description description, Map<String, Node> parameters) {
    this.description = description;
    description.variables().values().stream()
        .flatMap(variable -> variable.extents().stream())
        .filter(extent -> !extent.fixed())
        .forEach(extent -> sizes.put(extent.value(), -1L));
    description
        .variables()
        .forEach(
            (name, variable) -> {
              long key = Integer.toUnsignedLong(variable.reference());
              if (parameters.containsKey(name) && sizes.containsKey(key)) {
                sizes.put(key, (long) Parameters.numbers(parameters.get(name))[0]);
              } else if (sizes.getOrDefault(key, 0L) < 0) {
                sizes.put(key, (long) variable.starts(1)[0]);
              }
            });
  }

  /**
   * A variable, one entry of it such as {@code x[2]}, or all that FMI 2 lists as {@code x[...]}.
   */
  List<Entry> find(String name) {
    Map<String, Variable> variables = description.variables();
    Variable whole = variables.get(name);
    if (whole != null) {
      return entries(name, whole);
    }
    String stem = name.replaceFirst("\\[[\\d, ]+]$", "");
    Variable array = variables.get(stem);
    List<Entry> found =
        array != null
            ? entries(stem, array).stream()
                .filter(
                    entry ->
                        entry.name().equals(stem + name.substring(stem.length()).replace(" ", "")))
                .toList()
            : variables.entrySet().stream()
                .filter(
                    each ->
                        each.getKey().startsWith(name)
                            && each.getKey().substring(name.length()).matches("\\[[\\d, ]+]"))
                .sorted(
                    Comparator.comparing(
                        each -> indices(each.getKey().substring(name.length())), Arrays::compare))
                .flatMap(each -> entries(each.getKey(), each.getValue()).stream())
                .toList();
    if (found.isEmpty()) {
      throw new IllegalArgumentException(
          "the FMU has no variable '"
              + name
              + "'; "
              + (array != null
                  ? "'"
                      + stem
                      + "' has the size "
                      + Arrays.toString(shape(array))
                      + ", counted from 1"
                  : Suggestions.forName(name, variables.keySet())));
    }
    return found;
  }

  private static double[] indices(String subscript) {
    return Pattern.compile("\\d+")
        .matcher(subscript)
        .results()
        .mapToDouble(index -> Double.parseDouble(index.group()))
        .toArray();
  }

  List<Entry> entries(Variable variable) {
    return entries(variable.name(), variable);
  }

  private List<Entry> entries(String name, Variable variable) {
    int[] shape = shape(variable);
    int size = Arrays.stream(shape).reduce(1, (a, b) -> a * b);
    return IntStream.range(0, size)
        .mapToObj(i -> new Entry(name + subscript(i, shape), variable, i, size))
        .toList();
  }

  private int[] shape(Variable variable) {
    long[] shape =
        variable.extents().stream()
            .mapToLong(
                extent -> extent.fixed() ? extent.value() : sizes.getOrDefault(extent.value(), -1L))
            .toArray();
    Require.that(
        Arrays.stream(shape).allMatch(size -> size >= 0 && size <= LARGEST_ARRAY)
            && Arrays.stream(shape).asDoubleStream().reduce(1, (a, b) -> a * b) <= LARGEST_ARRAY,
        "the size of '%s' must be known, and at most %d",
        variable.name(),
        LARGEST_ARRAY);
    return Arrays.stream(shape).mapToInt(size -> (int) size).toArray();
  }

  private static String subscript(int index, int[] shape) {
    Deque<String> parts = new ArrayDeque<>();
    int rest = index;
    for (int axis = shape.length - 1; axis >= 0; axis--) {
      parts.addFirst(String.valueOf(rest % shape[axis] + 1));
      rest /= shape[axis];
    }
    return parts.isEmpty() ? "" : "[" + String.join(",", parts) + "]";
  }
}
