package org.kreach.simulators.internal.fmu;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import org.kreach.core.internal.linear.Vectors;

/** Reads or writes some of an FMU's numbers, with one call for each type among them. */
final class Access {
  /** How a type is stored, and its name in the functions that get and set it. */
  private record Storage(String name, int bytes, boolean real, boolean unsigned, boolean flag) {
    static Storage of(Variable variable, int version) {
      String name = variable.type().replace("Enumeration", version == 3 ? "Int64" : "Integer");
      boolean flag = name.equals("Boolean");
      String bits = name.replaceAll("\\D", "");
      int bytes =
          !bits.isEmpty()
              ? Integer.parseInt(bits) / 8
              : variable.isReal() ? 8 : flag && version == 3 ? 1 : 4;
      return new Storage(name, bytes, variable.isReal(), name.startsWith("U"), flag);
    }

    /** Other types than reals take the nearest value that they have. */
    void put(ByteBuffer buffer, int index, double value) {
      int at = index * bytes;
      if (real && bytes == 8) {
        buffer.putDouble(at, value);
      } else if (real) {
        buffer.putFloat(at, (float) value);
      } else {
        double span = Math.scalb(1.0, 8 * bytes - (unsigned ? 0 : 1));
        long whole =
            Math.round(Vectors.clamp(value, flag || unsigned ? 0 : -span, flag ? 1 : span - 1));
        switch (bytes) {
          case 1 -> buffer.put(at, (byte) whole);
          case 2 -> buffer.putShort(at, (short) whole);
          case 4 -> buffer.putInt(at, (int) whole);
          default -> buffer.putLong(at, whole);
        }
      }
    }

    double get(ByteBuffer buffer, int index) {
      int at = index * bytes;
      if (real) {
        return bytes == 8 ? buffer.getDouble(at) : buffer.getFloat(at);
      }
      long whole =
          switch (bytes) {
            case 1 -> buffer.get(at);
            case 2 -> buffer.getShort(at);
            case 4 -> buffer.getInt(at);
            default -> buffer.getLong(at);
          };
      return whole < 0 && unsigned ? whole + Math.scalb(1.0, 8 * bytes) : whole;
    }
  }

  /**
   * The variables of one type.
   *
   * @param slots each entry's place in the buffer
   * @param positions and among the caller's values
   */
  private record Group(
      Storage storage,
      String getter,
      String setter,
      Object[] arguments,
      Buffer references,
      Buffer values,
      int[] slots,
      int[] positions) {}

  private final List<Group> groups = new ArrayList<>();

  /**
   * For entries with the positions of their values. The rest of an array keeps its start values.
   */
  Access(Map<Entry, Integer> entries, int version) {
    entries.keySet().stream()
        .collect(
            Collectors.groupingBy(
                entry -> Storage.of(entry.variable(), version),
                LinkedHashMap::new,
                Collectors.toList()))
        .forEach((storage, some) -> groups.add(group(storage, some, entries, version)));
  }

  private static Group group(
      Storage storage, List<Entry> entries, Map<Entry, Integer> positions, int version) {
    Map<Variable, List<Entry>> byVariable =
        entries.stream()
            .collect(
                Collectors.groupingBy(Entry::variable, LinkedHashMap::new, Collectors.toList()));
    int total = byVariable.values().stream().mapToInt(some -> some.get(0).size()).sum();
    Buffer references = Buffer.of(Integer.BYTES * byVariable.size());
    Buffer values = Buffer.of(storage.bytes * total);
    Map<Variable, Integer> offsets = new HashMap<>();
    int offset = 0;
    for (List<Entry> some : byVariable.values()) {
      Entry first = some.get(0);
      references.bytes().putInt(Integer.BYTES * offsets.size(), first.variable().reference());
      offsets.put(first.variable(), offset);
      double[] starts =
          some.size() < first.size() ? first.variable().starts(first.size()) : new double[0];
      for (int i = 0; i < starts.length; i++) {
        storage.put(values.bytes(), offset + i, starts[i]);
      }
      offset += first.size();
    }
    Object[] arguments = {
      references.address(), (long) byVariable.size(), values.address(), (long) total
    };
    return new Group(
        storage,
        "get" + storage.name,
        "set" + storage.name,
        Arrays.copyOf(arguments, version == 3 ? 4 : 3),
        references,
        values,
        entries.stream()
            .mapToInt(
                entry -> Objects.requireNonNull(offsets.get(entry.variable())) + entry.index())
            .toArray(),
        entries.stream().mapToInt(entry -> Objects.requireNonNull(positions.get(entry))).toArray());
  }

  boolean isEmpty() {
    return groups.isEmpty();
  }

  void write(Instance instance, double[] values) {
    for (Group group : groups) {
      for (int i = 0; i < group.slots.length; i++) {
        group.storage.put(group.values.bytes(), group.slots[i], values[group.positions[i]]);
      }
      instance.call(group.setter, group.arguments);
    }
  }

  double[] read(Instance instance, int count) {
    double[] values = new double[count];
    for (Group group : groups) {
      instance.call(group.getter, group.arguments);
      for (int i = 0; i < group.slots.length; i++) {
        values[group.positions[i]] = group.storage.get(group.values.bytes(), group.slots[i]);
      }
    }
    return values;
  }
}
