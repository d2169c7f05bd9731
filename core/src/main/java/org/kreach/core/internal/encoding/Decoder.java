package org.kreach.core.internal.encoding;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;

/** Reads what {@link Encoder} wrote. No length is trusted beyond the bytes that remain. */
public final class Decoder {
  private final ByteBuffer bytes;
  private final List<Object> parts = new ArrayList<>();

  public Decoder(byte[] bytes) {
    this.bytes = ByteBuffer.wrap(bytes);
  }

  public int integer() {
    return bytes.getInt();
  }

  /** A number of things, each of which takes at least a byte of what follows. */
  public int count() {
    return length(1);
  }

  public boolean flag() {
    return integer() != 0;
  }

  public double number() {
    return bytes.getDouble();
  }

  public int[] integers() {
    int[] values = new int[length(Integer.BYTES)];
    Arrays.setAll(values, i -> integer());
    return values;
  }

  public double[] numbers() {
    return Vectors.of(length(Double.BYTES), i -> number());
  }

  public Matrix matrix() {
    Matrix matrix = new Matrix(integer(), integer(), numbers());
    if ((long) matrix.rows * matrix.cols != matrix.data.length) {
      throw new IllegalStateException("a matrix has the wrong size");
    }
    return matrix;
  }

  public String text() {
    byte[] utf8 = new byte[length(1)];
    bytes.get(utf8);
    return new String(utf8, StandardCharsets.UTF_8);
  }

  public <T> List<T> list(Supplier<T> item) {
    return Stream.generate(item).limit(length(1)).toList();
  }

  /** Reads what {@link Encoder#shared} wrote. Such parts must not hold one another. */
  public <T> T shared(Class<T> type, Supplier<T> reader) {
    int known = integer();
    if (known < 0) {
      parts.add(reader.get());
    }
    return type.cast(parts.get(known < 0 ? parts.size() - 1 : known));
  }

  private int length(int width) {
    int length = integer();
    if (length < 0 || length > bytes.remaining() / width) {
      throw new IllegalStateException("a length runs past the end");
    }
    return length;
  }
}
