package org.kreach.simulators.internal.batches;

import java.nio.ByteBuffer;
import org.kreach.core.internal.linear.Matrix;

/** Rows for a simulator with the seed of their noise, or its reply to them. */
public record Batch(long seed, Matrix rows) {
  private static final int HEAD = 16;

  public byte[] bytes() {
    ByteBuffer buffer = ByteBuffer.allocate(HEAD + Double.BYTES * rows.data.length);
    buffer.putLong(seed).putInt(rows.rows).putInt(rows.cols).asDoubleBuffer().put(rows.data);
    return buffer.array();
  }

  public static Batch read(ByteBuffer buffer) {
    long seed = buffer.getLong();
    Matrix rows = new Matrix(buffer.getInt(), buffer.getInt());
    buffer.asDoubleBuffer().get(rows.data);
    return new Batch(seed, rows);
  }
}
