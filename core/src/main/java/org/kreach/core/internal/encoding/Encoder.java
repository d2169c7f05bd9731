package org.kreach.core.internal.encoding;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.function.Consumer;
import org.kreach.core.internal.linear.Matrix;

/** Writes the big-endian numbers, arrays and text that {@link Decoder} reads. */
public final class Encoder {
  private final ByteArrayOutputStream bytes = new ByteArrayOutputStream();
  private final IdentityHashMap<Object, Integer> written = new IdentityHashMap<>();

  public Encoder integer(int value) {
    bytes.writeBytes(ByteBuffer.allocate(Integer.BYTES).putInt(value).array());
    return this;
  }

  public Encoder flag(boolean value) {
    return integer(value ? 1 : 0);
  }

  public Encoder number(double value) {
    bytes.writeBytes(ByteBuffer.allocate(Double.BYTES).putDouble(value).array());
    return this;
  }

  public Encoder integers(int[] values) {
    ByteBuffer buffer = ByteBuffer.allocate(Integer.BYTES * values.length);
    buffer.asIntBuffer().put(values);
    integer(values.length).bytes.writeBytes(buffer.array());
    return this;
  }

  public Encoder numbers(double[] values) {
    ByteBuffer buffer = ByteBuffer.allocate(Double.BYTES * values.length);
    buffer.asDoubleBuffer().put(values);
    integer(values.length).bytes.writeBytes(buffer.array());
    return this;
  }

  public Encoder matrix(Matrix matrix) {
    return integer(matrix.rows).integer(matrix.cols).numbers(matrix.data);
  }

  public Encoder text(String text) {
    byte[] utf8 = text.getBytes(StandardCharsets.UTF_8);
    integer(utf8.length).bytes.writeBytes(utf8);
    return this;
  }

  public <T> Encoder list(List<T> items, Consumer<T> item) {
    integer(items.size());
    items.forEach(item);
    return this;
  }

  /**
   * Writes a part that many others may hold: whole the first time, and after that by its number.
   */
  public Encoder shared(Object part, Runnable writer) {
    Integer known = written.putIfAbsent(part, written.size());
    integer(known == null ? -1 : known);
    if (known == null) {
      writer.run();
    }
    return this;
  }

  public byte[] toBytes() {
    return bytes.toByteArray();
  }
}
