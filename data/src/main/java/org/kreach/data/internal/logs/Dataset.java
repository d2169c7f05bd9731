package org.kreach.data.internal.logs;

import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.IntStream;
import org.kreach.core.Diagnostic;
import org.kreach.core.Points;
import org.kreach.core.Transitions;
import org.kreach.core.internal.linear.Matrix;

/** Transitions with the names of their columns, and anything noticed while reading them. */
public record Dataset(
    Transitions transitions,
    List<String> stateNames,
    List<String> inputNames,
    List<Diagnostic> diagnostics,
    Origins origins) {
  public static List<String> numbered(String prefix, int count) {
    return IntStream.rangeClosed(1, count).mapToObj(i -> prefix + i).toList();
  }

  /** SHA-256 of the sizes and then the states, inputs and next states, as big-endian numbers. */
  public String hash() {
    try {
      MessageDigest digest = MessageDigest.getInstance("SHA-256");
      ByteBuffer buffer = ByteBuffer.allocate(1 << 16);
      digest.update(
          buffer
              .putInt(transitions.count())
              .putInt(transitions.stateDimension())
              .putInt(transitions.inputDimension())
              .array(),
          0,
          12);
      for (Points points :
          List.of(transitions.states(), transitions.inputs(), transitions.next())) {
        double[] values = Matrix.of(points).data;
        for (int from = 0; from < values.length; from += 1 << 13) {
          int count = Math.min(1 << 13, values.length - from);
          buffer.clear().asDoubleBuffer().put(values, from, count);
          digest.update(buffer.array(), 0, count * Double.BYTES);
        }
      }
      return HexFormat.of().formatHex(digest.digest());
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every Java platform has SHA-256", e);
    }
  }
}
