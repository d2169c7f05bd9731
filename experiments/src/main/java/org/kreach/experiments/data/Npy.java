package org.kreach.experiments.data;

import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.text.Require;

/** NumPy's array format, versions 1 to 3, for real numbers. Pickled objects are never read. */
final class Npy {
  static final String MAGIC = "\u0093NUMPY";

  private static final Pattern TYPE =
      Pattern.compile("'descr':\\s*'([<>|=])(f[48]|[iu][1248]|b1)'");
  private static final Pattern SHAPE =
      Pattern.compile("'shape':\\s*\\((?:(\\d{1,9})L?,\\s*(?:(\\d{1,9})L?,?)?)?\\s*\\)");

  private Npy() {}

  /** A vector becomes one column. */
  static Matrix read(InputStream stream) throws IOException {
    DataInputStream in = new DataInputStream(stream);
    byte[] start = new byte[8];
    in.readFully(start);
    int length =
        start[6] == 1 ? Character.reverseBytes(in.readChar()) : Integer.reverseBytes(in.readInt());
    Require.that(
        new String(start, StandardCharsets.ISO_8859_1).startsWith(MAGIC)
            && start[6] <= 3
            && length > 0
            && length < 1 << 20,
        "the NumPy header is corrupt, or of an unknown version");
    String header = new String(in.readNBytes(length), StandardCharsets.UTF_8);
    Matcher type = TYPE.matcher(header);
    Matcher shape = SHAPE.matcher(header);
    Require.that(
        type.find(), "a NumPy array must hold plain real numbers; convert it with astype(float)");
    Require.that(shape.find(), "a NumPy array must have one or two dimensions");
    int rows = shape.group(1) == null ? 1 : Integer.parseInt(shape.group(1));
    int cols = shape.group(2) == null ? 1 : Integer.parseInt(shape.group(2));
    Require.memory("an array of " + rows + " by " + cols, 32.0 * rows * cols, "save fewer samples");
    boolean fortran = header.matches("(?s).*'fortran_order':\\s*True.*");
    Matrix matrix = fortran ? new Matrix(cols, rows) : new Matrix(rows, cols);
    String code = type.group(2);
    int size = code.charAt(1) - '0';
    ByteBuffer buffer =
        ByteBuffer.allocate(size << 13)
            .order(type.group(1).equals(">") ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
    for (int from = 0; from < matrix.data.length; from += 1 << 13) {
      int count = Math.min(1 << 13, matrix.data.length - from);
      in.readFully(buffer.rewind().array(), 0, count * size);
      for (int i = 0; i < count; i++) {
        matrix.data[from + i] = next(buffer, code);
      }
    }
    return fortran ? matrix.transpose() : matrix;
  }

  private static double next(ByteBuffer buffer, String code) {
    return switch (code) {
      case "f8" -> buffer.getDouble();
      case "f4" -> buffer.getFloat();
      case "i8" -> (double) buffer.getLong();
      case "i4" -> buffer.getInt();
      case "i2" -> buffer.getShort();
      case "i1" -> buffer.get();
      case "u8" -> Double.parseDouble(Long.toUnsignedString(buffer.getLong()));
      case "u4" -> (double) Integer.toUnsignedLong(buffer.getInt());
      case "u2" -> Short.toUnsignedInt(buffer.getShort());
      default -> Byte.toUnsignedInt(buffer.get());
    };
  }
}
