package org.kreach.experiments;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;

/** Writes small logs. */
record Logs(Path folder) {
  Path write(String name, byte[] bytes) {
    try {
      return Files.write(folder.resolve(name), bytes);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  LogFile file(byte[] bytes, String... keys) {
    return keyed(LogFile.of(write("log", bytes)), keys);
  }

  /** The state is x, unless the keys, each as in "time: t", say otherwise. */
  static LogFile keyed(LogFile log, String... keys) {
    LogFile keyed = log.state("x");
    for (String key : keys) {
      if (key != null) {
        keyed = keyed.with(key.substring(0, key.indexOf(':')), key.substring(key.indexOf(':') + 1));
      }
    }
    return keyed;
  }

  static byte[] utf8(String text) {
    return text.getBytes(StandardCharsets.UTF_8);
  }

  /** NumPy's format, version 1.0. The type is as Python writes it, with its quotes. */
  static byte[] npy(String type, String shape, boolean fortran, byte[] data) {
    byte[] header =
        utf8(
            "{'descr': "
                + type
                + ", 'fortran_order': "
                + (fortran ? "True" : "False")
                + ", 'shape': "
                + shape
                + ", }\n");
    return ByteBuffer.allocate(10 + header.length + data.length)
        .order(ByteOrder.LITTLE_ENDIAN)
        .put((byte) 0x93)
        .put(utf8("NUMPY\1\0"))
        .putShort((short) header.length)
        .put(header)
        .put(data)
        .array();
  }

  static byte[] npy(String shape, double... values) {
    return npy(
        "'<f8'",
        shape,
        false,
        longs(Arrays.stream(values).mapToLong(Double::doubleToLongBits).toArray()));
  }

  static byte[] longs(long... values) {
    ByteBuffer bytes = ByteBuffer.allocate(8 * values.length).order(ByteOrder.LITTLE_ENDIAN);
    bytes.asLongBuffer().put(values);
    return bytes.array();
  }
}
